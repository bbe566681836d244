import type { Posterior } from '../../inference/posterior';
import { estimateOf, type Estimate } from '../../math/estimate';
import { TransitionClusters } from '../../models/categorical/clusters';
import type { Control, Options, ViewContext } from '../view';

export const DRAWS = 400;

export const isCategorical = ({ posterior }: { posterior: Posterior }): boolean =>
  posterior.mixture.model instanceof TransitionClusters;

export const modelOf = ({ posterior }: { posterior: Posterior }): TransitionClusters =>
  posterior.mixture.model as unknown as TransitionClusters;

export function stratumControls(context: ViewContext): Control[] {
  const options = modelOf(context).layout.strata.map((label) => ({ value: label, label }));
  return options.length > 1
    ? [{ kind: 'choice', key: 'matrix', label: 'Matrix', initial: options[0].value, options }]
    : [];
}

export function chosenStratum(context: ViewContext, { matrix }: Options): number {
  return Math.max(0, modelOf(context).layout.strata.indexOf(String(matrix)));
}

/** What the figures that rest on one matrix a cluster must say about it. */
export interface Basis {
  stratum?: string;
  isMean: boolean;
}

export function basisOf(context: ViewContext, stratum: number): Basis {
  return {
    stratum: modelOf(context).layout.strata[stratum],
    isMean: context.run.analysis.model === 'dirichlet',
  };
}

export const titled = (title: string, { stratum }: Basis): string =>
  stratum ? `${title}, ${stratum}` : title;

export const noted = (note: string, { isMean }: Basis): string =>
  isMean ? `${note} From each cluster's mean matrix; its members' own differ.` : note;

/** Of an array that is clusters × strata × anything. */
export function partOf(
  context: ViewContext,
  values: Float64Array,
  cluster: number,
  stratum: number,
): Float64Array {
  const { clusters, layout } = modelOf(context);
  const strata = Math.max(1, layout.strata.length);
  const size = values.length / clusters / strata;
  const offset = (cluster * strata + stratum) * size;
  return values.subarray(offset, offset + size);
}

/** Clusters × draws of one stratum's chain. */
export function chainDraws(context: ViewContext, stratum: number, most = DRAWS): Float64Array[][] {
  const model = modelOf(context);
  const draws = context.posterior
    .modelStates(most)
    .map((state) => model.transitions(state).subarray(0, model.clusters * model.layout.cells));
  return Array.from({ length: model.clusters }, (_, k) =>
    draws.map((all) => partOf(context, all, k, stratum)),
  );
}

/** From draws × quantities. */
export function estimatesOf(draws: number[][]): Estimate[] {
  return draws[0].map((_, i) => estimateOf(draws.map((draw) => draw[i])));
}
