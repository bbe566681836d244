import type { ParameterName, ParameterSummary } from '../../../analysis/result';
import type { Labels } from '../../../figures';
import { inWords, parameterName } from '../../names';
import type { View } from '../../view';
import { estimateCell } from '../cells';
import { LOG_LIKELIHOOD, quantityOf } from './quantities';

const ALL = '(all)';

/** Those of the clusters that are shown, by kind and wave, and then in the order of the labels. */
function inLabelOrder<P extends ParameterName>(parameters: P[], labels: Labels): P[] {
  const names = [...new Set(parameters.map(({ name }) => name))];
  const place = ({ cluster, wave = 1 }: P): number =>
    cluster === undefined ? 0 : labels.clusterSets[wave - 1].findIndex(({ index }) => index === cluster - 1);
  return parameters
    .filter((parameter) => place(parameter) >= 0)
    .sort(
      (a, b) =>
        names.indexOf(a.name) - names.indexOf(b.name) || (a.wave ?? 0) - (b.wave ?? 0) || place(a) - place(b),
    );
}

export const parameters: View<{ shown: ParameterSummary[]; states: string[] }> = {
  id: 'parameters',
  title: 'All parameters',
  tab: 'diagnostics',
  rank: 120,
  help: 'R-hat should be below 1.01, and both effective sample sizes (ESS) above 400.',
  listings: ['draws'],
  applies: () => true,

  controls({ fit }) {
    const kinds = [...new Set(fit.parameters.map(({ name }) => name))].map((name) => ({
      value: name,
      label: inWords(name),
    }));
    return [
      {
        kind: 'choice',
        key: 'kind',
        label: 'Kind',
        initial: ALL,
        options: [{ value: ALL, label: 'All' }, ...kinds],
      },
    ];
  },

  compute: (context, { kind }) => ({
    shown: context.fit.parameters.filter(({ name }) => kind === ALL || name === kind),
    states: quantityOf(context, LOG_LIKELIHOOD).states,
  }),

  table: ({ shown, states }, labels) => ({
    title: 'All parameters',
    columns: [
      { label: 'Parameter' },
      { label: 'Estimate' },
      { label: 'Monte Carlo error', digits: 4 },
      { label: 'R-hat', digits: 3 },
      { label: 'Bulk ESS', digits: 0 },
      { label: 'Tail ESS', digits: 0 },
    ],
    rows: inLabelOrder(shown, labels).map((one) => [
      parameterName(one, labels, states),
      estimateCell(one),
      one.mcse,
      one.rhat,
      one.essBulk,
      one.essTail,
    ]),
    note: 'Diagnostics follow Vehtari et al. (2021). A constant has none.',
  }),
};
