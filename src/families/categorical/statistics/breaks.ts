import { greatest, range, sum } from 'd3-array';
import { MISSING_STATE, type StatePanel } from '../../../data/panel';
import { logGamma } from '../../../math/special';

const MOST_BREAKS = 3;
/** A break must raise the log marginal likelihood of the pooled chain by this much. */
const LEAST_GAIN = 3;
const PRIOR_COUNT = 0.5;

/** Periods × cells: the moves that start before each period. */
function movesBefore({ units, offsets, starts, values, states, periods }: StatePanel): Float64Array[] {
  const counts = periods.map(() => new Float64Array(states.length ** 2));
  for (let unit = 0; unit < units; unit++)
    for (let at = offsets[unit] + 1; at < offsets[unit + 1]; at++)
      if (values[at - 1] !== MISSING_STATE && values[at] !== MISSING_STATE)
        counts[starts[unit] + at - offsets[unit]][values[at - 1] * states.length + values[at]]++;
  for (let period = 1; period < counts.length; period++)
    counts[period - 1].forEach((count, cell) => (counts[period][cell] += count));
  return counts;
}

/** The periods from which the moves of all units together change most, by binary segmentation. */
export function findBreaks(panel: StatePanel): string[] {
  const before = movesBefore(panel);
  const states = range(panel.states.length);
  const rowPrior = PRIOR_COUNT * states.length;
  const logEvidence = (start: number, end: number): number =>
    sum(states, (from) => {
      const row = states.map(
        (to) => before[end][from * states.length + to] - before[start][from * states.length + to],
      );
      const cells = sum(row, (count) => logGamma(count + PRIOR_COUNT) - logGamma(PRIOR_COUNT));
      return cells + logGamma(rowPrior) - logGamma(rowPrior + sum(row));
    });

  const edges = [0, before.length - 1];
  while (edges.length < MOST_BREAKS + 2) {
    const cuts = edges.slice(1).flatMap((end, at) => {
      const start = edges[at];
      const whole = logEvidence(start, end);
      return range(start + 1, end).map((cut) => ({
        cut,
        gain: logEvidence(start, cut) + logEvidence(cut, end) - whole,
      }));
    });
    const best = greatest(cuts, ({ gain }) => gain);
    if (!best || best.gain < LEAST_GAIN) break;
    edges.push(best.cut);
    edges.sort((a, b) => a - b);
  }
  return edges.slice(1, -1).map((period) => panel.periods[period]);
}
