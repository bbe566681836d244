import type { ProfilePanel } from '../../../src/data/panel';
import type { Warm } from '../../bench';
import { listOf } from '../../simulate';
import { diagonal, rowsOf } from '../r';
import { meanOf, startingClusters, type JagsJob } from './job';

function waveModel(w: number, clusters: number[], size: number): string {
  const K = clusters[w - 1];
  const P = `1:${size}`;
  const arrival =
    w === 1
      ? `for (i in 1:N) { cluster1[i] ~ dcat(size1) }
  size1 ~ ddirch(rep(sizePrior, ${K}))`
      : `for (i in 1:N) { cluster${w}[i] ~ dcat(move${w - 1}[cluster${w - 1}[i], ]) }
  for (k in 1:${clusters[w - 2]}) { move${w - 1}[k, 1:${K}] ~ ddirch(rep(movePrior, ${K})) }
  size${w} <- size${w - 1} %*% move${w - 1}`;
  return `
  ${arrival}
  for (r in 1:length(unit${w})) {
    y${w}[r, ] ~ dmnorm(mean${w}[cluster${w}[unit${w}[r]], ], tightness${w}[cluster${w}[unit${w}[r]], , ])
  }
  for (k in 1:${K}) {
    tightness${w}[k, ${P}, ${P}] ~ dwish(scale${w}, df)
    mean${w}[k, ${P}] ~ dmnorm(rep(center, ${size}), tightness${w}[k, , ])
    covariance${w}[k, ${P}, ${P}] <- inverse(tightness${w}[k, , ])
  }`;
}

/** For units that miss only whole waves, and a prior of single numbers with a `centerWeight` of 1. */
export function longitudinalJob(warm: Warm): JagsJob {
  const { waves, units } = warm.problem.panel as ProfilePanel;
  const { size: sizePrior, move: movePrior, center, df, scale } = warm.problem.analysis.prior;
  const clusters = warm.problem.clusters as number[];
  const data: JagsJob['data'] = { N: units, sizePrior, movePrior, center, df };
  const inits: JagsJob['inits'] = {};
  waves.forEach(({ values, variables }, index) => {
    const wave = index + 1;
    const rows = rowsOf(values, variables.length);
    const present = [...rows.keys()].filter((unit) => rows[unit].every(Number.isFinite));
    data[`y${wave}`] = present.map((unit) => rows[unit]);
    data[`unit${wave}`] = present.map((unit) => unit + 1);
    data[`scale${wave}`] = diagonal(variables.length, scale as number);
    inits[`cluster${wave}`] = startingClusters(warm, index);
    inits[`mean${wave}`] = listOf(clusters[index], (k) =>
      variables.map((variable) => meanOf(warm, { name: 'mean', wave, cluster: k + 1, at: [variable] })),
    );
  });
  return {
    model: `model {${waves.map(({ variables }, index) => waveModel(index + 1, clusters, variables.length)).join('')}\n}`,
    data,
    inits,
    nodeOf({ name, wave, cluster, to, at = [] }) {
      const indices = to ? [to] : at.map((variable) => waves[wave! - 1].variables.indexOf(variable) + 1);
      return `${name}${wave}[${[cluster, ...indices]}]`;
    },
  };
}
