import { least } from 'd3-array';
import { format } from 'd3-format';
import { balloonChart, formatNumber, messageFigure, SIGN_COLORS, type Labels } from '../../figures';
import type { Cell, TableColumn } from '../../tables/table';
import { counted } from '../../text/wording';
import type { Listing, View, ViewContext } from '../view';
import { allMeasures, cellOf, clusterName, headed, isProfiles, membersAt } from './common';
import { Fitted } from './fitted';
import { placer, type Placement } from './residuals';

const LEAST_PROBABILITY = 0.5;
const MOST = { drawn: 20, listed: 200, remarks: 3 };
/** In standard deviations. */
const ODD = 2.5;

interface DeviantCase extends Placement {
  id: string;
  wave: string;
  set: number;
  probability: number;
  measures: string[];
  values: number[];
}

/** The likeliest first, each placed in its nearest cluster. */
function deviantCases(context: ViewContext, threshold: number): DeviantCase[] {
  const fitted = Fitted.of(context);
  const cases = fitted.panel.waves.flatMap((_, wave) => {
    const { stage, seen, clusters, set, name, probability, valuesOf } = membersAt(fitted, wave);
    const all = [...stage.means.keys()];
    const supported = all.filter((k) => !stage.means[k][0].priorOnly);
    const placers = (supported.length > 0 ? supported : all).map((k) => placer(stage, k));
    return seen
      .filter((unit) => probability(unit, clusters) >= threshold)
      .map((unit) => {
        const values = valuesOf(unit);
        const nearest = least(
          placers.map((place) => place(values)),
          ({ distance }) => distance,
        )!;
        return {
          ...nearest,
          id: context.run.ids[unit],
          wave: name,
          set,
          probability: probability(unit, clusters),
          measures: stage.measures,
          values,
        };
      });
  });
  return cases.sort((a, b) => b.probability - a.probability || b.distance - a.distance);
}

/** The values that are far out or, failing that, the one that goes least with the others. */
export function whatIsOdd({
  measures,
  alone,
  givenOthers,
}: Pick<DeviantCase, 'measures' | 'alone' | 'givenOthers'>): string {
  const farthest = (residuals: number[]): number[] =>
    [...residuals.keys()]
      .filter((j) => Math.abs(residuals[j]) >= ODD)
      .sort((a, b) => Math.abs(residuals[b]) - Math.abs(residuals[a]));
  const remark = (residuals: number[], j: number): string =>
    `${measures[j]} is ${Math.abs(residuals[j]).toFixed(1)} sd too ${residuals[j] > 0 ? 'high' : 'low'}`;
  const [far, [unfitting]] = [farthest(alone), farthest(givenOthers)];
  if (far.length > 0)
    return far
      .slice(0, MOST.remarks)
      .map((j) => remark(alone, j))
      .join('; ');
  return unfitting === undefined
    ? 'Somewhat off on several variables'
    : `${remark(givenOthers, unfitting)} for its other values`;
}

function caseTable(
  cases: DeviantCase[],
  measures: string[],
  byWave: boolean,
  labels: Labels,
): { columns: TableColumn[]; rows: Cell[][] } {
  return {
    columns: [
      ...headed('id', ...(byWave ? ['Wave'] : [])),
      { label: 'Probability', digits: 3 },
      ...headed(...measures, 'Nearest cluster'),
      { label: 'Distance', digits: 1 },
      ...headed('What is odd'),
    ],
    rows: cases.map((one) => [
      one.id,
      ...(byWave ? [one.wave] : []),
      one.probability,
      ...measures.map((measure) => cellOf(one.values[one.measures.indexOf(measure)])),
      clusterName(labels, one.set, one.cluster),
      one.distance,
      whatIsOdd(one),
    ]),
  };
}

const offer = {
  title: 'Deviant cases',
  needsData: true,
  revealsUnits: true,
  applies: (context: ViewContext) => isProfiles(context) && context.run.analysis.deviant !== undefined,
};

interface Deviants {
  cases: DeviantCase[];
  count: number;
  threshold: number;
  measures: string[];
  byWave: boolean;
}

const tally = ({ count, threshold }: Deviants, shown: number): string =>
  `${counted(count, 'case')} with a probability of ${threshold} or more of being deviant${count > shown ? `; the ${shown} likeliest are shown` : ''}`;

export const deviants: View<Deviants> = {
  ...offer,
  id: 'deviants',
  help: 'Each case against its nearest cluster. A large circle is a value far from that cluster: filled above, outlined below.',
  tab: 'members',
  rank: 8,
  listings: ['deviant-cases'],
  controls: () => [
    {
      key: 'percent',
      label: 'Least probability (%)',
      kind: 'number',
      initial: 100 * LEAST_PROBABILITY,
      min: 1,
      max: 100,
    },
  ],
  compute(context, { percent }) {
    const { stages, moves } = Fitted.of(context);
    const threshold = Number(percent) / 100;
    const cases = deviantCases(context, threshold);
    return {
      cases: cases.slice(0, MOST.listed),
      count: cases.length,
      threshold,
      measures: allMeasures(stages),
      byWave: moves.length > 0,
    };
  },
  figure(data, canvas) {
    const cases = data.cases.slice(0, MOST.drawn);
    if (cases.length === 0)
      return messageFigure(
        offer.title,
        `No case has a probability of ${data.threshold} or more of being deviant.`,
        canvas,
      );
    const balloon = (one: DeviantCase, measure: string) => {
      const j = one.measures.indexOf(measure);
      const [value, nearest] = [one.alone[j], clusterName(canvas.labels, one.set, one.cluster)];
      if (!Number.isFinite(value)) return null;
      const tip = `${one.id}: ${measure} is ${formatNumber(one.values[j])}, ${Math.abs(value).toFixed(1)} sd ${value < 0 ? 'below' : 'above'} ${nearest}`;
      return { value, tip, color: value < 0 ? SIGN_COLORS.negative : SIGN_COLORS.positive };
    };
    return balloonChart(
      {
        title: 'What is odd about the deviant cases',
        subtitle: "Standard deviations from the nearest cluster's mean",
        note: `${tally(data, MOST.drawn)}.`,
        rows: data.measures,
        columns: cases.map(({ id, wave }) => (wave ? `${id}, ${wave}` : id)),
        columnTitle: 'Case',
        panels: [{ cells: data.measures.map((measure) => cases.map((one) => balloon(one, measure))) }],
        format: format('.1f'),
      },
      canvas,
    );
  },
  table: (data, labels) => ({
    title: offer.title,
    ...caseTable(data.cases, data.measures, data.byWave, labels),
    note: `${tally(data, MOST.listed)}. The distance is Mahalanobis's, from the nearest cluster.`,
  }),
};

export const deviantListing: Listing = {
  ...offer,
  id: 'deviant-cases',
  table(context, { percent = 100 * LEAST_PROBABILITY }) {
    const { stages, moves } = Fitted.of(context);
    return caseTable(
      deviantCases(context, Number(percent) / 100),
      allMeasures(stages),
      moves.length > 0,
      context.labels,
    );
  },
};
