import { median, range } from 'd3-array';
import type { ParameterName } from '../../../analysis/result';
import { quantilesOf } from '../../../math/estimate';
import { formatNumber } from '../../../text/numbers';
import type { ClusterDescription, FitContext } from '../../../views/view';
import type { SeriesModel } from '../model/series-model';
import { dynamicsOf, steadyStatesOf } from '../statistics/dynamics';
import { longestLag, termLabel } from '../terms';

/** A way in which clusters may differ. */
interface Trait {
  noun: string;
  /** Clusters × draws. */
  draws: ArrayLike<number>[];
  /** A clause about a cluster with this value. */
  clause(value: string): string;
}

const RANKS = [
  [],
  [],
  ['Lower', 'Higher'],
  ['Lowest', 'Middle', 'Highest'],
  ['Lowest', 'Low', 'High', 'Highest'],
  ['Lowest', 'Low', 'Middle', 'High', 'Highest'],
];

function traitsOf(context: FitContext<SeriesModel>): Trait[] {
  const { clusters, design, coefficients, errors, panel } = context.model;
  const byCluster = (name: ParameterName, derive = (value: number): number => value): Float64Array[] =>
    range(clusters).map((k) => context.posterior.drawsOf({ ...name, cluster: k + 1 }).map(derive));
  const dynamics = dynamicsOf(context);
  const own = design.terms.filter(({ role }) => role === 'cluster');
  const volatilityOf = (): Trait => ({
    noun: 'volatility',
    draws: byCluster({ name: 'variance' }, Math.sqrt),
    clause: (value) => `errors have a scale of ${value}`,
  });
  const volatility = errors.size > 1 ? [volatilityOf()] : [];
  if (coefficients.regimes > 1)
    return [
      ...['low', 'high'].flatMap((regime, r): Trait[] => [
        {
          noun: `level in the ${regime} regime`,
          draws: range(clusters).map((k) => dynamics[2 * k + r].map(({ level }) => level)),
          clause: (value) =>
            `${panel.outcome} goes from its average to ${value} in a period of the ${regime} regime`,
        },
        {
          noun: `length of the ${regime} regime`,
          draws: byCluster({ name: 'persistence', at: [regime] }, (stay) => 1 / (1 - stay)),
          clause: (value) => `that regime lasts about ${value} periods`,
        },
      ]),
      ...volatility,
    ];

  const steady = dynamics.map(steadyStatesOf);
  const level: Trait = steady.every(({ length }) => length > 0)
    ? { noun: panel.outcome, draws: steady, clause: (value) => `${panel.outcome} settles around ${value}` }
    : {
        noun: 'drift',
        draws: dynamics.map((draws) => draws.map((draw) => draw.level)),
        clause: (value) => `${panel.outcome} goes from its average to ${value} in a period`,
      };
  const persistence: Trait = {
    noun: 'persistence',
    draws: dynamics.map((draws) => draws.map(({ speed }) => 1 - speed)),
    clause: (value) => `persistence is ${value}`,
  };
  const effects = own
    .filter(({ kind }) => kind === 'column')
    .map((term): Trait => ({
      noun: `effect of ${termLabel(term)}`,
      draws: byCluster({ name: 'coefficient', at: [term.name] }),
      clause: (value) => `the effect of ${termLabel(term)} is ${value}`,
    }));
  return [level, ...(longestLag(own) > 0 ? [persistence] : []), ...effects, ...volatility];
}

/** The medians, and the typical gap between neighbours in widths of their interquartile ranges. */
function summarise({ draws }: Trait): { medians: number[]; separation: number } {
  const quartiles = draws.map((own) => quantilesOf(own, [0.25, 0.5, 0.75]));
  const rising = quartiles.toSorted((a, b) => a[1] - b[1]);
  const gaps = rising
    .slice(1)
    .map(([low, middle, high], i) => (middle - rising[i][1]) / (high - low + rising[i][2] - rising[i][0]));
  return { medians: quartiles.map(([, middle]) => middle), separation: median(gaps) ?? 0 };
}

/** Names clusters by their rank in the trait that parts them best. */
export function describeSeriesClusters(context: FitContext<SeriesModel>): ClusterDescription[][] {
  const traits = traitsOf(context).map((trait) => ({ ...trait, ...summarise(trait) }));
  const { noun, medians } = traits.reduce((best, trait) =>
    trait.separation > best.separation ? trait : best,
  );
  const rising = range(medians.length).sort((a, b) => medians[a] - medians[b]);
  const descriptions = medians.map((_, k) => {
    const rank = rising.indexOf(k);
    const word = RANKS[medians.length]?.[rank];
    const name = word ? `${word} ${noun}` : `Rank ${medians.length - rank} in ${noun}`;
    const clauses = traits.map((trait) => trait.clause(formatNumber(trait.medians[k])));
    return {
      name: medians.length === 1 ? 'All units' : name,
      sentence: `In this cluster ${clauses.join('; ')}.`,
    };
  });
  return [descriptions];
}
