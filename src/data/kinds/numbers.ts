import type { DataSummary } from '../../analysis/result';

/** A variable that several waves share has one mean over them all. */
export function countNumbers(
  blocks: { variables: string[]; values: Float64Array }[],
): Pick<DataSummary, 'observations' | 'means'> {
  const totals = new Map<string, { size: number; sum: number }>();
  for (const { variables, values } of blocks)
    variables.forEach((variable, j) => {
      const total = totals.get(variable) ?? { size: 0, sum: 0 };
      for (let at = j; at < values.length; at += variables.length) {
        if (Number.isNaN(values[at])) continue;
        total.size++;
        total.sum += values[at];
      }
      totals.set(variable, total);
    });
  return {
    observations: [...totals.values()].reduce((all, { size }) => all + size, 0),
    means: Object.fromEntries(Array.from(totals, ([variable, { size, sum }]) => [variable, sum / size])),
  };
}
