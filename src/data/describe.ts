import { counted } from '../text/wording';
import type { Dataset } from './dataset';
import { kindOf } from './kinds';
import type { Calendar } from './time/calendar';

function periodNoun({ analysis: { columns, prepare } }: Dataset, calendar?: Calendar): string {
  if (!calendar || calendar.step !== 1 || calendar.waves || prepare?.step === 'rows') return 'period';
  if (['year', 'quarter', 'month', 'week', 'day'].includes(calendar.grain)) return calendar.grain;
  if (calendar.grain !== 'number') return 'period';
  const named = /^(year|quarter|month|week|day|wave)s?(?![a-z])/i.exec(
    columns.time ?? columns.sequence?.[0] ?? '',
  )?.[1];
  return calendar.origin >= 1800 && calendar.origin <= 2200 ? 'year' : (named?.toLowerCase() ?? 'period');
}

/** What was understood, such as `9,402 units, 2 to 32 years, 6 states`. */
export function describeDataset(dataset: Dataset): string {
  const { panel, coding } = dataset;
  return `${counted(panel.units, 'unit')}, ${kindOf(panel).describe(panel, periodNoun(dataset, coding.calendar))}`;
}
