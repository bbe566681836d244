import type { DataSummary } from '../analysis/result';
import type { Dataset } from './dataset';
import type { Panel, StatePanel } from './panel';

type Counts = Pick<DataSummary, 'observations' | 'states' | 'transitions' | 'means'>;

export function countTransitions({ states, values, offsets, units }: StatePanel): number[][] {
  const transitions = states.map(() => states.map(() => 0));
  for (let unit = 0; unit < units; unit++)
    for (let at = offsets[unit] + 1; at < offsets[unit + 1]; at++)
      if (values[at] >= 0 && values[at - 1] >= 0) transitions[values[at - 1]][values[at]]++;
  return transitions;
}

function countStates(panel: StatePanel): Counts {
  const observations = panel.values.reduce((seen, state) => seen + (state < 0 ? 0 : 1), 0);
  return { observations, states: panel.states, transitions: countTransitions(panel) };
}

/** A variable that several waves share has one mean over them all. */
function countNumbers(blocks: { variables: string[]; values: Float64Array }[]): Counts {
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

function countValues(panel: Panel): Counts {
  if (panel.kind === 'states') return countStates(panel);
  return countNumbers(
    panel.kind === 'series' ? [{ variables: [panel.outcome], values: panel.values }] : panel.waves,
  );
}

export function summariseData({ panel, excluded, notes }: Dataset): DataSummary {
  return { units: panel.units, ...countValues(panel), excluded, notes: notes.map(({ message }) => message) };
}
