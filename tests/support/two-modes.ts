import { panelOf as statesOf } from '../families/categorical/panels';
import { panelOf as profilesOf } from '../families/profiles/panels';

/** Three kinds and two clusters, so that two kinds must share one. No sweep moves a whole kind. */
export const SERIES = [
  ...Array(4).fill('aabbccaaccbb'.repeat(3)),
  ...Array(3).fill('abc'.repeat(11).slice(0, 32)),
  ...Array(3).fill('acb'.repeat(10)),
];
export const CATEGORICAL = {
  panel: statesOf(SERIES),
  analysis: { model: 'markov', clusters: 2, prior: { size: 4, stay: 2, move: 1 } },
};

export const VALUES = [-5.1, -5, -4.9, -5.05, -4.95, -0.1, 0, 0.1, 5.9, 6, 6.1, 6.05];
export const GAUSSIAN = {
  panel: profilesOf(VALUES.map((value) => [value])),
  analysis: {
    model: 'gaussian',
    clusters: 2,
    prior: { size: 4, center: 0, centerWeight: 0.001, df: 3, scale: 0.05 },
  },
};

/** The categorical panel as a file. */
export const CSV = ['id,career', ...SERIES.map((text, unit) => `u${unit + 1},${[...text].join('-')}`)].join(
  '\n',
);
