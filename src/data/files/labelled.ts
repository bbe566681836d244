import { rollup } from 'd3-array';
import { isUsualMissing } from '../cells/missing';
import { clean } from '../cells/text';
import type { Column } from '../table';

/** A variable with more values than this that have no label is an amount, with labels on a few codes only. */
const MOST_UNLABELLED = 20;

/** Shows a column's values as their labels, which are given by the text of the value. */
export function applyLabels(column: Column, given: Map<string, string>): Column {
  if (given.size === 0) return column;
  const labelOf = (value: string): string | undefined => {
    const label = clean(given.get(value) ?? '');
    // `01` for the code 1 says nothing more.
    return value === '' || label === '' || label === value || Number(label) === Number(value)
      ? undefined
      : label;
  };
  const labels = new Map<number, string>();
  let unlabelled = 0;
  for (let entry = 0; entry < column.entries; entry++) {
    const value = column.text(entry);
    const label = labelOf(value);
    if (!given.has(value)) unlabelled++;
    else if (label && Number.isFinite(Number(value))) labels.set(Number(value), label);
  }
  if (unlabelled > MOST_UNLABELLED + 1) return { ...column, labels };

  const values = Array.from({ length: column.entries }, (_, entry) => column.text(entry));
  const names = values.map((value) => labelOf(value) ?? value);
  const uses = rollup(
    names,
    ({ length }) => length,
    (name) => name.toLowerCase(),
  );
  // Values that share a label stay apart. A text has no code by which to tell that it was taken as missing.
  const isClear = (name: string, value: string): boolean =>
    uses.get(name.toLowerCase()) === 1 && !(isUsualMissing(name) && Number.isNaN(Number(value)));
  const texts = names.map((name, entry) =>
    isClear(name, values[entry]) || name === values[entry] ? name : `${name} (${values[entry]})`,
  );
  const codes = new Map(
    texts.flatMap((text, entry) =>
      text !== values[entry] && Number.isFinite(Number(values[entry])) ? [[text, Number(values[entry])]] : [],
    ),
  );
  return { ...column, text: (entry) => texts[entry], codes, labels };
}
