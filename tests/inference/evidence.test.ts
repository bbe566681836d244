import { describe, expect, test } from 'vitest';
import { bridge } from '../../src/inference/evidence/bridge';
import { fitProposal, Proposal } from '../../src/inference/evidence/proposal';
import { drawLogDirichlet, logBeta, logDirichletDensity } from '../../src/math/dirichlet';
import { Random } from '../../src/math/random';
import { logSumExp } from '../../src/math/special';
import { InverseWishart } from '../../src/math/wishart';
import { panelOf } from '../families/categorical/panels';
import { fitPanel } from '../support/fit';

const SERIES = ['aaaaaaab', 'aaaabaaa', 'abcabcab', 'bcabcabc', 'ccccbccc', 'acbacbaa', 'bbbbbbca'];
const PRIOR = { size: 4, stay: 2, move: 1 };

/** Of series that share one transition matrix. */
function logEvidenceOfCluster(series) {
  return [...'abc'].reduce((sum, from) => {
    const prior = [...'abc'].map((to) => (to === from ? PRIOR.stay : PRIOR.move));
    const count = (to) =>
      series.reduce(
        (n, text) => n + [...text].filter((state, t) => state === to && text[t - 1] === from).length,
        0,
      );
    return sum + logBeta([...'abc'].map((to, k) => prior[k] + count(to))) - logBeta(prior);
  }, 0);
}

function logEvidenceOverAssignments(clusters) {
  const terms = Array.from({ length: clusters ** SERIES.length }, (_, code) => {
    const groups = Array.from({ length: clusters }, (_, k) =>
      SERIES.filter((_, unit) => Math.floor(code / clusters ** unit) % clusters === k),
    );
    const sizes =
      logBeta(groups.map(({ length }) => PRIOR.size + length)) - logBeta(groups.map(() => PRIOR.size));
    return groups.reduce((sum, group) => sum + logEvidenceOfCluster(group), sizes);
  });
  return logSumExp(terms);
}

async function criteriaOf(clusters) {
  const sampler = { chains: 2, warmup: 100, draws: 3000 };
  const { fit } = await fitPanel(panelOf(SERIES), { model: 'markov', clusters, prior: PRIOR, sampler });
  return fit.assessment.criteria;
}

describe('the log marginal likelihood', () => {
  test('equals its closed form with one cluster', async () => {
    const { logMarginalLikelihood, logMarginalLikelihoodSe } = await criteriaOf(1);
    expect(logMarginalLikelihoodSe).toBeLessThan(0.01);
    expect(Math.abs(logMarginalLikelihood - logEvidenceOfCluster(SERIES))).toBeLessThan(
      4 * logMarginalLikelihoodSe,
    );
  });

  // The clusters overlap and their labels switch, so adding log H! to a single labelling would be wrong here.
  test.each([2, 3])('equals the sum over all assignments to %i clusters', async (clusters) => {
    const { logMarginalLikelihood, logMarginalLikelihoodSe } = await criteriaOf(clusters);
    expect(logMarginalLikelihoodSe).toBeLessThan(0.08);
    expect(Math.abs(logMarginalLikelihood - logEvidenceOverAssignments(clusters))).toBeLessThan(
      4 * logMarginalLikelihoodSe,
    );
  });
});

describe('bridging a normalised density gives 1, in the domain', () => {
  const wishart = new InverseWishart(3);
  const scale = Float64Array.of(2, 1, 0, 1, 3, -1, 0, -1, 1);
  const path = [0, 1, 2, 3, 4, 5];
  const DENSITIES = {
    positive: {
      domain: { kind: 'positive', at: [0] },
      draw: (state, random) => (state[0] = random.gamma(2)),
      logDensity: ([x]) => Math.log(x) - x,
    },
    logSimplex: {
      domain: { kind: 'logSimplex', at: [0, 1, 2, 3] },
      draw: (state, random) => drawLogDirichlet([0.2, 5, 1, 30], random, state),
      logDensity: (state) => logDirichletDensity([0.2, 5, 1, 30], state),
    },
    covariance: {
      domain: { kind: 'covariance', offset: 0, size: 3 },
      draw: (state, random) => wishart.draw(8, scale, random, state),
      logDensity: (state) => wishart.logDensity(8, scale, state),
    },
    whole: {
      domain: { kind: 'whole', at: [0] },
      draw: (state, random) => (state[0] = Math.ceil(Math.log(random.uniform()) / Math.log(0.9))),
      logDensity: ([k]) => Math.log(0.1) + (k - 1) * Math.log(0.9),
    },
    binaryPath: {
      domain: { kind: 'binaryPath', at: path },
      draw: (state, random) =>
        path.forEach((t) => (state[t] = Number(random.uniform() < (state[t - 2] ? 0.8 : 0.3)))),
      logDensity: (state) =>
        path.reduce((sum, t) => sum + Math.log(Math.abs(1 - state[t] - (state[t - 2] ? 0.8 : 0.3))), 0),
    },
  };

  test.each(Object.entries(DENSITIES))('%s', (_, { domain, draw, logDensity }) => {
    const random = Random.from(3);
    const sample = () =>
      Array.from({ length: 2000 }, () => {
        const state = new Float64Array(9);
        draw(state, random);
        return state;
      });
    const proposal = new Proposal([domain], fitProposal([domain], sample(), random), random);
    const atTarget = Float64Array.from(sample(), (state) => logDensity(state) - proposal.logDensity(state));
    const state = new Float64Array(9);
    const atProposal = new Float64Array(2000).map(() => -proposal.draw(state) + logDensity(state));
    const { logValue, standardError } = bridge([atTarget], atProposal);
    expect(standardError).toBeLessThan(0.03);
    expect(Math.abs(logValue)).toBeLessThan(4 * standardError);
  });
});

test('a bridge without overlap gives no estimate', () => {
  expect(bridge([Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8)], new Float64Array(8).fill(-Infinity))).toBeNull();
});
