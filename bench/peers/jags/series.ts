import type { SeriesPanel } from '../../../src/data/panel';
import { mean } from '../../../src/math/estimate';
import { cholesky } from '../../../src/math/linear-algebra';
import type { Warm } from '../../bench';
import { listOf } from '../../simulate';
import { diagonal } from '../r';
import { meanOf, startingClusters, type JagsJob } from './job';

const SHARED = `
  for (i in 1:N) {
    cluster[i] ~ dcat(size)
    weight[i] ~ dgamma(nu / 2, nu / 2)
    precision[i] <- tau * weight[i]
  }
  size ~ ddirch(sizePrior)
  tau ~ dgamma(shape, rate)
  variance <- 1 / tau`;

/** A unit's series is reduced to P normal observations and a sum of squares, with the same likelihood. */
const reduced = (fit: string): string => `
  for (i in 1:N) {
    for (r in 1:P) { z[i, r] ~ dnorm(${fit}, precision[i]) }
    squares[i] ~ dgamma(freedom[i] / 2, precision[i] / 2)
  }`;

const REGRESSION = `${reduced('root[i, r, 1] * coefficient[cluster[i]] + inprod(root[i, r, 2:P], pooled)')}
  for (k in 1:K) { coefficient[k] ~ dnorm(0, sd ^ -2) }
  for (j in 2:P) { pooled[j - 1] ~ dnorm(0, sd ^ -2) }`;

/**
 * A unit's random effects are integrated out, since a cluster that is drawn given them hardly ever changes. JAGS then
 * has no sampler for a Wishart matrix, so it is built from its Bartlett decomposition.
 */
const RANDOM_EFFECTS = `
  for (i in 1:N) {
    spread[i, 1:P, 1:P] <- root[i, , ] %*% covariance[cluster[i], , ] %*% t(root[i, , ]) + identity / precision[i]
    z[i, 1:P] ~ dmnorm.vcov(root[i, , ] %*% coefficient[cluster[i], ], spread[i, , ])
    squares[i] ~ dgamma(freedom[i] / 2, precision[i] / 2)
  }
  for (k in 1:K) {
    for (j in 1:P) {
      coefficient[k, j] ~ dnorm(0, sd ^ -2)
      pivot[k, j] ~ dchisqr(df - j + 1)
      bartlett[k, j, j] <- sqrt(pivot[k, j])
      for (l in 1:(j - 1)) {
        bartlett[k, j, l] ~ dnorm(0, 1)
        bartlett[k, l, j] <- 0
      }
    }
    covariance[k, 1:P, 1:P] <- scaleRoot %*% inverse(bartlett[k, , ] %*% t(bartlett[k, , ])) %*% t(scaleRoot)
  }`;

const SWITCHING = `
  for (k in 1:K) {
    regime[k, 1] ~ dcat(c(1, 1))
    for (t in 2:T) { regime[k, t] ~ dcat(chain[k, regime[k, t - 1], ]) }
    for (t in 1:T) { for (j in 1:2) { now[k, t, j] <- coefficient[k, regime[k, t], j] } }
    for (s in 1:2) {
      chain[k, s, 1:2] ~ ddirch(chainPrior[s, ])
      persistence[k, s] <- chain[k, s, s]
      for (j in 1:2) { coefficient[k, s, j] ~ dnorm(0, sd ^ -2) }
    }
  }
  for (i in 1:N) { for (t in 1:T) {
    y[i, t] ~ dnorm(now[cluster[i], t, 1] + now[cluster[i], t, 2] * last[i, t], precision[i])
  } }`;

/** A unit's complete rows: its terms, and then the outcome. */
function rowsOfUnit({ offsets, values, regressors }: SeriesPanel, terms: string[], unit: number): number[][] {
  const valueOf = (term: string, at: number): number =>
    term === '(intercept)'
      ? 1
      : term === 'lag1'
        ? values[at - 1]
        : regressors.find(({ name }) => name === term)!.values[at];
  return listOf(offsets[unit + 1] - offsets[unit] - 1, (t) => offsets[unit] + 1 + t)
    .map((at) => [...terms.map((term) => valueOf(term, at)), values[at]])
    .filter((row) => row.every(Number.isFinite));
}

function reducedData(units: number[][][]): Record<string, unknown> {
  const size = units[0][0].length;
  const P = size - 1;
  const roots = units.map((rows) => {
    const products = new Float64Array(size * size).map((_, at) =>
      rows.reduce((sum, row) => sum + row[Math.floor(at / size)] * row[at % size], 0),
    );
    cholesky(products, size, products);
    return products;
  });
  return {
    P,
    root: roots.map((lower) => listOf(P, (r) => listOf(P, (j) => lower[j * size + r]))),
    z: roots.map((lower) => lower.subarray(P * size, P * size + P)),
    squares: roots.map((lower) => lower[size * size - 1] ** 2),
    freedom: units.map((rows) => rows.length - P),
  };
}

interface Series extends Omit<JagsJob, 'nodeOf' | 'model'> {
  terms: string[];
  units: number[][][];
  K: number;
}

function seriesOf(warm: Warm): Series {
  const { analysis, panel } = warm.problem;
  const { size, varianceShape: shape, varianceScale: rate } = analysis.prior;
  const K = warm.problem.clusters as number;
  const terms = [...analysis.terms!.cluster!, ...analysis.terms!.pooled!];
  return {
    terms,
    K,
    units: listOf(panel.units, (unit) => rowsOfUnit(panel as SeriesPanel, terms, unit)),
    data: { N: panel.units, K, nu: analysis.studentDf, sizePrior: listOf(K, () => size), shape, rate },
    inits: { cluster: startingClusters(warm), tau: 1 / meanOf(warm, { name: 'variance' }) },
  };
}

const node = (name: string, ...indices: (number | undefined)[]): string =>
  indices[0] === undefined ? name : `${name}[${indices}]`;

/** For one term of the cluster's own, and the others pooled. */
export function regressionJob(warm: Warm): JagsJob {
  const { terms, units, K, data, inits } = seriesOf(warm);
  const coefficient = listOf(K, (k) => meanOf(warm, { name: 'coefficient', cluster: k + 1 }));
  return {
    model: `model {${SHARED}${REGRESSION}\n}`,
    data: { ...data, ...reducedData(units), sd: warm.problem.analysis.prior.coefficientSd },
    inits: { ...inits, coefficient },
    nodeOf: ({ name, cluster, at }) =>
      node(name, name === 'pooled' && terms.length > 2 ? terms.indexOf(at![0]) : cluster),
  };
}

export function randomEffectsJob(warm: Warm): JagsJob {
  const { terms, units, K, data, inits } = seriesOf(warm);
  const { coefficientSd, scale, df } = warm.problem.analysis.prior;
  const coefficient = listOf(K, (k) =>
    terms.map((term) => meanOf(warm, { name: 'coefficient', cluster: k + 1, at: [term] })),
  );
  const P = terms.length;
  const lower = Float64Array.from((typeof scale === 'number' ? diagonal(P, scale) : scale!).flat());
  cholesky(lower, P, lower);
  const scaleRoot = listOf(P, (i) => listOf(P, (j) => (j <= i ? lower[i * P + j] : 0)));
  const prior = { df, sd: coefficientSd, scaleRoot, identity: diagonal(P, 1) };
  return {
    model: `model {${SHARED}${RANDOM_EFFECTS}\n}`,
    data: { ...data, ...reducedData(units), ...prior },
    inits: { ...inits, coefficient },
    nodeOf: ({ name, cluster, at = [] }) => node(name, cluster, ...at.map((term) => terms.indexOf(term) + 1)),
  };
}

/** For an intercept and one lag on a balanced panel. From a good start the regimes keep their order. */
export function switchingJob(warm: Warm): JagsJob {
  const { terms, units, K, data, inits } = seriesOf(warm);
  const { coefficientSd: sd, stay, move } = warm.problem.analysis.prior;
  const regimes = ['low', 'high'];
  const [last, y] = [1, 2].map((j) => units.map((rows) => rows.map((row) => row[j])));
  const coefficient = listOf(K, (k) =>
    regimes.map((regime) =>
      terms.map((term) => meanOf(warm, { name: 'coefficient', cluster: k + 1, at: [term, regime] })),
    ),
  );
  const clusterOf = startingClusters(warm);
  const regime = coefficient.map(([low, high], k) =>
    y[0].map((_, t) =>
      mean(y.filter((_, i) => clusterOf[i] === k + 1).map((own) => own[t])) > (low[0] + high[0]) / 2 ? 2 : 1,
    ),
  );
  return {
    model: `model {${SHARED}${SWITCHING}\n}`,
    data: { ...data, y, last, T: y[0].length, sd, chainPrior: diagonal(2, stay!, move) },
    inits: { ...inits, coefficient, regime },
    nodeOf: ({ name, cluster, at = [] }) =>
      node(name, cluster, ...at.toReversed().map((part, i) => (i === 0 ? regimes : terms).indexOf(part) + 1)),
  };
}
