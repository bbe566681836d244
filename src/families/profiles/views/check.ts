import { mean } from 'd3-array';
import type { ProfilePanel } from '../../../data/panel';
import {
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  SIGN_COLORS,
  withIntervals,
  type Histogram,
} from '../../../figures';
import type { Estimate } from '../../../math/estimate';
import { formatNumber } from '../../../text/numbers';
import { quote } from '../../../text/wording';
import {
  CHECK_COLUMNS,
  checkCells,
  checkOf,
  isMade,
  missesInWords,
  replicate,
  worstMiss,
  type Check,
} from '../../../views/predictive-check';
import type { View } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import { observedValues } from '../stage';
import { profileFit } from '../statistics/profile-fit';
import { correlationsOf, scalesOf } from '../statistics/standardise';
import { chosenWave, titled, waveChoice } from './common';

const MOST_VALUES = 15_000;
const BINS = 20;
/** The gaps that matter. That of a standard deviation is a share of it. */
const MARGINS: Record<string, number> = { Skewness: 0.5, Kurtosis: 1.5 };
const MARGIN = 0.15;

interface ProfileChecks {
  wave: string;
  variables: { name: string; observed: Histogram; simulated: Estimate[] }[];
  statistics: (Check & { variable: string; name: string })[];
  method: string;
}

/** The correlation of a measure with itself at the next wave, over the units that have both. */
function stability({ waves, units }: ProfilePanel, wave: number, variable: number): number {
  const now = waves[wave];
  const next = waves[wave + 1];
  const later = next?.measures.indexOf(now.measures[variable]) ?? -1;
  if (later < 0) return NaN;
  const pairs: number[] = [];
  for (let unit = 0; unit < units; unit++) {
    const a = now.values[unit * now.measures.length + variable];
    const b = next.values[unit * next.measures.length + later];
    if (!Number.isNaN(a + b)) pairs.push(a, b);
  }
  return correlationsOf({ variables: ['now', 'next'], values: Float64Array.from(pairs) })[1];
}

/** For each variable, by name. NaN where one does not apply. */
function statisticsOf(panel: ProfilePanel, wave: number): [string, number][][] {
  const own = panel.waves[wave];
  const size = own.variables.length;
  const correlations = correlationsOf(own);
  return scalesOf(own).map((scale, j) => {
    const scores = observedValues(own, j).map((value) => (value - scale.mean) / scale.sd);
    const others = correlations.subarray(j * size, (j + 1) * size).filter((_, i) => i !== j);
    return [
      ['Standard deviation', scores.length > 1 ? scale.sd : NaN],
      ['Skewness', mean(scores, (z) => z * z * z) ?? NaN],
      ['Kurtosis', mean(scores, (z) => z * z * z * z) ?? NaN],
      ['Mean size of its correlations', mean(others, Math.abs) ?? NaN],
      ['Correlation with the next wave', stability(panel, wave, j)],
    ];
  });
}

export const predictiveCheck: View<ProfileChecks, ProfileModel> = {
  id: 'profile-check',
  title: 'Does the model fit?',
  help: 'Where a bar leaves the band, the data has more or fewer such values than the model would give.',
  tab: 'diagnostics',
  rank: 20,
  needsData: true,
  controls: (context) => waveChoice(context),
  compute(context, options) {
    const wave = chosenWave(options);
    const own = context.panel.waves[wave];
    const edges = own.measures.map((_, j) => histogramOf(observedValues(own, j), BINS).edges);
    const panels = replicate(context, MOST_VALUES, (panel) => ({
      histograms: edges.map((ends, j) =>
        histogramOf(observedValues(panel.waves[wave], j), ends.length - 1, [ends[0], ends.at(-1)!]),
      ),
      statistics: statisticsOf(panel, wave),
    }));
    const statistics = panels.observed.statistics.flatMap((ofVariable, j) =>
      ofVariable.map(([name], s) => ({
        variable: own.measures[j],
        name,
        ...checkOf(panels, (one) => one.statistics[j][s][1]),
      })),
    );
    const variables = panels.observed.histograms.map((observed, j) => ({
      name: own.measures[j],
      observed,
      simulated: observed.shares.map(
        (_, bin) => checkOf(panels, (one) => one.histograms[j].shares[bin]).simulated,
      ),
    }));
    return {
      wave: profileFit(context).waves[wave].name,
      variables,
      statistics: statistics.filter(isMade),
      method: panels.method,
    };
  },
  misfit({ wave, statistics }, { run }) {
    const worst = worstMiss(statistics, ({ name, observed }) =>
      name === 'Standard deviation' ? MARGIN * observed : (MARGINS[name] ?? MARGIN),
    );
    if (!worst) return undefined;
    const { name, variable, observed, simulated } = worst;
    const hasOddCases =
      name in MARGINS && Math.abs(observed) > Math.abs(simulated.mean) && !run.analysis.deviant;
    return {
      message: `The model misses the ${name.toLowerCase()} for ${quote(variable)}${wave && ` (${wave})`}: it is ${formatNumber(observed)} in the data, and ${formatNumber(simulated.mean)} in the model.`,
      fix: hasOddCases ? { label: 'Set odd cases apart', change: { deviant: 'uniform' } } : undefined,
    };
  },
  figure({ wave, variables, statistics, method }, canvas) {
    const panels = variables.map(({ name, observed, simulated }) => ({
      title: name,
      marks: [
        histogramMark(observed, { label: 'Observed', color: NEUTRAL_COLOR, opacity: 0.5 }),
        {
          kind: 'line' as const,
          label: 'Simulated from the fit, with 95% band',
          color: SIGN_COLORS.positive,
          x: simulated.map((_, bin) => (observed.edges[bin] + observed.edges[bin + 1]) / 2),
          ...withIntervals(simulated),
        },
      ],
    }));
    const axes = {
      x: { title: 'Value', free: true },
      y: { title: 'Share of the units', format: 'percent' },
    } as const;
    return plotChart(canvas, {
      title: titled('Observed and simulated values', wave),
      note: `In the table, ${missesInWords(statistics, 'statistics')} ${method}`,
      panels,
      ...axes,
      maxWidth: 30,
    });
  },
  table: ({ wave, statistics, method }) => ({
    title: titled('Observed and simulated statistics', wave),
    columns: ['Variable', 'Statistic', ...CHECK_COLUMNS],
    rows: statistics.map((check) => [check.variable, check.name, ...checkCells(check)]),
    note: method,
  }),
};
