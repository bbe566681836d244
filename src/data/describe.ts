import { extent } from 'd3-array';
import { counted } from '../text/wording';
import type { Dataset } from './dataset';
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

function range([least, most]: number[], noun: string): string {
  return least === most ? counted(most, noun) : `${counted(least)} to ${counted(most, noun)}`;
}

/** What was understood, such as `9,402 units, 2 to 32 years, 6 states`. */
export function describeDataset(dataset: Dataset): string {
  const { panel, coding } = dataset;
  const units = counted(panel.units, 'unit');
  if (panel.kind === 'profiles') {
    const variables = range(extent(panel.waves, ({ variables: own }) => own.length) as number[], 'variable');
    return panel.waves.length > 1
      ? `${units}, ${panel.waves.length} waves of ${variables}`
      : `${units}, ${variables}`;
  }
  const lengths = extent(
    panel.starts,
    (_, unit) => panel.offsets[unit + 1] - panel.offsets[unit],
  ) as number[];
  const span = range(lengths, periodNoun(dataset, coding.calendar));
  return panel.kind === 'states'
    ? `${units}, ${span}, ${counted(panel.states.length, 'state')}`
    : `${units}, ${span} of ${panel.outcome}`;
}
