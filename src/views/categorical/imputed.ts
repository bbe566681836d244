import { greatest, range, sum } from 'd3-array';
import { MISSING_STATE } from '../../data/panel';
import { stackedBarChart } from '../../figures';
import { MarkovModel } from '../../models/categorical/markov/model';
import type { Cell } from '../../tables/table';
import { counted } from '../../text/wording';
import { panelOf } from '../sequences/panel';
import type { Listing, View, ViewContext } from '../view';

export interface ImputedValue {
  period: number;
  /** For each state. */
  chances: number[];
}

const DRAWS = 50;

function imputes({ posterior }: ViewContext): boolean {
  const { model } = posterior.mixture;
  return model instanceof MarkovModel && model.imputed !== null;
}

/** Gives the distribution of each value in a unit's gaps, over the draws and the clusters that it may belong to. */
export function imputer(context: ViewContext): (unit: number) => ImputedValue[] {
  if (!imputes(context)) return () => [];
  const model = context.posterior.mixture.model as MarkovModel;
  const gaps = model.imputed!;
  const { values, offsets, starts, states } = panelOf(context);
  const [probabilities] = context.fit.probabilities;
  const draws = context.posterior.modelStates(DRAWS).map((state) => model.transitions(state));
  const known: Float64Array[][] = [];

  return (unit) =>
    gaps.placesOf(unit).flatMap(({ kind, first }) => {
      const byCluster = (known[kind] ??= range(model.clusters).map((k) => gaps.meanStates(draws, k, kind)));
      return range(byCluster[0].length / states.length)
        .filter((step) => values[first + step] === MISSING_STATE)
        .map((step) => ({
          period: starts[unit] + first + step - offsets[unit],
          chances: states.map((_, state) =>
            sum(
              byCluster,
              (chances, k) =>
                probabilities[unit * model.clusters + k] * chances[step * states.length + state],
            ),
          ),
        }));
    });
}

const TITLE = 'What the gaps were filled with';
const KINDS = ['Imputed', 'Observed'];

/** `shares` is `KINDS` × states. */
export const imputedGaps: View<{ values: number; units: number; certainty: number; shares: number[][] }> = {
  id: 'imputed-gaps',
  title: TITLE,
  tab: 'members',
  rank: 30,
  needsData: true,
  help: 'Where the two bars differ, the gaps fall beside some states more than others. The file lists every imputed value.',
  listings: ['imputed-values'],
  applies: (context) =>
    imputes(context) && (context.posterior.mixture.model as MarkovModel).imputed!.kinds.length > 0,

  compute(context) {
    const panel = panelOf(context);
    const impute = imputer(context);
    const [imputed, observed] = KINDS.map(() => panel.states.map(() => 0));
    let [values, units, certainty] = [0, 0, 0];
    for (let unit = 0; unit < panel.units; unit++) {
      const own = impute(unit);
      values += own.length;
      units += Number(own.length > 0);
      for (const { chances } of own) {
        chances.forEach((chance, state) => (imputed[state] += chance));
        certainty += Math.max(...chances);
      }
    }
    for (const state of panel.values) if (state !== MISSING_STATE) observed[state]++;
    const shares = [imputed, observed].map((counts) => counts.map((count) => count / sum(counts)));
    return { values, units, certainty: certainty / values, shares };
  },

  figure: ({ values, units, certainty, shares }, canvas) =>
    stackedBarChart(
      {
        title: TITLE,
        subtitle: `${counted(values, 'value')} of ${counted(units, 'unit')}. The likeliest state of each has a probability of ${certainty.toFixed(2)} on average.`,
        rows: KINDS,
        x: { title: 'Share of values', format: 'percent', domain: [0, 1] },
        panels: [
          {
            series: canvas.labels.states.map(({ name, color, index }) => ({
              label: name,
              color,
              values: shares.map((row) => row[index]),
            })),
          },
        ],
      },
      canvas,
    ),

  table: ({ values, units, shares }, { states }) => ({
    title: TITLE,
    columns: [{ label: 'State' }, ...KINDS.map((label) => ({ label, digits: 3 }))],
    rows: states.map(({ name, index }) => [name, ...shares.map((row) => row[index])]),
    note: `Shares of the ${counted(values, 'imputed value')} of ${counted(units, 'unit')}, and of all observed values, without weights.`,
  }),
};

export const imputedValues: Listing = {
  id: 'imputed-values',
  title: 'Imputed values',
  needsData: true,
  revealsUnits: true,
  applies: imputedGaps.applies,

  table(context) {
    const { states } = context.labels;
    const { periods } = panelOf(context);
    const impute = imputer(context);
    function* rows(): Generator<Cell[]> {
      for (const [unit, id] of context.run.ids.entries())
        for (const { period, chances } of impute(unit)) {
          const likeliest = greatest(states, ({ index }) => chances[index])!;
          yield [id, periods[period], likeliest.name, ...states.map(({ index }) => chances[index])];
        }
    }
    return {
      columns: [
        ...['id', 'period', 'likeliest state'].map((label) => ({ label })),
        ...states.map(({ name }) => ({ label: `probability of ${name}`, digits: 4 })),
      ],
      rows: { [Symbol.iterator]: rows },
    };
  },
};
