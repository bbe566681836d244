import { range } from 'd3-array';
import { clusterStyle, intervalChart } from '../../figures';
import type { Estimate } from '../../math/estimate';
import { REGIMES } from '../../models/series/terms';
import type { View } from '../view';
import { chosenIntervals, INTERVAL_CONTROL, isSwitching, modelOf } from './context';

interface Persistence {
  /** Clusters × regimes × `QUANTITIES`. */
  estimates: Estimate[][][];
  intervals: string;
}

const TITLE = 'Persistence of the regimes';
const QUANTITIES = ['Probability of staying', 'Expected duration, in periods', 'Long-run share of time'];
/** Keeps a duration finite where the probability of staying has rounded to 1. */
const LEAST_EXIT = 1e-12;

export const persistence: View<Persistence> = {
  id: 'persistence',
  title: TITLE,
  tab: 'clusters',
  rank: 5,
  help: 'How likely each regime is to go on for another period, and so how long it lasts on average.',
  live: true,
  applies: isSwitching,
  controls: () => [INTERVAL_CONTROL],
  compute: (context, options) => {
    const { posterior } = context;
    const { summarise, words } = chosenIntervals(options);
    const estimates = range(1, modelOf(context).clusters + 1).map((cluster) => {
      const staying = REGIMES.map((regime) =>
        posterior.draws(posterior.indexOf({ name: 'persistence', cluster, at: [regime] })),
      );
      const durations = staying.map((draws) => draws.map((stay) => 1 / Math.max(LEAST_EXIT, 1 - stay)));
      return durations.map((own, r) =>
        [staying[r], own, own.map((duration, i) => duration / (duration + durations[1 - r][i]))].map(
          summarise,
        ),
      );
    });
    return { estimates, intervals: words };
  },
  figure: ({ estimates, intervals }, canvas) => {
    const rows = canvas.labels.clusters.flatMap((label) =>
      REGIMES.map((regime, r) => ({ label, regime, own: estimates[label.index][r] })),
    );
    const styles = rows.map(({ label, regime }) => ({
      ...clusterStyle(label),
      variant: regime === 'low' ? 2 : 0,
    }));
    return intervalChart(
      {
        title: TITLE,
        subtitle: `Posterior means with ${intervals}`,
        rows: rows.map(({ label, regime }) => `${label.name}, ${regime}`),
        panels: QUANTITIES.map((title, q) => ({
          title,
          x: q === 1 ? { zero: true } : { domain: [0, 1] },
          series: [{ values: rows.map(({ own }) => own[q]), styles }],
        })),
      },
      canvas,
    );
  },
  table: ({ estimates, intervals }, { clusters }) => ({
    title: TITLE,
    columns: [
      { label: 'Cluster' },
      { label: 'Regime' },
      ...QUANTITIES.map((label, q) => ({ label, digits: q === 1 ? 1 : 3 })),
    ],
    rows: clusters.flatMap(({ name, index }) =>
      REGIMES.map((regime, r) => [name, regime, ...estimates[index][r]]),
    ),
    note: `The expected duration is 1 / (1 − probability of staying). Where intervals are shown, they are ${intervals}.`,
  }),
};
