import { clusterHead, intervalChart, NEUTRAL_COLOR } from '../../figures';
import type { View } from '../view';
import { isCategorical, noted, stratumControls, titled } from './chains';
import { futuresOf, withMembers, type Futures } from './futures';

const METHOD =
  "The steady state is the long-run share of time in each state, from the members' first states. It may lie far beyond the periods that were observed.";

export const steadyStates: View<Futures> = {
  tab: 'clusters',
  needsData: true,
  applies: isCategorical,
  id: 'steady-states',
  title: 'Steady states',
  rank: 102,
  help: 'Where each cluster would settle if its transitions held for ever, beside where its members were seen.',
  controls: stratumControls,
  compute: futuresOf,

  figure(data, canvas) {
    const { states } = canvas.labels;
    const panels = withMembers(data, canvas.labels).map(({ cluster, future: { steady, overall } }) => ({
      ...clusterHead(cluster),
      series: [
        { label: 'Steady state', color: cluster.color, values: states.map(({ index }) => steady[index]) },
        {
          label: 'Observed',
          color: NEUTRAL_COLOR,
          hollow: true,
          variant: 1,
          values: states.map(({ index }) => overall[index]),
        },
      ],
    }));
    return intervalChart(
      {
        title: titled('Steady states', data),
        legend: [
          { label: 'Steady state, with 95% interval', shape: 'point' },
          {
            label: 'Observed over all periods',
            shape: 'point',
            color: NEUTRAL_COLOR,
            hollow: true,
            variant: 1,
          },
        ],
        note: noted(METHOD, data),
        rows: states.map(({ name }) => name),
        x: { title: 'Share of time', format: 'percent', zero: true },
        panels,
      },
      canvas,
    );
  },

  table: (data, labels) => ({
    title: titled('Steady states', data),
    columns: [
      { label: 'Cluster' },
      { label: 'State' },
      { label: 'Steady state', digits: 3 },
      { label: 'Observed', digits: 3 },
    ],
    rows: withMembers(data, labels).flatMap(({ cluster, future }) =>
      labels.states.map(({ name, index }) => [
        cluster.name,
        name,
        future.steady[index],
        future.overall[index],
      ]),
    ),
    note: noted(METHOD, data),
  }),
};
