import {
  histogramMark,
  histogramOf,
  NEUTRAL_COLOR,
  plotChart,
  rangeOf,
  SIGN_COLORS,
  type Histogram,
} from '../../../figures';
import { estimateOf, evenlySpaced, mean, type Estimate } from '../../../math/estimate';
import { countControl } from '../../../views/controls';
import { decimals } from '../../../views/tables';
import type { Listing, View, ViewContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import { gapCounts, observedValues } from '../stage';
import { completedAt, imputationStream, imputedValues } from '../statistics/imputation';
import { profileFit } from '../statistics/profile-fit';
import { hasGaps, titled } from './common';

const DATA_SETS = 20;
const DRAWS_FOR_INTERVALS = 1000;
const SUMMARY = { draws: 100, units: 2000, bins: 20 };

function incompleteUnits({ panel }: ViewContext<ProfileModel>): number[] {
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

export const missingValues: View<{ units: number; variables: VariableGaps[] }, ProfileModel> = {
  id: 'missing-values',
  title: 'Missing values',
  help: 'Imputed values differ from observed ones where the units with gaps differ on their other variables.',
  tab: 'members',
  rank: 40,
  needsData: true,
  listings: ['imputed-values', 'completed-data'],
  applies: hasGaps,
  controls: () => [countControl('sets', 'Completed data sets to download', DATA_SETS, 200)],
  compute(context) {
    const incomplete = incompleteUnits(context);
    const sample = evenlySpaced(incomplete.length, SUMMARY.units).map((at) => incomplete[at]);
    const mixture = context.posterior.mixture.on(sample);
    const random = imputationStream(context);
    const completed = context.posterior
      .states(SUMMARY.draws)
      .map((state) => completedAt(mixture, state, random));
    const variables = context.panel.waves.flatMap((wave, t) =>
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
          name: titled(measure, profileFit(context).waves[t].name),
          missing: context.panel.units - observed.length,
          observedMean: mean(observed),
          imputedMean: estimateOf(draws.map(mean)),
          observed: histogramOf(observed, SUMMARY.bins, range),
          imputed: histogramOf(draws.flat(), SUMMARY.bins, range),
        };
      }),
    );
    return { units: context.panel.units, variables };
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
    return plotChart(canvas, {
      title: 'Observed and imputed values',
      panels,
      x: { title: 'Value', free: true },
      y: { title: 'Share', format: 'percent' },
      height: 7,
      maxWidth: 30,
    });
  },
  table: ({ units, variables }) => ({
    columns: [
      'Variable',
      { label: 'Missing', digits: 0 },
      { label: 'Share', digits: 3 },
      'Mean of the observed',
      'Mean of the imputed',
    ],
    rows: variables.map(({ name, missing, observedMean, imputedMean }) => [
      name,
      missing,
      missing / units,
      observedMean,
      imputedMean,
    ]),
    note: 'Imputation takes the values to be missing at random, given those that were observed.',
  }),
};

const offer = { needsData: true, revealsUnits: true, applies: hasGaps };

export const imputedValuesListing: Listing<ProfileModel> = {
  ...offer,
  id: 'imputed-values',
  title: 'Imputed values with 95% intervals',
  columns: ({ panel }) => [
    'id',
    ...(panel.waves.length > 1 ? ['wave'] : []),
    'variable',
    'mean',
    'sd',
    'q025',
    'q975',
  ],
  *rows(context) {
    const { waves } = context.panel;
    const gaps = imputedValues(context, incompleteUnits(context), DRAWS_FOR_INTERVALS);
    for (const { unit, wave, variable, mean, sd, q025, q975 } of gaps) {
      const when = waves.length > 1 ? [waves[wave].label] : [];
      yield [context.run.ids[unit], ...when, waves[wave].variables[variable], mean, sd, q025, q975];
    }
  },
};

export const completedData: Listing<ProfileModel> = {
  ...offer,
  id: 'completed-data',
  title: 'Completed data sets',
  columns({ panel: { waves } }) {
    const names = waves.flatMap(({ variables }) => variables);
    const withWaves = waves.flatMap(({ variables, label }) => variables.map((name) => `${name}_${label}`));
    return [
      ...decimals(0, 'imputation'),
      'id',
      ...(new Set(names).size === names.length ? names : withWaves),
    ];
  },
  *rows(context, { sets = DATA_SETS }) {
    const { posterior, run, panel } = context;
    const random = imputationStream(context);
    for (const [set, state] of posterior.states(Math.round(Number(sets))).entries()) {
      const completed = completedAt(posterior.mixture, state, random);
      const valuesOf = (unit: number): number[] =>
        panel.waves.flatMap(({ variables: { length } }, t) => [
          ...completed[t].subarray(unit * length, (unit + 1) * length),
        ]);
      for (const [unit, id] of run.ids.entries()) yield [set + 1, id, ...valuesOf(unit)];
    }
  },
};
