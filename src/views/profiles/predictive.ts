import { mean } from 'd3-array';
import type { ProfilePanel } from '../../data/panel';
import {
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  SIGN_COLORS,
  type Histogram,
} from '../../figures';
import { estimateOf, evenlySpaced, type Estimate } from '../../math/estimate';
import { observedValues } from '../../models/profiles/stage';
import { correlationsOf, scalesOf } from '../../models/profiles/standardise';
import type { View } from '../view';
import { chosenWave, headed, isProfiles, randomFor, titled, waveChoice } from './common';
import { Fitted } from './fitted';

const REPLICATES = 200;
const MOST_UNITS = 3000;
const BINS = 20;
/** A statistic is pointed out where fewer than this share of the simulated panels lie beyond it. */
const SURPRISING = 0.01;

interface Statistic {
  variable: string;
  name: string;
  observed: number;
  simulated: Estimate;
  /** The share of the simulated panels at or above the observed value. */
  above: number;
}

interface Check {
  wave: string;
  variables: { name: string; observed: Histogram; simulated: Estimate[] }[];
  statistics: Statistic[];
}

/** The correlation of a measure with itself at the next wave, over the units that have both. */
function stability({ waves, units }: ProfilePanel, wave: number, variable: number): number {
  const [now, next] = [waves[wave], waves[wave + 1]];
  const later = next?.measures.indexOf(now.measures[variable]) ?? -1;
  if (later < 0) return NaN;
  const pairs: number[] = [];
  for (let unit = 0; unit < units; unit++) {
    const [a, b] = [
      now.values[unit * now.measures.length + variable],
      next.values[unit * next.measures.length + later],
    ];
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

const isSurprising = ({ above }: Statistic): boolean => Math.min(above, 1 - above) < SURPRISING;

function misfitNote(statistics: Statistic[]): string {
  const misses = statistics
    .filter(isSurprising)
    .map(({ name, variable }) => `${variable} (${name.toLowerCase()})`);
  if (misses.length === 0) return `The model reproduces all ${statistics.length} statistics of the table.`;
  return `The model does not reproduce ${misses.length} of the ${statistics.length} statistics of the table: ${misses.slice(0, 4).join(', ')}${misses.length > 4 ? ' and more' : ''}.`;
}

export const predictiveCheck: View<Check> = {
  id: 'profile-check',
  title: 'Does the model fit?',
  help: 'Where a bar leaves the band, the data has more or fewer such values than the model would give.',
  tab: 'diagnostics',
  rank: 20,
  needsData: true,
  applies: isProfiles,
  controls: (context) => waveChoice(context),
  compute(context, options) {
    const fitted = Fitted.of(context);
    const wave = chosenWave(options);
    const mixture = fitted.mixtureOn(evenlySpaced(fitted.panel.units, MOST_UNITS));
    const panel = mixture.panel as ProfilePanel;
    const { measures } = panel.waves[wave];
    const histograms = measures.map((_, j) => histogramOf(observedValues(panel.waves[wave], j), BINS));
    const random = randomFor(fitted);
    const replicates = context.posterior.states(REPLICATES).map((state) => {
      const simulated = mixture.simulate(state, random).panel as ProfilePanel;
      const shares = histograms.map(
        ({ edges }, j) =>
          histogramOf(observedValues(simulated.waves[wave], j), edges.length - 1, [edges[0], edges.at(-1)!])
            .shares,
      );
      return { shares, statistics: statisticsOf(simulated, wave) };
    });
    const statistics = statisticsOf(panel, wave).flatMap((own, j) =>
      own.flatMap(([name, observed], s) => {
        const draws = replicates.map(({ statistics }) => statistics[j][s][1]);
        return Number.isNaN(observed)
          ? []
          : {
              variable: measures[j],
              name,
              observed,
              simulated: estimateOf(draws),
              above: mean(draws, (draw) => +(draw >= observed))!,
            };
      }),
    );
    const variables = histograms.map((observed, j) => ({
      name: measures[j],
      observed,
      simulated: observed.shares.map((_, bin) => estimateOf(replicates.map(({ shares }) => shares[j][bin]))),
    }));
    return { wave: fitted.waveName(wave), variables, statistics };
  },
  figure({ wave, variables, statistics }, canvas) {
    const panels = variables.map(({ name, observed, simulated }) => ({
      title: name,
      marks: [
        histogramMark(observed, { label: 'Observed', color: NEUTRAL_COLOR, opacity: 0.5 }),
        {
          kind: 'line' as const,
          label: 'Simulated from the fit, with 95% band',
          color: SIGN_COLORS.positive,
          x: simulated.map((_, bin) => (observed.edges[bin] + observed.edges[bin + 1]) / 2),
          y: simulated.map(({ mean }) => mean),
          low: simulated.map(({ q025 }) => q025),
          high: simulated.map(({ q975 }) => q975),
        },
      ],
    }));
    const axes = {
      x: { title: 'Value', free: true },
      y: { title: 'Share of the units', format: 'percent' },
    } as const;
    return plotChart(
      {
        title: titled('Observed and simulated values', wave),
        note: misfitNote(statistics),
        panels,
        ...axes,
        maxWidth: 30,
      },
      canvas,
    );
  },
  table: ({ wave, statistics }) => ({
    title: titled('Observed and simulated statistics', wave),
    columns: [
      ...headed('Variable', 'Statistic', 'Observed', 'Simulated'),
      { label: 'Share at or above', digits: 3 },
    ],
    rows: statistics.map(({ variable, name, observed, simulated, above }) => [
      variable,
      name,
      observed,
      simulated,
      above,
    ]),
    note: 'A share near 0 or 1 is something that the model does not reproduce.',
  }),
};
