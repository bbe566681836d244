import { didYouMean, InputError } from '../../../analysis/errors';
import type { ParameterName, ParameterSummary } from '../../../analysis/result';
import { chainColor, type Labels, type Style } from '../../../figures';
import type { Draws } from '../../../inference/fit';
import { stateAt } from '../../../inference/posterior';
import type { Mixture } from '../../../models/mixture';
import { parameterName } from '../../names';
import type { Control, Options, ViewContext } from '../../view';

/** A parameter with what it takes to name it, or the log likelihood. */
export interface Quantity {
  parameter: ParameterSummary | null;
  states: string[];
}

/** The index that stands for the log likelihood among those of the parameters. */
export const LOG_LIKELIHOOD = -1;
const LOG_LIKELIHOOD_KEY = 'logLikelihood';
const OVERVIEW = 'overview';
const PARAMETERS_IN_OVERVIEW = 3;

/** "transition[2,low,high]": the same in every fit, so it can be typed and saved. */
export function parameterKey({ name, wave, cluster, to, at = [] }: ParameterName): string {
  const indices = [wave, cluster, to, ...at].filter((index) => index !== undefined);
  return indices.length > 0 ? `${name}[${indices.join(',')}]` : name;
}

export function quantityOf({ fit, run }: ViewContext, index: number): Quantity {
  return {
    parameter: fit.parameters[index] ?? null,
    states: run.shape.kind === 'states' ? run.shape.states : [],
  };
}

export function quantityName({ parameter, states }: Quantity, labels: Labels): string {
  return parameter ? parameterName(parameter, labels, states) : 'Log likelihood';
}

export function quantityControls(context: ViewContext): Control[] {
  const options = [
    { value: OVERVIEW, label: 'Overview' },
    { value: LOG_LIKELIHOOD_KEY, label: 'Log likelihood' },
    ...context.fit.parameters.map((parameter, p) => ({
      value: parameterKey(parameter),
      label: quantityName(quantityOf(context, p), context.labels),
    })),
  ];
  return [{ kind: 'choice', key: 'parameter', label: 'Parameter', initial: OVERVIEW, options }];
}

/** The place of a key among the known ones. */
export function placeOfKey(key: string, known: string[]): number {
  if (!known.includes(key))
    throw new InputError(`This fit has no parameter "${key}".${didYouMean(key, known)}`);
  return known.indexOf(key);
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
