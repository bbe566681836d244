import { MISSING_STATE } from '../../../data/panel';
import { formatProbability, plotChart, type Mark } from '../../../figures';
import { panelOf, seriesOf, timeTitle } from '../../sequences/panel';
import type { View } from '../../view';
import { isCategorical } from '../chains';
import { imputer, type ImputedValue } from '../imputed';

interface UnitSeries {
  id: string;
  time: string;
  /** Its own, from its first period on; `imputed` counts them alike. */
  periods: string[];
  values: number[];
  imputed: ImputedValue[];
}

const RADIUS = 4.5;
/** With more periods than this, points shrink so as not to touch. */
const ROOMY_PERIODS = 60;
const LEAST_CHANCE_DRAWN = 0.02;

export const unitSeries: View<UnitSeries> = {
  id: 'unit-series',
  title: 'Its series',
  tab: 'unit',
  rank: 1,
  needsData: true,
  revealsUnits: true,
  help: "The unit's state in each period. A break in the line is a gap.",
  applies: isCategorical,

  compute(context, options) {
    const unit = Number(options.unit ?? 0);
    const panel = panelOf(context);
    const { start, values } = seriesOf(panel, unit);
    return {
      id: context.run.ids[unit],
      time: timeTitle(context),
      periods: panel.periods.slice(start, start + values.length),
      values: [...values],
      imputed: imputer(context)(unit).map(({ period, chances }) => ({ period: period - start, chances })),
    };
  },

  figure({ id, time, periods, values, imputed }, canvas) {
    const { states } = canvas.labels;
    const radius = RADIUS * Math.max(0.4, Math.min(1, ROOMY_PERIODS / values.length));
    const levels = values.map((state) => states.findIndex(({ index }) => index === state));
    const points = states.flatMap(({ name, color, index }, level): Mark[] => {
      const seen = [...values.keys()].filter((t) => values[t] === index);
      const likely = imputed.filter(({ chances }) => chances[index] >= LEAST_CHANCE_DRAWN);
      return [
        {
          kind: 'points',
          color,
          radius,
          x: seen,
          y: seen.map(() => level),
          tips: seen.map((t) => `${periods[t]}: ${name}`),
        },
        {
          kind: 'points',
          hollow: true,
          x: likely.map(({ period }) => period),
          y: likely.map(() => level),
          radius: likely.map(({ chances }) => radius * Math.sqrt(chances[index])),
          tips: likely.map(
            ({ period, chances }) =>
              `${periods[period]}: ${name} with probability ${formatProbability(chances[index])}`,
          ),
        },
      ];
    });
    const line: Mark = {
      kind: 'line',
      y: levels.map((level) => (level < 0 ? NaN : level)),
      color: canvas.theme.mutedText,
      width: 1.2,
    };
    return plotChart(
      {
        title: `Unit ${id}`,
        note:
          imputed.length > 0 ? 'Open circles are imputed values; their area is the probability.' : undefined,
        x: { title: time, periods, domain: [-0.5, periods.length - 0.5] },
        y: { title: 'State', categories: states.map(({ name }) => name) },
        height: Math.max(7, 1.4 * states.length),
        panels: [{ marks: [line, ...points] }],
      },
      canvas,
    );
  },

  table: ({ id, time, periods, values }, { states }) => ({
    title: `Unit ${id}`,
    columns: [{ label: time }, { label: 'State' }],
    rows: values.map((state, t) => [
      periods[t],
      state === MISSING_STATE ? null : (states.find(({ index }) => index === state)?.name ?? null),
    ]),
  }),
};
