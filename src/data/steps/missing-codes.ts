import { counted, listed, quote } from '../../text/wording';
import { isUsualMissing, looksLikeCode, missingCodes, saysMissing } from '../cells/missing';
import { isNumber } from '../cells/numbers';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';

export function whereIs(columns: Column[]): string {
  return columns.length === 1
    ? quote(columns[0].name)
    : `${quote(columns[0].name)} to ${quote(columns.at(-1)!.name)}`;
}

/** Far more values are exactly this than lie close around it. */
function isSpike(values: Float64Array, code: number, times: number): boolean {
  if (Math.abs(code) < 99 || times < 3 || times < values.length / 1000) return false;
  let neighbours = 0;
  for (let at = 0; at < values.length; at++)
    if (values[at] !== code && Math.abs(values[at] - code) <= 2) neighbours++;
  return neighbours < times / 3;
}

/** The values that look like codes and stand apart from the others, with how often each occurs. */
function suspectCodes(values: Float64Array): Map<number, number> {
  const seen = new Map<number, number>();
  let lowest = Infinity;
  let highest = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (looksLikeCode(value)) seen.set(value, (seen.get(value) ?? 0) + 1);
    else {
      if (value < lowest) lowest = value;
      if (value > highest) highest = value;
    }
  }
  if (lowest > highest) return new Map();
  const isSuspect = ([code, times]: [number, number]): boolean => {
    // A scale from -2 to 2 has negative values, but as many positive ones.
    const isLoneNegative = code < 0 && lowest >= 0 && (lowest > 0 || !seen.has(-highest));
    const standsApart = Math.max(lowest - code, code - highest) > Math.max((highest - lowest) / 2, 2.5);
    return isLoneNegative || standsApart || isSpike(values, code, times);
  };
  return new Map([...seen].filter(isSuspect));
}

const timesWord = (times: number): string => (times === 1 ? 'once' : counted(times, 'time'));

function labelsOf(columns: Column[]): Map<number, string> {
  return new Map(columns.flatMap(({ labels = [] }) => [...labels]));
}

/** Notes the values that look like codes for missing, by their number or by their label, and gives them. */
function noteKeptCodes(reader: Reader, columns: Column[], values: Float64Array): number[] {
  const suspects = suspectCodes(values);
  const labels = labelsOf(columns);
  for (const [code, label] of labels) {
    if (!saysMissing(label) && !isUsualMissing(label)) continue;
    const times = values.reduce((sum, value) => sum + Number(value === code), 0);
    if (times > 0 && !reader.analysis.notMissing?.includes(label)) suspects.set(code, times);
  }
  for (const [code, times] of [...suspects].sort(([a], [b]) => a - b)) {
    const label = labels.get(code);
    reader.note(
      `${code}${label ? ` (${quote(label)})` : ''} occurs ${timesWord(times)} in ${whereIs(columns)}, and looks like a code for missing. ` +
        'It was kept as a value; if it is such a code, list it under "missing".',
      reader.missingFix(String(code), columns.length === 1 || label ? columns : undefined),
    );
  }
  return [...suspects.keys()];
}

/** A label such as `missing` or `NA` may name a value: a missing tooth, North America. */
function noteDroppedLabels(reader: Reader, columns: Column[]): void {
  const { notMissing = [] } = reader.analysis;
  for (const column of columns)
    for (const [label, code] of column.codes ?? []) {
      const isListed = missingCodes(reader.analysis, column.name).some(
        (each) => each === label || Number(each) === code,
      );
      if (isUsualMissing(label) && !notMissing.includes(label) && !isListed)
        reader.note(
          `The code ${code} in ${whereIs(columns)} has the label ${quote(label)}, and was taken as missing. If it is a value, list that label under "notMissing".`,
          { label: `Keep ${label} as a value`, change: { notMissing: [...notMissing, label] } },
        );
    }
}

function noteLabelsLikeNumbers(reader: Reader, columns: Column[]): void {
  const misleading = [...labelsOf(columns)].filter(
    ([code, label]) => isNumber(label) && Number(label) !== code,
  );
  if (misleading.length === 0) return;
  const examples = misleading.slice(0, 3).map(([code, label]) => `${quote(label)} is ${code}`);
  reader.note(`The numbers in ${whereIs(columns)} are the codes, not their labels: ${listed(examples)}.`);
}

/** Points out what may be a code for missing among the values of some columns of numbers. */
export function noteMissingCodes(reader: Reader, columns: Column[], values: Float64Array): void {
  noteKeptCodes(reader, columns, values);
  noteDroppedLabels(reader, columns);
  noteLabelsLikeNumbers(reader, columns);
}

/** The same for categories that have value labels. Gives the names of those that it pointed out. */
export function noteLabelledCodes(reader: Reader, columns: Column[]): string[] {
  if (!columns.some(({ codes }) => codes?.size)) return [];
  const rows = columns[0].entryOfRow.length;
  const values = new Float64Array(rows * columns.length);
  columns.forEach((column, j) => {
    const { numbers } = reader.facts(column);
    for (let row = 0; row < rows; row++) values[j * rows + row] = numbers[column.entryOfRow[row]];
  });
  const noted = noteKeptCodes(reader, columns, values);
  noteDroppedLabels(reader, columns);
  const names = columns.flatMap(({ codes = [] }) => [...codes]).filter(([, code]) => noted.includes(code));
  return [...names.map(([label]) => label), ...noted.map(String)];
}

/** Points out the states that may stand for missing values. */
export function noteMissingStates(reader: Reader, columns: Column[], states: string[]): void {
  const noted = noteLabelledCodes(reader, columns);
  const { notMissing = [] } = reader.analysis;
  for (const state of states) {
    if (noted.includes(state) || notMissing.includes(state)) continue;
    const isStrayCode = /^(-\d+|9{2,})$/.test(state) && states.some((other) => Number.isNaN(Number(other)));
    if (saysMissing(state) || /^(none|nil)$/i.test(state) || isStrayCode)
      reader.note(
        `${quote(state)} in ${whereIs(columns)} was kept as a state. If it means missing, list it under "missing".`,
        reader.missingFix(state),
      );
  }
}
