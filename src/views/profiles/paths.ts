import { sum } from 'd3-array';
import { formatPercent, type Labels } from '../../figures';
import { labelledPaths, pathsFigure, type PathList } from '../../figures/profiles/paths';
import { estimateOf } from '../../math/estimate';
import { span } from '../../models/labels';
import type { LongitudinalModel } from '../../models/profiles/longitudinal';
import type { Cell, TextTable } from '../../tables/table';
import { drawsOfShares } from '../shared/sizes';
import type { Listing, View } from '../view';
import { clusterName, hasWaves, headed, membersAt } from './common';
import { Fitted } from './fitted';
import { likeliestPaths, pathsOfUnits, type PathProbability } from './likeliest-paths';

const DRAWS = { view: 1000, costly: 200 };
const SHOWN = { common: 12, unit: 8, listing: 3 };
const LEAST_SHOWN = 0.001;

function listOf(
  fitted: Fitted,
  paths: PathProbability[],
  withIntervals: boolean,
): Pick<PathList, 'waves' | 'paths' | 'note'> {
  const rest = 1 - sum(paths, ({ probability }) => probability);
  return {
    waves: fitted.shares.map((_, t) => ({ name: fitted.waveName(t), set: fitted.setOf(t) })),
    paths: paths.map(({ path, probability, draws }) => ({
      path,
      probability: withIntervals ? estimateOf(draws) : probability,
    })),
    note: rest >= LEAST_SHOWN ? `All other paths together: ${formatPercent(rest)}.` : undefined,
  };
}

function pathsTable(data: PathList, labels: Labels): TextTable {
  return {
    title: data.title,
    note: data.note,
    columns: [...headed(...data.waves.map(({ name }) => name)), { label: 'Probability', digits: 3 }],
    rows: labelledPaths(data, labels).map(({ steps, probability }) => [
      ...steps.map(({ name }) => name),
      probability,
    ]),
  };
}

const common = { applies: hasWaves, figure: pathsFigure, table: pathsTable };

export const commonPaths: View<PathList> = {
  ...common,
  id: 'commonest-paths',
  title: 'The commonest paths',
  help: 'Each row is one way through the waves, with the share of all units that the model expects to take it.',
  tab: 'clusters',
  rank: 4,
  needsData: true,
  listings: ['unit-paths'],
  controls: () => [{ key: 'paths', label: 'Paths', kind: 'number', initial: SHOWN.common, min: 1, max: 100 }],
  compute(context, { paths }) {
    const fitted = Fitted.of(context);
    const { posterior } = context;
    const { columns, moves } = fitted.model as LongitudinalModel;

    const states = posterior.modelStates(fitted.panel.covariates ? DRAWS.costly : DRAWS.view);
    const firsts = drawsOfShares(context, states.length);
    const chains = states.map((state, draw) => [
      Float64Array.from(firsts, (shares) => shares[draw]),
      ...moves.map((matrix) => matrix.probabilities(state)),
    ]);
    return {
      title: 'The commonest paths',
      subtitle: 'Shares of all units, with 95% intervals',
      ...listOf(fitted, likeliestPaths(chains, columns, Number(paths)), true),
    };
  },
};

export const pathsOfUnit: View<PathList> = {
  ...common,
  id: 'unit-path',
  title: 'Likeliest paths',
  help: 'The ways that this unit may have taken through the waves, given all its values.',
  tab: 'unit',
  rank: 6,
  needsData: true,
  revealsUnits: true,
  compute(context, options) {
    const fitted = Fitted.of(context);
    const unit = Number(options.unit ?? 0);
    const [paths] = pathsOfUnits(fitted, [unit], DRAWS.view, SHOWN.unit);
    const likely = paths.filter(({ probability }, rank) => rank === 0 || probability >= LEAST_SHOWN);
    return { title: `Likeliest paths of unit ${context.run.ids[unit]}`, ...listOf(fitted, likely, false) };
  },
};

const offer = { needsData: true, revealsUnits: true, applies: hasWaves };

export const unitPaths: Listing = {
  ...offer,
  id: 'unit-paths',
  title: "Each unit's likeliest paths",
  table(context) {
    const fitted = Fitted.of(context);
    const { run, labels } = context;
    function* rows(): Generator<Cell[]> {
      let unit = 0;
      for (const paths of pathsOfUnits(fitted, span(0, fitted.panel.units), DRAWS.costly, SHOWN.listing)) {
        for (const [rank, { path, probability }] of paths.entries())
          yield [
            run.ids[unit],
            rank + 1,
            probability,
            ...path.map((cluster, t) => clusterName(labels, fitted.setOf(t), cluster)),
          ];
        unit++;
      }
    }
    const waves = fitted.shares.map((_, t) => fitted.waveName(t));
    return {
      columns: [
        ...headed('id'),
        { label: 'rank', digits: 0 },
        { label: 'probability', digits: 3 },
        ...headed(...waves),
      ],
      rows: { [Symbol.iterator]: rows },
    };
  },
};

export const waveMemberships: Listing = {
  ...offer,
  id: 'wave-memberships',
  title: "Each unit's cluster at each wave",
  table(context) {
    const fitted = Fitted.of(context);
    const { run, labels } = context;
    const waves = fitted.shares.map((_, t) => membersAt(fitted, t));
    function* rows(): Generator<Cell[]> {
      for (const [unit, id] of run.ids.entries())
        yield [
          id,
          ...waves.flatMap(({ set, clusterOf, probability }) => [
            clusterName(labels, set, clusterOf[unit]),
            ...labels.clusterSets[set].map(({ index }) => probability(unit, index)),
          ]),
        ];
    }
    const columns = waves.flatMap(({ name, set }) => [
      { label: name },
      ...labels.clusterSets[set].map((cluster) => ({ label: `${name}: P(${cluster.name})`, digits: 3 })),
    ]);
    return { columns: [...headed('id'), ...columns], rows: { [Symbol.iterator]: rows } };
  },
};
