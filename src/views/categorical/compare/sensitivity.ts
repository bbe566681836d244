import { greatest, mean } from 'd3-array';
import type { ParameterName } from '../../../analysis/result';
import type { Run } from '../../../inference/run';
import {
  clusterStyle,
  formatNumber,
  formatPercent,
  plotChart,
  type Labels,
  type Mark,
  type PlotPanel,
} from '../../../figures';
import { parameterName } from '../../names';
import { shapeOf } from '../../sequences/panel';
import { assignedClusters } from '../../shared/assignment';
import type { View, ViewContext } from '../../view';
import { isCategorical } from '../chains';
import { rivalsOf, type Rival } from './matching';

interface Shift {
  parameter: ParameterName;
  /** Its posterior mean in the run on view. */
  mean: number;
  change: number;
  inSds: number;
}

interface Sensitivity {
  states: string[];
  /** `reassigned` is the share of units with another most probable cluster, where both fits hold their units. */
  priors: { label: string; shifts: Shift[]; reassigned: number | null }[];
}

const TITLE = 'How much the prior matters';
const METHOD =
  'Changes in the posterior means of the cluster sizes and transition probabilities, from this run to one with another prior. Rows that no member visits show only the prior, and are left out.';
/** A probability that hardly varies, as whole-number parameters may not, would make any change look vast. */
const LEAST_SD = 0.001;

function otherPriors(context: ViewContext): Rival[] {
  const partsOf = ({ analysis: { prior, sampler, clusters, ...rest } }: Run): string[] =>
    [prior, rest].map((part) => JSON.stringify(Object.entries(part).sort()));
  const [prior, rest] = partsOf(context.run);
  return rivalsOf(context).filter(({ run }) => partsOf(run)[0] !== prior && partsOf(run)[1] === rest);
}

function reassignedShare({ fit }: ViewContext, rival: Rival): number | null {
  if (!fit.probabilities[0]?.length || fit.probabilities[0].length !== rival.fit.probabilities[0]?.length)
    return null;
  const theirs = assignedClusters(rival.fit);
  return mean(assignedClusters(fit), (cluster, unit) => Number(rival.clusterOf[cluster] !== theirs[unit]))!;
}

const beyondOneSd = (shifts: Shift[]): number => shifts.filter(({ inSds }) => Math.abs(inSds) > 1).length;

function panelOf(
  { label, shifts, reassigned }: Sensitivity['priors'][number],
  states: string[],
  labels: Labels,
): PlotPanel {
  const points = labels.clusters.map((cluster): Mark => {
    const own = shifts.filter(({ parameter }) => parameter.cluster === cluster.index + 1);
    return {
      kind: 'points',
      ...clusterStyle(cluster),
      x: own.map((shift) => shift.mean),
      y: own.map(({ inSds }) => inSds),
      radius: 2.8,
      tips: own.map(
        ({ parameter, change }) =>
          `${parameterName(parameter, labels, states)}: changes by ${formatNumber(change)}`,
      ),
    };
  });
  const moved = reassigned === null ? '' : ` · ${formatPercent(reassigned)} of units change cluster`;
  return {
    title: label,
    subtitle: `${beyondOneSd(shifts)} of ${shifts.length} beyond 1 sd${moved}`,
    marks: [
      { kind: 'band', x: [0, 1], low: [-1, -1], high: [1, 1], opacity: 0.08 },
      { kind: 'rule', y: 0, opacity: 0.4 },
      ...points,
    ],
  };
}

export const priorSensitivity: View<Sensitivity> = {
  id: 'prior-sensitivity',
  title: TITLE,
  tab: 'compare',
  rank: 5,
  help: 'Each point is one estimate. Inside the band, the other prior moves it by less than its own uncertainty.',
  applies: (context) => isCategorical(context) && otherPriors(context).length > 0,

  compute(context) {
    const estimated = context.fit.parameters.filter(
      ({ name, mean, priorOnly }) =>
        ['size', 'transition'].includes(name) && mean > 0 && mean < 1 && !priorOnly,
    );
    const priors = otherPriors(context).map((rival) => ({
      label: rival.run.label,
      reassigned: reassignedShare(context, rival),
      shifts: estimated.map(({ name, cluster, at, mean, sd }) => {
        const parameter = { name, cluster, at };
        const change = rival.counterpart(parameter)!.mean - mean;
        return { parameter, mean, change, inSds: change / Math.max(sd, LEAST_SD) };
      }),
    }));
    return { states: shapeOf(context).states, priors };
  },

  figure: ({ states, priors }, canvas) =>
    plotChart(
      {
        title: TITLE,
        note: METHOD,
        x: { title: 'Estimate in this run', domain: [0, 1] },
        y: { title: 'Change, in posterior sds' },
        minWidth: 22,
        panels: priors.map((prior) => panelOf(prior, states, canvas.labels)),
      },
      canvas,
    ),

  table: ({ states, priors }, labels) => ({
    title: TITLE,
    columns: [
      ...['Run', 'Estimates', 'Beyond 1 sd'].map((label) => ({ label })),
      { label: 'Largest change', digits: 3 },
      { label: 'In' },
      { label: 'Share of units that change cluster', digits: 3 },
    ],
    rows: priors.map(({ label, shifts, reassigned }) => {
      const largest = greatest(shifts, ({ change }) => Math.abs(change));
      const where = largest
        ? [largest.change, parameterName(largest.parameter, labels, states)]
        : [null, null];
      return [label, shifts.length, beyondOneSd(shifts), ...where, reassigned];
    }),
    note: METHOD,
  }),
};
