import type { ProfilePanel } from '../../src/data/panel';
import type { Bench, Warm } from '../bench';
import { rowsOf, rScript } from './r';

/** Each call runs bayesm's compiled sampler on the same data and prior, and gives its milliseconds a sweep. */
export function bayesmTimer(bench: Bench, { problem }: Warm): (() => number) | null {
  const run = rScript<number>(bench, 'bayesm.R', 'bayesm');
  const [{ values, variables }] = (problem.panel as ProfilePanel).waves;
  const job = {
    y: rowsOf(values, variables.length),
    clusters: problem.clusters,
    prior: problem.analysis.prior,
  };
  return run && (() => run(job));
}
