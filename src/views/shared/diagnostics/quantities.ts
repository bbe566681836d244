import type { ParameterSummary } from '../../../analysis/result';
import { statesOf } from '../../../data/panel';
import { chainColor, type Labels, type Style } from '../../../figures';
import type { Draws } from '../../../inference/fit';
import { stateAt } from '../../../inference/posterior';
import type { Mixture } from '../../../models/mixture';
import { choice, placeAmong, type Control, type Options } from '../../controls';
import { parameterKey, parameterName } from '../../names';
import type { ViewContext } from '../../view';
import { scopeOf } from '../solutions/shown';

/** A parameter with what it takes to name it, or the log likelihood. */
export interface Quantity {
  parameter: ParameterSummary | null;
  states: string[];
  /** What the parameter's diagnostics cover, where that is not all of the draws. */
  scope?: string;
}

/** The index that stands for the log likelihood among those of the parameters. */
export const LOG_LIKELIHOOD = -1;
const LOG_LIKELIHOOD_KEY = 'logLikelihood';
const OVERVIEW = 'overview';
const PARAMETERS_IN_OVERVIEW = 3;

export function quantityOf({ fit, panel }: ViewContext, index: number): Quantity {
  return { parameter: fit.parameters[index] ?? null, states: statesOf(panel), scope: scopeOf(fit) };
}

export function quantityName({ parameter, states }: Quantity, labels: Labels): string {
  return parameter ? parameterName(parameter, labels, states) : 'Log likelihood';
}

export function quantityControls(context: ViewContext): Control[] {
  const each = context.fit.parameters.map((parameter, p) => [
    parameterKey(parameter),
    quantityName(quantityOf(context, p), context.labels),
  ]);
  return [
    choice('parameter', 'Parameter', [
      [OVERVIEW, 'Overview'],
      [LOG_LIKELIHOOD_KEY, 'Log likelihood'],
      ...each,
    ]),
  ];
}

/** The place of a key among the known ones. */
export function placeOfKey(key: string, known: string[]): number {
  return placeAmong(key, known, `This fit has no parameter "${key}".`);
}

/** The overview is the log likelihood, the first parameter, and those with the fewest effective draws. */
export function chosenQuantities({ fit }: ViewContext, { parameter }: Options): number[] {
  if (parameter === LOG_LIKELIHOOD_KEY) return [LOG_LIKELIHOOD];
  if (parameter !== OVERVIEW) return [placeOfKey(String(parameter), fit.parameters.map(parameterKey))];
  const [first, ...others] = [...fit.parameters.keys()].filter((p) => fit.parameters[p].sd > 0);
  const effective = (p: number): number => fit.parameters[p].essBulk ?? Number.MAX_VALUE;
  const slowest = first === undefined ? [] : [first, ...others.sort((a, b) => effective(a) - effective(b))];
  return [LOG_LIKELIHOOD, ...slowest.slice(0, PARAMETERS_IN_OVERVIEW)];
}

/** The draws of a few quantities, without holding those of all. */
export function drawsOf(mixture: Mixture, draws: Draws, indices: number[]): Float64Array[] {
  const columns = indices.map(() => new Float64Array(draws.count));
  const row = new Float64Array(mixture.parameters.length);
  for (let draw = 0; draw < draws.count; draw++) {
    mixture.report(stateAt(draws, draw), row);
    indices.forEach(
      (p, i) => (columns[i][draw] = p === LOG_LIKELIHOOD ? draws.logLikelihoods[draw] : row[p]),
    );
  }
  return columns;
}

/** Each chosen quantity with the kept draws of each of the given chains. */
export function chosenDraws(
  context: ViewContext,
  options: Options,
  chains: Draws[],
): (Quantity & { chains: Float64Array[] })[] {
  const indices = chosenQuantities(context, options);
  const byChain = chains.map((draws) => drawsOf(context.posterior.mixture, draws, indices));
  return indices.map((index, i) => ({
    ...quantityOf(context, index),
    chains: byChain.map((columns) => columns[i]),
  }));
}

/** Chains count from 1. */
export function chainStyle(chain: number): Style {
  return { label: `Chain ${chain}`, color: chainColor(chain - 1) };
}
