import type { StatePanel } from '../../../src/data/panel';
import { INTERCEPT } from '../../../src/models/membership/logit/design';
import type { Warm } from '../../bench';
import { listOf } from '../../simulate';
import { diagonal, rowsOf } from '../r';
import { meanOf, startingClusters, type JagsJob } from './job';

const TRANSITIONS = `
  for (r in 1:length(unit)) { counts[r, ] ~ dmulti(transition[cluster[unit[r]], from[r], ], total[r]) }
  for (k in 1:K) { for (j in 1:S) { transition[k, j, 1:S] ~ ddirch(prior[j, ]) } }`;

const SIZES = `
  for (i in 1:N) { cluster[i] ~ dcat(size) }
  size ~ ddirch(sizePrior)`;

// Contrasts against the first cluster mix better than the unidentified coefficients, under the same prior.
const LOGIT = `
  for (i in 1:N) { cluster[i] ~ dcat(odds[row[i], ]) }
  for (r in 1:R) { odds[r, 1] <- 1; for (k in 2:K) { odds[r, k] <- exp(inprod(x[r, ], beta[k - 1, ])) } }
  for (j in 1:P) { common[j] ~ dnorm(0, 2 / v); for (k in 2:K) { beta[k - 1, j] ~ dnorm(common[j], 2 / v) } }`;

/** A multinomial for each row of each unit's table of transitions that is not empty. */
function countData({ units, states, offsets, values }: StatePanel): Record<string, unknown> {
  const rows = listOf(units, (unit) => {
    const table = diagonal(states.length, 0);
    for (let at = offsets[unit] + 1; at < offsets[unit + 1]; at++)
      if (values[at - 1] >= 0 && values[at] >= 0) table[values[at - 1]][values[at]]++;
    return table.map((counts, j) => ({
      counts,
      unit: unit + 1,
      from: j + 1,
      total: counts.reduce((a, b) => a + b),
    }));
  })
    .flat()
    .filter(({ total }) => total > 0);
  return Object.fromEntries(
    (['counts', 'unit', 'from', 'total'] as const).map((key) => [key, rows.map((row) => row[key])]),
  );
}

export function markovJob(warm: Warm): JagsJob {
  const panel = warm.problem.panel as StatePanel;
  const { states, covariates } = panel;
  const { prior } = warm.problem.analysis;
  const K = warm.problem.clusters as number;
  const terms = [INTERCEPT, ...(covariates?.terms ?? []).map(({ name }) => name)];
  const x = covariates && rowsOf(covariates.rows, terms.length - 1).map((row) => [1, ...row]);
  const membership = x
    ? {
        x,
        R: x.length,
        P: terms.length,
        row: covariates.rowOfUnit.map((row) => row + 1),
        v: prior.logitVariance,
      }
    : { sizePrior: listOf(K, () => prior.size) };
  const transition = listOf(K, (k) =>
    states.map((from) =>
      states.map((to) => meanOf(warm, { name: 'transition', cluster: k + 1, at: [from, to] })),
    ),
  );
  const beta =
    x &&
    listOf(K - 1, (k) => terms.map((term) => meanOf(warm, { name: 'logit', cluster: k + 2, at: [term] })));
  return {
    model: `model {${TRANSITIONS}${x ? LOGIT : SIZES}\n}`,
    data: {
      ...countData(panel),
      ...membership,
      N: panel.units,
      K,
      S: states.length,
      prior: diagonal(states.length, prior.stay!, prior.move),
    },
    inits: { cluster: startingClusters(warm), transition, ...(beta && { beta }) },
    nodeOf({ name, cluster, at = [] }) {
      if (name === 'logit') return `beta[${cluster! - 1},${terms.indexOf(at[0]) + 1}]`;
      return `${name}[${[cluster, ...at.map((state) => states.indexOf(state) + 1)]}]`;
    },
  };
}
