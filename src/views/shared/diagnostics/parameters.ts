import type { ParameterName, ParameterSummary } from '../../../analysis/result';
import { statesOf } from '../../../data/panel';
import type { Labels } from '../../../figures';
import { choice } from '../../controls';
import { inWords, parameterName } from '../../names';
import { decimals, namesOf } from '../../tables';
import type { View } from '../../view';

const ALL = '(all)';

/** Those of the clusters that are shown, by kind and wave, and then in the order of the labels. */
function inLabelOrder<P extends ParameterName>(parameters: P[], labels: Labels): P[] {
  const names = [...new Set(namesOf(parameters))];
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

  controls({ fit }) {
    const kinds = [...new Set(namesOf(fit.parameters))].map((name) => [name, inWords(name)]);
    return [choice('kind', 'Kind', [[ALL, 'All'], ...kinds])];
  },

  compute: (context, { kind }) => ({
    shown: context.fit.parameters.filter(({ name }) => kind === ALL || name === kind),
    states: statesOf(context.panel),
  }),

  table: ({ shown, states }, labels) => ({
    columns: [
      'Parameter',
      'Estimate',
      ...decimals(4, 'Monte Carlo error'),
      ...decimals(3, 'R-hat'),
      ...decimals(0, 'Bulk ESS', 'Tail ESS'),
    ],
    rows: inLabelOrder(shown, labels).map((one) => [
      parameterName(one, labels, states),
      one,
      one.mcse,
      one.rhat,
      one.essBulk,
      one.essTail,
    ]),
    note: 'Diagnostics follow Vehtari et al. (2021). A constant has none.',
  }),
};
