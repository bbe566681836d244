import type { StatePanel } from './panel';

export function countTransitions({ states, values, offsets, units }: StatePanel): number[][] {
  const transitions = states.map(() => states.map(() => 0));
  for (let unit = 0; unit < units; unit++)
    for (let at = offsets[unit] + 1; at < offsets[unit + 1]; at++)
      if (values[at] >= 0 && values[at - 1] >= 0) transitions[values[at - 1]][values[at]]++;
  return transitions;
}
