import { range } from 'd3-array';
import type { Fit } from '../../inference/fit';
import {
  clusterStyle,
  formatNumber,
  formatPercent,
  plotChart,
  stackBars,
  stackedBarChart,
  type Figure,
  type Label,
} from '../../figures';
import { cheapestAssignment, crossTable } from '../../math/partitions';
import { assignedClusters, columnsOf, hasSeveralClusters, rankedMembers } from '../shared/assignment';
import { describingColumns, readColumn } from '../shared/columns';
import type { Options, View, ViewContext } from '../view';
import { isSeries, modelOf, seriesOf } from './context';

const MOST_NAMED = 40;
const MOST_BARS = 200;
const BY_CLUSTER = '(cluster)';
const BY_FIRST_VALUE = '(first value)';

interface MembershipBars {
  /** What the units are ordered by, if not by cluster. */
  orderedBy?: string;
  /** A bar is one unit, or the mean of several neighbours. */
  bars: { name: string; unit?: number; value: number }[];
  /** Each is bars × clusters. */
  panels: { title?: string; probabilities: number[][] }[];
  note?: string;
}

function numericColumns(context: ViewContext): string[] {
  const numeric = context.run.dataset?.attributes
    .filter(({ kind }) => kind === 'number')
    .map(({ name }) => name);
  return describingColumns(context).filter((name) => numeric?.includes(name));
}

/** The outcome, as a covariate, is its first value. */
function firstCovariate(context: ViewContext): string | undefined {
  const { covariates, outcome } = modelOf(context).panel;
  const variables = covariates?.terms.flatMap(({ factors }) => factors.map(({ variable }) => variable));
  const first = variables?.find((name) => name === outcome || numericColumns(context).includes(name));
  return first === outcome ? BY_FIRST_VALUE : first;
}

/** The same model without covariates, if it has been fitted, with its clusters matched to this fit's. */
function fitWithoutCovariates({
  run,
  fit,
  otherRuns,
}: ViewContext): { fit: Fit; columns: number[] } | undefined {
  const other = otherRuns
    .filter(
      ({ analysis, outcomeDigest, shape }) =>
        outcomeDigest === run.outcomeDigest && analysis.model === run.analysis.model && !shape.covariates,
    )
    .filter(({ analysis }) => JSON.stringify(analysis.terms) === JSON.stringify(run.analysis.terms))
    .flatMap(({ fits }) => fits)
    .findLast(({ clusters }) => clusters === fit.clusters);
  if (!other || !run.shape.covariates) return undefined;
  const overlaps = crossTable(assignedClusters(fit), assignedClusters(other), columnsOf(fit), columnsOf(fit));
  return { fit: other, columns: cheapestAssignment(overlaps.map((row) => row.map((count) => -count))) };
}

function compute(context: ViewContext, { order }: Options): MembershipBars {
  const { fit, run } = context;
  const { panel, clusters } = modelOf(context);
  let units = rankedMembers(fit).flatMap((members) => [...members]);
  let values: ArrayLike<number> = [];
  if (order !== BY_CLUSTER) {
    const column = order === BY_FIRST_VALUE ? null : readColumn(context, String(order));
    values =
      column?.kind === 'number'
        ? column.values
        : range(panel.units).map((unit) => seriesOf(panel, unit).values.find(Number.isFinite)!);
    units = units.filter((unit) => Number.isFinite(values[unit])).sort((a, b) => values[a] - values[b]);
  }
  const each = Math.ceil(units.length / MOST_BARS);
  const groups = range(0, units.length, each).map((first) => units.slice(first, first + each));
  const average = (group: number[], of: (unit: number) => number): number =>
    group.reduce((sum, unit) => sum + of(unit), 0) / group.length;
  const probabilitiesOf = ({ probabilities: [all] }: Fit, columns = range(clusters)): number[][] =>
    groups.map((group) => columns.map((k) => average(group, (unit) => all[unit * clusters + k])));
  const other = fitWithoutCovariates(context);
  const notes = [
    each > 1 && `Each bar is the mean of ${each} units.`,
    units.length < panel.units &&
      `${panel.units - units.length} of the units have no ${order}, and are left out.`,
  ];
  return {
    orderedBy:
      order === BY_CLUSTER
        ? undefined
        : order === BY_FIRST_VALUE
          ? `first value of ${panel.outcome}`
          : String(order),
    bars: groups.map((group, bar) => ({
      name: each > 1 ? `Units ${bar * each + 1} to ${bar * each + group.length}` : run.ids[group[0]],
      unit: each > 1 ? undefined : group[0],
      value: average(group, (unit) => values[unit]),
    })),
    panels: other
      ? [
          { title: 'With covariates', probabilities: probabilitiesOf(fit) },
          { title: 'Without covariates', probabilities: probabilitiesOf(other.fit, other.columns) },
        ]
      : [{ probabilities: probabilitiesOf(fit) }],
    note: notes.filter(Boolean).join(' ') || undefined,
  };
}

const titleOf = ({ orderedBy }: MembershipBars): string =>
  orderedBy ? `Membership, in order of ${orderedBy}` : 'Membership of every unit';

const figure: Figure<MembershipBars> = (data, canvas) => {
  const { bars, panels, orderedBy, note } = data;
  const { clusters } = canvas.labels;
  const share = { title: 'Probability', format: 'percent', domain: [0, 1] } satisfies Parameters<
    typeof plotChart
  >[0]['y'];
  const names = bars.map(({ name, value }) => (orderedBy ? `${name} (${formatNumber(value)})` : name));
  const column = (probabilities: number[][], { index }: Label): number[] =>
    probabilities.map((row) => row[index]);
  if (bars.length <= MOST_NAMED) {
    const stacks = panels.map(({ title, probabilities }) => ({
      title,
      series: clusters.map((label) => ({ ...clusterStyle(label), values: column(probabilities, label) })),
    }));
    return stackedBarChart({ title: titleOf(data), note, rows: names, x: share, panels: stacks }, canvas);
  }
  const valueAt = (bar: number): string => (bar in bars ? formatNumber(bars[bar].value) : '');
  const x = orderedBy
    ? { title: `Units in order of ${orderedBy}, which the ticks show`, whole: true, format: valueAt }
    : { title: 'Units by cluster, the surest first', bare: true };
  const stacks = panels.map(({ title, probabilities }) => ({
    title,
    marks: stackBars(
      clusters.map((label) => ({
        kind: 'bars',
        ...clusterStyle(label),
        edges: range(-0.5, bars.length),
        y: column(probabilities, label),
        tips: names.map(
          (name, bar) => `${name}: ${label.name}, ${formatPercent(probabilities[bar][label.index])}`,
        ),
        units: bars[0].unit === undefined ? undefined : bars.map(({ unit }) => unit!),
      })),
    ),
  }));
  return plotChart(
    {
      title: titleOf(data),
      note,
      x: { ...x, domain: [-0.5, bars.length - 0.5] },
      y: share,
      columns: 1,
      height: 12,
      panels: stacks,
    },
    canvas,
  );
};

function barsView(
  initialOrder: (context: ViewContext) => string | undefined,
): Omit<View<MembershipBars>, 'id' | 'title' | 'tab' | 'rank' | 'help'> {
  return {
    needsData: true,
    revealsUnits: true,
    applies: (context) =>
      isSeries(context) && hasSeveralClusters(context) && initialOrder(context) !== undefined,
    controls: (context) => {
      const options = [
        { value: BY_CLUSTER, label: 'Cluster' },
        { value: BY_FIRST_VALUE, label: `First value of ${modelOf(context).panel.outcome}` },
        ...numericColumns(context).map((name) => ({ value: name, label: name })),
      ];
      return [
        { kind: 'choice', key: 'order', label: 'In order of', initial: initialOrder(context)!, options },
      ];
    },
    compute,
    figure,
    table: (data, { clusters }) => ({
      title: titleOf(data),
      columns: [
        { label: 'Unit' },
        ...(data.orderedBy ? [{ label: data.orderedBy }] : []),
        ...data.panels.flatMap(({ title }) =>
          clusters.map(({ name }) => ({
            label: title ? `${name}, ${title.toLowerCase()}` : name,
            digits: 3,
          })),
        ),
      ],
      rows: data.bars.map(({ name, value }, bar) => [
        name,
        ...(data.orderedBy ? [value] : []),
        ...data.panels.flatMap(({ probabilities }) => clusters.map(({ index }) => probabilities[bar][index])),
      ]),
      note: data.note,
    }),
  };
}

export const membershipBars: View<MembershipBars> = {
  id: 'membership-bars',
  title: 'Membership of every unit',
  tab: 'members',
  rank: 2,
  help: 'Each bar is a unit, split by its probability of each cluster. A bar of one colour is a sure case.',
  ...barsView(() => BY_CLUSTER),
};

export const membershipByCovariate: View<MembershipBars> = {
  id: 'membership-by-covariate',
  title: 'Membership in order of a covariate',
  tab: 'covariates',
  rank: 9,
  help: 'Where the colour changes along the axis, the covariate tells the clusters apart. A fit without covariates, once run, stands beside it.',
  ...barsView(firstCovariate),
};
