import { cumsum, sum } from 'd3-array';
import type { CurvePanel } from '../../../src/data/panel';
import type { Warm } from '../../bench';
import { listOf } from '../../simulate';
import { meanOf, startingClusters, type JagsJob } from './job';

/** Above any unit's log likelihood without its constants, so that the rate of the zeros trick is positive. */
const CEILING = 1e5;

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

type Likelihood = Pick<JagsJob, 'model' | 'data'>;

const powersOf = (times: ArrayLike<number>, terms: number): number[][] =>
  Array.from(times, (time) => listOf(terms, (power) => time ** power));

function byVisit(panel: CurvePanel, terms: number, isNormal: boolean): Likelihood {
  const { unit, time, y } = visitsOf(panel);
  const model = `for (v in 1:length(y)) {
    eta[v] <- inprod(coefficient[z[unit[v]], ], x[v, ])
    y[v] ~ ${isNormal ? 'dnorm(eta[v], precision[z[unit[v]]])' : 'dbern(ilogit(eta[v]))'}
  }`;
  return { model, data: { unit, y, x: powersOf(time, terms) } };
}

/** Poisson counts by each unit's sufficient statistics. Units with the same times share their expected total. */
function bySums(
  { units, offsets, times, outcomes }: CurvePanel,
  terms: number,
  clusters: number,
): Likelihood {
  const timesOf = listOf(units, (unit) => [...times.subarray(offsets[unit], offsets[unit + 1])]);
  const keys = [...new Set(timesOf.map(String))];
  const designs = keys.map((key) => key.split(',').map(Number));
  const sums = timesOf.map((own, unit) =>
    listOf(terms, (power) =>
      sum(own, (time, visit) => outcomes[0].values[offsets[unit] + visit] * time ** power),
    ),
  );
  const model = `for (k in 1:${clusters}) {
    for (v in 1:${designs.flat().length}) { rate[k, v] <- exp(inprod(coefficient[k, ], x[v, ])) }
    for (d in 1:${designs.length}) { total[k, d] <- sum(rate[k, (ends[d] + 1):ends[d + 1]]) }
  }
  for (i in 1:${units}) {
    zero[i] ~ dpois(${CEILING} - inprod(coefficient[z[i], ], sums[i, ]) + total[z[i], design[i]])
  }`;
  const design = timesOf.map((own) => keys.indexOf(String(own)) + 1);
  const ends = [0, ...cumsum(designs, ({ length }) => length)];
  return {
    model,
    data: { x: powersOf(designs.flat(), terms), sums, design, ends, zero: design.map(() => 0) },
  };
}

/** Polynomials without own terms, and for normal outcomes a variance for each cluster. */
export function trajectoryJob(warm: Warm): JagsJob {
  const { analysis, clusters } = warm.problem;
  const panel = warm.problem.panel as CurvePanel;
  const { size, coefficientSd, varianceShape, varianceScale } = analysis.prior;
  const terms = analysis.terms!.cluster!;
  const count = Number(clusters);
  const isNormal = analysis.distribution === 'normal';
  const likelihood =
    analysis.distribution === 'poisson'
      ? bySums(panel, terms.length, count)
      : byVisit(panel, terms.length, isNormal);
  const variances = `precision[k] ~ dgamma(${varianceShape}, ${varianceScale}); variance[k] <- 1 / precision[k]`;
  const model = `model {
    ${likelihood.model}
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
    data: likelihood.data,
    inits: { z: startingClusters(warm), coefficient },
    nodeOf: ({ name, cluster, at }) => `${name}[${[cluster, ...(at ? [terms.indexOf(at[0]) + 1] : [])]}]`,
  };
}
