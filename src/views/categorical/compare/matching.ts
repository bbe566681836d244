import { range } from 'd3-array';
import type { ParameterName, ParameterSummary } from '../../../analysis/result';
import type { Fit } from '../../../inference/fit';
import type { Run } from '../../../inference/run';
import { cheapestAssignment } from '../../../math/partitions';
import type { ViewContext } from '../../view';

/** Another run's fit, with its clusters matched to those on view. */
export interface Rival {
  run: Run;
  fit: Fit;
  /** For each cluster on view, from 0. */
  clusterOf: number[];
  counterpart(parameter: ParameterName): ParameterSummary | undefined;
}

/** Keeps one sharply estimated cell from deciding a match. */
const LEAST_SD = 0.02;

const keyOf = ({ name, at }: ParameterName, cluster?: number): string => JSON.stringify([name, cluster, at]);

const transitionsOf = ({ parameters }: Fit): ParameterSummary[] =>
  parameters.filter(({ name }) => name === 'transition');

/** The fits of other runs to the same series that have the same clusters and matrices. */
export function rivalsOf({ run: own, fit: shown, otherRuns }: ViewContext): Rival[] {
  const cells = transitionsOf(shown);
  const clusters = range(shown.labelSets[0].clusters);
  return otherRuns.flatMap((run) => {
    const fit = run.fits.find((other) => other.clusters === shown.clusters);
    if (!fit || run.outcomeDigest !== own.outcomeDigest) return [];
    const byKey = new Map(
      fit.parameters.map((parameter) => [keyOf(parameter, parameter.cluster), parameter]),
    );
    if (!cells.every((cell) => byKey.has(keyOf(cell, cell.cluster)))) return [];
    const distances = clusters.map(() => clusters.map(() => 0));
    for (const cell of cells)
      for (const k of clusters) {
        const { mean, sd } = byKey.get(keyOf(cell, k + 1))!;
        distances[cell.cluster! - 1][k] += Math.abs(mean - cell.mean) / Math.hypot(sd, cell.sd, LEAST_SD);
      }
    const clusterOf = cheapestAssignment(distances);
    const counterpart = (parameter: ParameterName): ParameterSummary | undefined =>
      byKey.get(keyOf(parameter, parameter.cluster && clusterOf[parameter.cluster - 1] + 1));
    return [{ run, fit, clusterOf, counterpart }];
  });
}
