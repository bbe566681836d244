import type { CurvePanel } from '../../../src/data/panel';
import type { Warm } from '../../bench';
import { listOf } from '../../simulate';
import { meanOf, startingClusters, type JagsJob } from './job';

const LIKELIHOODS = new Map([
  ['normal', 'dnorm(eta[v], precision[z[unit[v]]])'],
  ['poisson', 'dpois(exp(eta[v]))'],
  ['binary', 'dbern(ilogit(eta[v]))'],
]);

/** One row a visit, with its unit from 1. */
export function visitsOf({
  units,
  offsets,
  times,
  outcomes,
}: CurvePanel): Record<'unit' | 'time' | 'y', number[]> {
  const unit = listOf(units, (i) => listOf(offsets[i + 1] - offsets[i], () => i + 1)).flat();
  return { unit, time: [...times], y: [...outcomes[0].values] };
}

/** Polynomials without own terms, and for normal outcomes a variance for each cluster. */
export function trajectoryJob(warm: Warm): JagsJob {
  const { analysis, panel, clusters } = warm.problem;
  const { unit, time, y } = visitsOf(panel as CurvePanel);
  const { size, coefficientSd, varianceShape, varianceScale } = analysis.prior;
  const terms = analysis.terms!.cluster!;
  const count = Number(clusters);
  const isNormal = analysis.distribution === 'normal';
  const variances = `precision[k] ~ dgamma(${varianceShape}, ${varianceScale}); variance[k] <- 1 / precision[k]`;
  const model = `model {
    for (v in 1:length(y)) {
      eta[v] <- inprod(coefficient[z[unit[v]], ], x[v, ])
      y[v] ~ ${LIKELIHOODS.get(String(analysis.distribution))}
    }
    for (i in 1:${panel.units}) { z[i] ~ dcat(size) }
    size ~ ddirch(rep(${size}, ${count}))
    for (k in 1:${count}) {
      for (j in 1:${terms.length}) { coefficient[k, j] ~ dnorm(0, ${coefficientSd! ** -2}) }
      ${isNormal ? variances : ''}
    }
  }`;
  const coefficient = listOf(count, (k) =>
    terms.map((term) => meanOf(warm, { name: 'coefficient', cluster: k + 1, at: [term] })),
  );
  return {
    model,
    data: { unit, y, x: time.map((own) => terms.map((_, power) => own ** power)) },
    inits: { z: startingClusters(warm), coefficient },
    nodeOf: ({ name, cluster, at }) => `${name}[${[cluster, ...(at ? [terms.indexOf(at[0]) + 1] : [])]}]`,
  };
}
