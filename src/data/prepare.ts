import { InputError } from '../analysis/errors';
import { PANEL_KINDS } from '../analysis/model-names';
import type { Analysis, GuessedAnalysis } from '../analysis/schema';
import { quote } from '../text/wording';
import { Reader } from './cells/reader';
import type { AttributeSource, Coding, Dataset } from './dataset';
import { dropUnits, refuseIfNoneLeft } from './drop-units';
import { readLikeliest } from './guess/likeliest';
import type { Frame } from './layouts/frame';
import { layoutOf, outcomeColumns } from './layouts/layout';
import { longFrame } from './layouts/long';
import { stringFrame } from './layouts/strings';
import { flatFrame, wideFrame } from './layouts/wide';
import type { Panel } from './panel';
import { profilePanel } from './panels/profiles';
import { seriesPanel } from './panels/series';
import { statePanel } from './panels/states';
import { listAttributes } from './steps/attributes';
import type { Preparing } from './steps/preparing';
import { filterUnits } from './steps/unit-columns';
import type { Table } from './table';

const STATE_STEPS = ['bins', 'rename', 'order', 'cutAfter'] as const;

/** New cases need no weights, and their series may end sooner. */
function readerOfNewCases(table: Table, analysis: Analysis): Reader {
  const { weight, ...columns } = analysis.columns ?? {};
  const reader = new Reader(table, { ...analysis, columns });
  const present = (columns.sequence ?? []).findLastIndex((name) => reader.find(name)) + 1;
  if (columns.sequence && present > 1 && present < columns.sequence.length) {
    reader.note(
      `The file has no column ${quote(columns.sequence[present])} or later, so its series end before it.`,
    );
    columns.sequence = columns.sequence.slice(0, present);
  }
  return reader;
}

function readFrame(reader: Reader, analysis: GuessedAnalysis, fitted?: Coding): Frame {
  const { columns } = analysis;
  switch (layoutOf(analysis)) {
    case 'long':
    case 'spells':
      return longFrame(reader, columns, fitted?.calendar);
    case 'wide':
      return wideFrame(reader, columns, fitted?.calendar);
    case 'strings':
      return stringFrame(reader, columns);
    default:
      return flatFrame(reader, columns.id, outcomeColumns(analysis));
  }
}

function buildPanel(preparing: Preparing): { panel: Panel; derived?: AttributeSource[] } {
  const { model, prepare } = preparing.analysis;
  if (PANEL_KINDS[model] === 'states') return statePanel(preparing);
  const misplaced = STATE_STEPS.find((key) => prepare?.[key] !== undefined);
  if (misplaced)
    throw new InputError(
      `prepare.${misplaced} is about states, but the ${model} model reads numbers. Remove it, or choose markov.`,
      [
        {
          label: 'Remove that step',
          change: { prepare: Object.fromEntries(STATE_STEPS.map((key) => [key, undefined])) },
        },
      ],
    );
  return { panel: PANEL_KINDS[model] === 'series' ? seriesPanel(preparing) : profilePanel(preparing) };
}

function buildDataset(reader: Reader, analysis: GuessedAnalysis, fitted?: Coding): Dataset {
  const frame = readFrame(reader, analysis, fitted);
  const coding: Coding = frame.calendar ? { calendar: frame.calendar } : {};
  const preparing = { reader, analysis, frame, coding, fitted };
  filterUnits(preparing);
  refuseIfNoneLeft(frame.ids, frame.reasons);
  const { panel, derived = [] } = buildPanel(preparing);
  const attributes = [...listAttributes(preparing), ...derived];
  const notes = [...reader.table.notes, ...reader.notes];
  const { ids, unitOfRow, reasons } = frame;
  return dropUnits({ analysis, panel, ids, excluded: [], notes, unitOfRow, attributes, coding }, reasons);
}

/**
 * Reads a table as an analysis says, guessing the columns and the model where it is silent. With the `coding` of a
 * fit, new cases get that fit's states, cut points, levels, scales and calendar. The calendar grows where they
 * need it to, at either end.
 */
export function prepareDataset(table: Table, given: Analysis, fitted?: Coding): Dataset {
  const reader = fitted ? readerOfNewCases(table, given) : new Reader(table, given);
  return readLikeliest(reader, (own, analysis) => buildDataset(own, analysis, fitted), fitted !== undefined);
}
