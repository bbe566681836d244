import {
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  rangeOf,
  SIGN_COLORS,
  type Histogram,
} from '../../figures';
import { estimateOf, evenlySpaced, mean, type Estimate } from '../../math/estimate';
import { gapCounts, observedValues } from '../../models/profiles/stage';
import type { Cell } from '../../tables/table';
import type { Listing, View } from '../view';
import { cellOf, hasGaps, hasWaves, headed, randomFor, titled } from './common';
import { Fitted } from './fitted';
import { completedAt, imputedValues } from './imputation';

const DATA_SETS = 20;
const DRAWS_FOR_INTERVALS = 1000;
const SUMMARY = { draws: 100, units: 2000, bins: 20 };

function incompleteUnits({ panel }: Fitted): number[] {
  return Array.from(gapCounts(panel).entries()).flatMap(([unit, count]) => (count > 0 ? [unit] : []));
}

interface VariableGaps {
  name: string;
  missing: number;
  observedMean: number;
  imputedMean: Estimate;
  observed: Histogram;
  imputed: Histogram;
}

export const missingValues: View<{ units: number; variables: VariableGaps[] }> = {
  id: 'missing-values',
  title: 'Missing values',
  help: 'Imputed values differ from observed ones where the units with gaps differ on their other variables.',
  tab: 'members',
  rank: 40,
  needsData: true,
  listings: ['imputed-values', 'completed-data'],
  applies: hasGaps,
  controls: () => [
    {
      key: 'sets',
      label: 'Completed data sets to download',
      kind: 'number',
      initial: DATA_SETS,
      min: 1,
      max: 200,
    },
  ],
  compute(context) {
    const fitted = Fitted.of(context);
    const incomplete = incompleteUnits(fitted);
    const sample = evenlySpaced(incomplete.length, SUMMARY.units).map((at) => incomplete[at]);
    const mixture = fitted.mixtureOn(sample);
    const random = randomFor(fitted);
    const completed = context.posterior
      .states(SUMMARY.draws)
      .map((state) => completedAt(mixture, state, random));
    const variables = fitted.panel.waves.flatMap((wave, t) =>
      wave.measures.flatMap((measure, j) => {
        const { length } = wave.measures;
        const rows = Array.from(sample.keys()).filter((row) =>
          Number.isNaN(wave.values[sample[row] * length + j]),
        );
        if (rows.length === 0) return [];
        const observed = observedValues(wave, j);
        const draws = completed.map((waves) => rows.map((row) => waves[t][row * length + j]));
        const { q025, q975 } = estimateOf(draws.flat());
        const range = rangeOf([observed, [q025, q975]]);
        return {
          name: titled(measure, fitted.waveName(t)),
          missing: fitted.panel.units - observed.length,
          observedMean: mean(observed),
          imputedMean: estimateOf(draws.map(mean)),
          observed: histogramOf(observed, SUMMARY.bins, range),
          imputed: histogramOf(draws.flat(), SUMMARY.bins, range),
        };
      }),
    );
    return { units: fitted.panel.units, variables };
  },
  figure({ variables }, canvas) {
    const panels = variables.map(({ name, missing, observed, imputed: { edges, shares } }) => ({
      title: name,
      subtitle: `${missing} missing`,
      marks: [
        histogramMark(observed, { label: 'Observed', color: NEUTRAL_COLOR, opacity: 0.5 }),
        {
          kind: 'line' as const,
          label: 'Imputed',
          color: SIGN_COLORS.positive,
          step: true,
          x: shares.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2),
          y: shares,
        },
      ],
    }));
    return plotChart(
      {
        title: 'Observed and imputed values',
        panels,
        x: { title: 'Value', free: true },
        y: { title: 'Share', format: 'percent' },
        height: 7,
        maxWidth: 30,
      },
      canvas,
    );
  },
  table: ({ units, variables }) => ({
    title: 'Missing values',
    columns: [
      ...headed('Variable'),
      { label: 'Missing', digits: 0 },
      { label: 'Share', digits: 3 },
      ...headed('Mean of the observed', 'Mean of the imputed'),
    ],
    rows: variables.map(({ name, missing, observedMean, imputedMean }) => [
      name,
      missing,
      missing / units,
      cellOf(observedMean),
      imputedMean,
    ]),
    note: 'Imputation takes the values to be missing at random, given those that were observed.',
  }),
};

const offer = { needsData: true, revealsUnits: true, applies: hasGaps };

export const imputedValuesListing: Listing = {
  ...offer,
  id: 'imputed-values',
  title: 'Imputed values with 95% intervals',
  table(context) {
    const fitted = Fitted.of(context);
    const byWave = hasWaves(context);
    function* rows(): Generator<Cell[]> {
      for (const { unit, wave, variable, mean, sd, q025, q975 } of imputedValues(
        fitted,
        incompleteUnits(fitted),
        DRAWS_FOR_INTERVALS,
      )) {
        const { label, variables } = fitted.panel.waves[wave];
        yield [context.run.ids[unit], ...(byWave ? [label] : []), variables[variable], mean, sd, q025, q975];
      }
    }
    return {
      columns: headed('id', ...(byWave ? ['wave'] : []), 'variable', 'mean', 'sd', 'q025', 'q975'),
      rows: { [Symbol.iterator]: rows },
    };
  },
};

export const completedData: Listing = {
  ...offer,
  id: 'completed-data',
  title: 'Completed data sets',
  table(context, { sets = DATA_SETS }) {
    const { posterior, run } = context;
    const fitted = Fitted.of(context);
    const { waves, units } = fitted.panel;
    const names = waves.flatMap(({ variables }) => variables);
    const columns =
      new Set(names).size === names.length
        ? names
        : waves.flatMap(({ variables, label }) => variables.map((name) => `${name}_${label}`));
    function* rows(): Generator<Cell[]> {
      const random = randomFor(fitted);
      for (const [set, state] of posterior.states(Math.round(Number(sets))).entries()) {
        const completed = completedAt(posterior.mixture, state, random);
        for (let unit = 0; unit < units; unit++)
          yield [
            set + 1,
            run.ids[unit],
            ...waves.flatMap(({ variables: { length } }, t) => [
              ...completed[t].subarray(unit * length, (unit + 1) * length),
            ]),
          ];
      }
    }
    return {
      columns: [{ label: 'imputation', digits: 0 }, ...headed('id', ...columns)],
      rows: { [Symbol.iterator]: rows },
    };
  },
};
