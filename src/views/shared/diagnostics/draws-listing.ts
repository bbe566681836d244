import type { ParameterName } from '../../../analysis/result';
import { stateAt, type Posterior } from '../../../inference/posterior';
import type { Cell } from '../../../tables/table';
import type { Listing } from '../../view';

/** Names such as `transition[2,school,work]`, in which R's posterior takes what is in brackets as indices. */
export function variableNames(parameters: ParameterName[]): string[] {
  const taken = new Set<string>();
  const spellings = new Map<string, string>();
  const indexOf = (text: string): string => {
    if (!spellings.has(text)) {
      let spelling = text.replace(/[[\],"\p{Cc}]/gu, '_').trim() || '_';
      while (taken.has(spelling)) spelling += '_';
      taken.add(spelling);
      spellings.set(text, spelling);
    }
    return spellings.get(text)!;
  };
  return parameters.map(({ name, wave, cluster, versus, to, at = [] }) => {
    const indices = [...[wave, cluster, versus, to].filter((key) => key !== undefined), ...at.map(indexOf)];
    return indices.length === 0 ? name : `${name}[${indices.join(',')}]`;
  });
}

function* rowsOf({ chains, mixture }: Posterior): Generator<Cell[]> {
  const values = new Float64Array(mixture.parameters.length);
  let draw = 0;
  for (const [chain, draws] of chains.entries())
    for (let iteration = 0; iteration < draws.count; iteration++) {
      mixture.report(stateAt(draws, iteration), values);
      yield [chain + 1, iteration + 1, ++draw, draws.logLikelihoods[iteration], ...values];
    }
}

export const drawsListing: Listing = {
  id: 'draws',
  title: 'Posterior draws',
  columns: ({ posterior }) => [
    '.chain',
    '.iteration',
    '.draw',
    'logLikelihood',
    ...variableNames(posterior.mixture.parameters),
  ],
  rows: ({ posterior }) => rowsOf(posterior),
};
