import { groups, range } from 'd3-array';
import type { ParameterName, ParameterSummary } from '../../../analysis/result';
import { capitalised } from '../../../text/wording';
import { namesOf } from '../../../views/tables';
import { termInWords } from '../words';
import type { TrajectoryView } from './common';

/** A row for each of these parameters, from the terms or values that it is about. */
const ROWS: Record<string, (at: string[]) => string> = {
  coefficient: ([term]) => capitalised(termInWords(term)),
  pooled: ([term]) => capitalised(termInWords(term)),
  threshold: ([value]) => `Threshold below ${value}`,
  variance: () => 'Error variance',
  dispersion: () => 'Dispersion',
  extraZeros: () => 'Share of extra zeros',
  covariance: ([first, second]) =>
    first === second
      ? `Variance of the own ${termInWords(first)}`
      : `Covariance of the own ${termInWords(first)} and ${termInWords(second)}`,
};

const SCALES = { identity: "the outcome's own scale", log: 'the log scale', logit: 'the scale of log odds' };

interface Data {
  /** The last cell of each row holds what all clusters share. */
  rows: { name: string; cells: (ParameterSummary | null)[] }[];
  note: string;
}

export const coefficients: TrajectoryView<Data> = {
  id: 'curve-coefficients',
  title: 'Coefficients',
  tab: 'clusters',
  rank: 20,
  help: 'The numbers behind the curves, for a paper. The curves themselves are easier to read.',
  live: true,
  compute({ fit, model }) {
    const specs = model.outcomes.map(({ spec }) => spec);
    const prefix = specs[0].at.length;
    const nameOf = ({ name, at = [] }: ParameterName): string => [...at.slice(0, prefix), ROWS[name](at.slice(prefix))].join(': ');
    const own = fit.parameters.filter(({ name }) => name in ROWS);
    const rows = groups(own, ({ name, at }) => JSON.stringify([name, at])).map(([, alike]) => ({
      name: nameOf(alike[0]),
      cells: [...range(1, model.clusters + 1), undefined].map((k) => alike.find(({ cluster }) => cluster === k) ?? null),
    }));
    const scales = specs.map(({ name, distribution, values }) => {
      const link = values.length > 0 ? 'logit' : 'log';
      return `The coefficients of ${name} are on ${SCALES[distribution === 'normal' ? 'identity' : link]}.`;
    });
    return { rows, note: ['The level is the value at time 0, with any columns at 0.', ...scales].join(' ') };
  },
  table({ rows, note }, { clusters }) {
    const hasShared = rows.some(({ cells }) => cells.at(-1));
    return {
      columns: ['Term', ...namesOf(clusters), ...(hasShared ? ['All clusters'] : [])],
      rows: rows.map(({ name, cells }) => [name, ...clusters.map(({ index }) => cells[index]), ...(hasShared ? cells.slice(-1) : [])]),
      note,
    };
  },
};
