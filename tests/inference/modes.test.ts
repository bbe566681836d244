import { beforeAll, describe, expect, test } from 'vitest';
import { effectiveSize, halves } from '../../src/inference/diagnostics/convergence';
import { fitProblem, Fitting } from '../../src/inference/fitting';
import { withFloors } from '../../src/inference/floor';
import { LocalRunner } from '../../src/inference/runner';
import { showing } from '../../src/inference/solutions';
import { logBeta } from '../../src/math/dirichlet';
import { mean, variance } from '../../src/math/estimate';
import { mostProbable } from '../../src/math/partitions';
import { logGamma, logSumExp } from '../../src/math/special';
import { completeAnalysis } from '../../src/models/complete';
import { panelOf } from '../families/categorical/panels';
import { fitPanel } from '../support/fit';
import { CATEGORICAL, GAUSSIAN, SERIES, VALUES } from '../support/two-modes';
import { show } from '../support/views';

/** Of series that share one transition matrix, under the prior of 2 to stay and 1 to move. */
function logEvidenceOfSeries(series, states = 'abc') {
  const moves = series.flatMap((text) => [...text.slice(1)].map((to, t) => text[t] + to));
  return [...states].reduce((sum, from) => {
    const prior = [...states].map((to) => (to === from ? 2 : 1));
    const counts = [...states].map((to) => moves.filter((move) => move === from + to).length);
    return sum + logBeta(prior.map((count, k) => count + counts[k])) - logBeta(prior);
  }, 0);
}

/** Of values in one normal cluster, under the normal inverse gamma prior. */
function logEvidenceOfValues(values) {
  const { df, centerWeight: weight, scale } = GAUSSIAN.analysis.prior;
  const n = values.length;
  if (n === 0) return 0;
  const squares = scale + (n - 1) * variance(values) + ((weight * n) / (weight + n)) * mean(values) ** 2;
  const powers = df * Math.log(scale) - (df + n) * Math.log(squares) + Math.log(weight / (weight + n));
  return logGamma((df + n) / 2) - logGamma(df / 2) + (powers - n * Math.log(Math.PI)) / 2;
}

/** Every allocation to two clusters, with its log joint density. */
function allocationsOf(units, logEvidenceOf) {
  return Array.from({ length: 2 ** units.length }, (_, bits) => {
    const labels = units.map((_, unit) => (bits >> unit) & 1);
    const members = [0, 1].map((k) => units.filter((_, unit) => labels[unit] === k));
    const sizes = logBeta(members.map(({ length }) => 4 + length)) - logBeta([4, 4]);
    return { labels, logMass: sizes + logEvidenceOf(members[0]) + logEvidenceOf(members[1]) };
  });
}

function problemOf({ panel, analysis }, sampler = {}) {
  const complete = completeAnalysis(panel, { columns: {}, ...analysis, sampler });
  return { panel, analysis: complete, clusters: analysis.clusters };
}

/** A runner whose searches return only what `keep` lets through. */
function censored(keep) {
  const local = new LocalRunner();
  const run = async (problem, name, input) => {
    const output = await local.run(problem, name, input);
    return name === 'search' ? keep(output, input) : output;
  };
  return { size: 1, run };
}

describe.each([
  ['categorical', CATEGORICAL, SERIES, logEvidenceOfSeries],
  ['Gaussian', GAUSSIAN, VALUES, logEvidenceOfValues],
])('two modes of a %s panel', (_, { panel, analysis }, units, logEvidenceOf) => {
  const allocations = allocationsOf(units, logEvidenceOf);
  const logTotal = logSumExp(allocations.map(({ logMass }) => logMass));
  const chanceOf = (holds) =>
    allocations.reduce(
      (sum, { labels, logMass }) => sum + (holds(labels) ? Math.exp(logMass - logTotal) : 0),
      0,
    );
  let fit, context, exact;

  beforeAll(async () => {
    ({ fit, context } = await fitPanel(panel, { ...analysis, sampler: { draws: 2000 } }, { heldOut: false }));
    const partitions = fit.solutions.map((_, s) => mostProbable(showing(fit, s).probabilities[0], 2));
    const nearestTo = (labels) => {
      const moved = partitions.map((own) => labels.filter((label, unit) => label !== own[unit]).length);
      const distances = moved.map((count) => Math.min(count, units.length - count));
      return distances.indexOf(Math.min(...distances));
    };
    exact = partitions.map((_, s) => chanceOf((labels) => nearestTo(labels) === s));
  });

  test('have the probabilities and marginal likelihood of the sum over all partitions', () => {
    expect(exact[0]).toBeGreaterThan(exact[1]);
    expect(exact[1]).toBeGreaterThan(0.05);
    for (const s of [0, 1]) {
      const { probability, probabilitySe } = fit.solutions[s];
      expect(probabilitySe).toBeLessThan(0.02);
      expect(Math.abs(probability - exact[s])).toBeLessThan(4 * probabilitySe);
    }
    const { logMarginalLikelihood, logMarginalLikelihoodSe } = fit.assessment.criteria;
    expect(logMarginalLikelihoodSe).toBeLessThan(0.05);
    expect(Math.abs(logMarginalLikelihood - logTotal)).toBeLessThan(4 * logMarginalLikelihoodSe);
  });

  test('are passed between by every chain, which stays in each for as long as it should', () => {
    const inFirst = fit.chains.map(({ kept }) =>
      Float64Array.from(kept.modes, (mode) => Number(fit.modes[0].includes(mode))),
    );
    const size = effectiveSize(halves(inFirst));
    expect(size).toBeGreaterThan(500);
    expect(Math.abs(mean(inFirst.map(mean)) - exact[0])).toBeLessThan(
      4 * Math.sqrt((exact[0] * exact[1]) / size),
    );
  });

  test('are a finding, and are never blended', () => {
    const { level, findings } = fit.assessment.verdict;
    expect(level).toBe('caution');
    expect(findings.find(({ kind }) => kind === 'modes')).not.toHaveProperty('remedy');
    for (const s of [0, 1]) {
      const { probabilities, parameters } = showing(fit, s);
      expect(probabilities[0].every((value) => value < 0.05 || value > 0.95)).toBe(true);
      expect(parameters.map((parameter) => parameter.mean)).toEqual(fit.solutions[s].means);
    }
  });

  test('both count in the probability that two units share a cluster', async () => {
    const ids = [1, 6, units.length];
    const { rows } = (await show('together-look-up', context, { ids: ids.join() })).table;
    expect(rows).toHaveLength(3);
    for (const [a, b, probability] of rows) {
      const error = Math.hypot(fit.solutions[0].probabilitySe, 1 / 300);
      expect(Math.abs(probability - chanceOf((labels) => labels[a - 1] === labels[b - 1]))).toBeLessThan(
        4 * error,
      );
    }
  });
});

describe('a second mode', () => {
  const probabilitiesOf = ({ solutions }) => solutions.map(({ probability }) => probability);

  test('is weighed by its mass where the chains cannot pass, not by the chains in it', async () => {
    const connected = await fitProblem(problemOf(CATEGORICAL), { quick: true });
    // A warm-up this short leaves no time to connect them.
    const sampler = { chains: 8, warmup: 20, draws: 500, search: 0 };
    const fit = await fitProblem(problemOf(CATEGORICAL, sampler), { quick: true });
    expect(fit.chains.every(({ kept }) => new Set(kept.modes).size === 1)).toBe(true);
    const error = Math.hypot(...[fit, connected].map(({ solutions }) => solutions[0].probabilitySe));
    expect(error).toBeLessThan(0.02);
    expect(Math.abs(probabilitiesOf(fit)[0] - probabilitiesOf(connected)[0])).toBeLessThan(4 * error);
  });

  test('is no obstacle to "Stop and keep" while it is being weighed', async () => {
    const onChange = () => fitting.stage === 'Weighing the modes' && fitting.stop();
    const fitting = new Fitting(problemOf(CATEGORICAL), new LocalRunner(), { onChange });
    expect((await fitting.run()).sampling).toMatchObject({ stopped: true, draws: 20 });
  });

  test('stays through "Run longer", which the analysis then repeats', async () => {
    const problem = problemOf(CATEGORICAL, { draws: 300 });
    const longer = await new Fitting(problem, new LocalRunner(), { heldOut: false }).runLonger(
      await fitProblem(problem, { heldOut: false }),
    );
    const repeated = await fitProblem(problemOf(CATEGORICAL, { draws: 300, longer: 1 }), { heldOut: false });
    expect(longer.solutions).toHaveLength(2);
    expect(longer.sampling.draws).toBe(600);
    expect(repeated.solutions).toEqual(longer.solutions);
  });
});

describe('a mode with an empty cluster', () => {
  // Two kinds that differ plainly in one row, but by less than a second matrix of eight states costs.
  const states = 'abcdefgh';
  const series = ['a'.repeat(16), ''].flatMap((wait) => Array(20).fill(wait + states.repeat(10)));
  const sparse = { panel: panelOf(series, { states }), analysis: { ...CATEGORICAL.analysis, clusters: 2 } };
  const floor =
    logEvidenceOfSeries(series, states) + Math.LN2 + logBeta([4, 4 + series.length]) - logBeta([4, 4]);
  const problem = problemOf(sparse, { chains: 2, draws: 500 });

  test('is found, and the marginal likelihood reaches its exact floor', async () => {
    const { assessment } = await fitProblem(problem, { heldOut: false });
    const { logMarginalLikelihood, logMarginalLikelihoodSe } = assessment.criteria;
    expect(Math.abs(logMarginalLikelihood - floor)).toBeLessThan(4 * logMarginalLikelihoodSe);
    expect(assessment.verdict.findings[0].kind).toBe('empty');
  });

  test('if missed, is still shown by the smaller fit of a range', async () => {
    const runner = censored((found, { withEmpty }) => (withEmpty ? [] : found.slice(0, 1)));
    const missed = await fitProblem(problem, { heldOut: false }, runner);
    expect(missed.assessment.criteria.logMarginalLikelihood).toBeLessThan(floor - 5);
    const single = await fitProblem({ ...problem, clusters: 1 }, { heldOut: false });
    const [, raised] = withFloors({
      analysis: problem.analysis,
      data: { units: series.length },
      fits: [single, missed],
    });
    const error = single.assessment.criteria.logMarginalLikelihoodSe;
    expect(Math.abs(raised.assessment.criteria.logMarginalLikelihood - floor)).toBeLessThan(4 * error);
    expect(raised.assessment.verdict.findings[0]).toMatchObject({ kind: 'modes', level: 'bad' });
  });
});
