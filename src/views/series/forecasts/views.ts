import { range } from 'd3-array';
import { periodAfter } from '../../../data/time/calendar';
import { FAN_QUANTILES, fanChart, type Fan, type Fans } from '../../../figures/series/fan';
import { mean, quantileOfSorted, variance } from '../../../math/estimate';
import type { Cell } from '../../../tables/table';
import { assignedClusters, columnsOf } from '../../shared/assignment';
import type { Control, Listing, Options, View, ViewContext } from '../../view';
import { clusterName, isSeries, modelOf, seriesOf } from '../context';
import { typicalMembersOf } from '../mean-paths';
import { drawUnits, fittedOf } from '../units/draws';
import { forecastUnit } from './simulate';

const MOST_PANELS = 24;
/** A fan chart shows the past for this many horizons, or periods if that is more. */
const PAST = { horizons: 6, periods: 30 };

const HORIZON = {
  kind: 'number',
  key: 'horizon',
  label: 'Periods ahead',
  initial: 4,
  min: 1,
  max: 60,
} satisfies Control;

const horizonOf = ({ horizon = HORIZON.initial }: Options): number =>
  Math.max(HORIZON.min, Math.min(HORIZON.max, Math.round(Number(horizon))));

/** Also past the calendar's end. */
function periodLabel(context: ViewContext, period: number): string {
  const { panel } = modelOf(context);
  return (
    panel.periods[period] ??
    periodAfter(panel, context.run.coding.calendar, period + 1 - panel.periods.length)
  );
}

function summarise(draws: Float64Array): Fan['steps'][number] {
  draws.sort();
  return {
    mean: mean(draws),
    sd: Math.sqrt(variance(draws)),
    quantiles: FAN_QUANTILES.map((share) => quantileOfSorted(draws, share)),
  };
}

function fansOf(context: ViewContext, units: number[], horizon: number, notes: string[] = []): Fans {
  const { run, fit } = context;
  const { panel } = modelOf(context);
  const clusterOf = assignedClusters(fit);
  const obstacles = new Map<string, string[]>();
  const fans = Array.from(drawUnits(fittedOf(context, units.length), units), (drawn): Fan => {
    const { unit } = drawn;
    const [id, cluster] = [run.ids[unit], clusterOf[unit]];
    const { origin, steps, obstacle } = forecastUnit(drawn, horizon);
    if (obstacle) obstacles.set(obstacle, [...(obstacles.get(obstacle) ?? []), id]);
    const values = seriesOf(panel, unit).values.slice(-Math.max(PAST.periods, PAST.horizons * horizon));
    const probability = fit.probabilities[0][unit * columnsOf(fit) + cluster];
    return {
      unit,
      id,
      cluster,
      probability,
      past: { start: origin + 1 - values.length, values },
      steps: steps.map(summarise),
    };
  });
  for (const [obstacle, ids] of obstacles)
    notes.push(`The forecast stops short for ${ids.join(', ')}: ${obstacle}.`);
  if (obstacles.size > 0 && panel.regressors.length > 0)
    notes.push('To go further, add rows that have the regressors and an empty outcome.');
  const periods = range(panel.periods.length + horizon).map((period) => periodLabel(context, period));
  return { outcome: panel.outcome, periods, fans, note: notes.join(' ') || undefined };
}

/** An id may itself hold commas, so at each point the longest run of pieces that is an id is taken. */
function findUnits(typed: string, ids: string[]): { units: number[]; unknown: string[] } {
  const unitOf = new Map(ids.map((id, unit) => [id, unit]));
  const pieces = typed.split(',');
  const found = { units: [] as number[], unknown: [] as string[] };
  for (let from = 0; from < pieces.length;) {
    const idUpTo = (end: number): string => pieces.slice(from, end).join(',').trim();
    const end = range(pieces.length, from, -1).find((to) => unitOf.has(idUpTo(to)));
    if (end) found.units.push(unitOf.get(idUpTo(end))!);
    else if (pieces[from].trim()) found.unknown.push(pieces[from].trim());
    from = end ?? from + 1;
  }
  return found;
}

const FANS = {
  needsData: true,
  revealsUnits: true,
  applies: isSeries,
  figure: fanChart,
  table: ({ outcome, periods, fans, note }) => ({
    title: `Forecasts of ${outcome}`,
    columns: ['Unit', 'Period', 'Mean', 'SD', ...FAN_QUANTILES.map((share) => `${100 * share}%`)].map(
      (label) => ({ label }),
    ),
    rows: fans.flatMap(({ id, past, steps }) =>
      steps.map((step, h) => [
        id,
        periods[past.start + past.values.length + h],
        step.mean,
        step.sd,
        ...step.quantiles,
      ]),
    ),
    note,
  }),
} satisfies Partial<View<Fans>>;

export const forecasts: View<Fans> = {
  ...FANS,
  id: 'forecasts',
  title: 'Forecasts',
  tab: 'members',
  rank: 8,
  help: 'Typical members, or the units that you name. The bands take in the doubt about cluster and coefficients, and new shocks.',
  listings: ['all-forecasts'],
  controls: () => [HORIZON, { kind: 'text', key: 'ids', label: 'Ids, with commas between', initial: '' }],
  compute: (context, options) => {
    const { units, unknown } = findUnits(String(options.ids), context.run.ids);
    const notes = unknown.map((id) => `No unit has the id "${id}".`);
    if (units.length > MOST_PANELS) notes.push(`The first ${MOST_PANELS} units are shown.`);
    const each = Math.max(1, Math.min(3, Math.floor(9 / columnsOf(context.fit))));
    const shown =
      units.length + unknown.length > 0
        ? units.slice(0, MOST_PANELS)
        : typicalMembersOf(context, each).flat();
    return fansOf(context, shown, horizonOf(options), notes);
  },
};

export const ownForecast: View<Fans> = {
  ...FANS,
  id: 'own-forecast',
  title: 'Its series and forecast',
  tab: 'unit',
  rank: 1,
  help: "The unit's latest values, and where it may go from there.",
  controls: () => [HORIZON],
  compute: (context, options) => fansOf(context, [Number(options.unit ?? 0)], horizonOf(options)),
};

const COLUMNS = [
  'id',
  'cluster',
  'period',
  'step',
  'mean',
  'sd',
  'q025',
  'q10',
  'q25',
  'q50',
  'q75',
  'q90',
  'q975',
  'note',
];

export const forecastListing: Listing = {
  id: 'all-forecasts',
  title: "Every unit's forecast",
  needsData: true,
  revealsUnits: true,
  applies: isSeries,
  table: (context, options) => {
    const fitted = fittedOf(context, context.run.ids.length);
    const clusterOf = assignedClusters(context.fit);
    function* rows(): Generator<Cell[]> {
      for (const drawn of drawUnits(fitted, range(clusterOf.length))) {
        const { origin, steps, obstacle } = forecastUnit(drawn, horizonOf(options));
        const who = [context.run.ids[drawn.unit], clusterName(context.labels, clusterOf[drawn.unit])];
        const when = (h: number): Cell[] => [...who, periodLabel(context, origin + h + 1), h + 1];
        for (const [h, step] of steps.map(summarise).entries())
          yield [...when(h), step.mean, step.sd, ...step.quantiles, null];
        if (obstacle)
          yield [
            ...when(steps.length),
            null,
            null,
            ...FAN_QUANTILES.map(() => null),
            `No forecast: ${obstacle}.`,
          ];
      }
    }
    return { columns: COLUMNS.map((label) => ({ label })), rows: { [Symbol.iterator]: rows } };
  },
};
