import { deviation, mean } from 'd3-array';
import type { ProfilePanel } from '../../data/panel';
import {
  barChart,
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  type Histogram,
} from '../../figures';
import { evenlySpaced } from '../../math/estimate';
import { formatPercent } from '../../text/numbers';
import { counted } from '../../text/wording';
import { namesOf } from '../tables';
import type { Look } from './look';
import { HISTOGRAM_SAMPLE } from './series';

const SAMPLE = 40;
const MOST_VARIABLES = 24;

/** The first variables of all waves, each with its values for the given units. */
function variablesOf(
  { waves }: ProfilePanel,
  units: ArrayLike<number>,
): { name: string; values: Float64Array }[] {
  return waves
    .flatMap((wave) => wave.variables.map((variable, j) => ({ wave, variable, j })))
    .slice(0, MOST_VARIABLES)
    .map(({ wave, variable, j }) => ({
      name: waves.length > 1 && wave.measures[j] === variable ? `${variable}, ${wave.label}` : variable,
      values: Float64Array.from(units, (unit) => wave.values[unit * wave.variables.length + j]),
    }));
}

function noteOn(shown: unknown[]): string | undefined {
  return shown.length === MOST_VARIABLES ? `At most ${MOST_VARIABLES} variables are shown.` : undefined;
}

export const profileValues: Look<ProfilePanel, { name: string; histogram: Histogram }[]> = {
  id: 'values',
  title: 'Values',
  help: 'One histogram for each variable. A bar that stands alone may be a code for missing.',
  compute: (panel) =>
    variablesOf(panel, evenlySpaced(panel.units, HISTOGRAM_SAMPLE)).map(({ name, values }) => ({
      name,
      histogram: histogramOf(values, 20),
    })),
  figure: (variables, canvas) =>
    plotChart(canvas, {
      title: 'Values',
      note: noteOn(variables),
      x: { free: true },
      y: { title: 'Share of units', format: 'percent', zero: true },
      minWidth: 11,
      height: variables.length > 3 ? 7 : 14,
      panels: variables.map(({ name, histogram }) => ({
        title: name,
        marks: [histogramMark(histogram, { color: NEUTRAL_COLOR })],
      })),
    }),
};

export const profileSample: Look<ProfilePanel, { names: string[]; profiles: number[][] }> = {
  id: 'sample',
  title: 'Profiles',
  help: `Each line is one unit, in standard deviations from the mean. Up to ${SAMPLE} units, from all over the file.`,
  compute(panel) {
    const variables = variablesOf(panel, evenlySpaced(panel.units, HISTOGRAM_SAMPLE));
    const scales = variables.map(({ values }) => ({ centre: mean(values) ?? 0, sd: deviation(values) || 1 }));
    return {
      names: namesOf(variables),
      profiles: Array.from(evenlySpaced(variables[0].values.length, SAMPLE), (unit) =>
        variables.map(({ values }, j) => (values[unit] - scales[j].centre) / scales[j].sd),
      ),
    };
  },
  figure({ names, profiles }, canvas) {
    const x = profiles.flatMap(() => [...names.keys(), NaN]);
    const y = profiles.flatMap((profile) => [...profile, NaN]);
    const style = { x, y, color: NEUTRAL_COLOR, opacity: 0.6 };
    return plotChart(canvas, {
      title: 'Profiles',
      note: noteOn(names),
      x: { categories: names },
      y: { title: `Standard score, ${counted(profiles.length, 'unit')}` },
      height: 20,
      panels: [
        {
          marks: [
            { kind: 'line', width: 0.8, ...style },
            { kind: 'points', radius: 1.5, ...style },
          ],
        },
      ],
    });
  },
};

export const profileGaps: Look<ProfilePanel, { name: string; share: number }[]> = {
  id: 'coverage',
  title: 'Missing values',
  help: 'No unit is dropped for a gap: the fit fills it in.',
  compute: (panel) =>
    variablesOf(panel, evenlySpaced(panel.units, panel.units)).map(({ name, values }) => ({
      name,
      share: values.filter(Number.isNaN).length / values.length,
    })),
  figure: (variables, canvas) =>
    barChart(canvas, {
      title: 'Missing values',
      note: noteOn(variables),
      rows: namesOf(variables),
      x: { title: 'Share of units without a value', format: 'percent', domain: [0, 1] },
      format: formatPercent,
      panels: [{ series: [{ values: variables.map(({ share }) => share), color: NEUTRAL_COLOR }] }],
    }),
};
