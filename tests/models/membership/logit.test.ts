import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { selectUnits } from '../../../src/data/select-units';
import { summariseDraws } from '../../../src/inference/diagnostics/summarise';
import { mean } from '../../../src/math/estimate';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { exchangeableLabels } from '../../../src/models/labels';
import { moveThinTerm, thinTerms } from '../../../src/models/membership/logit/thin-cells';
import { twoStepLogit } from '../../../src/models/membership/two-step';
import { buildMixture } from '../../../src/models/registry';
import { StateLayout } from '../../../src/models/state-layout';
import { withoutSimd } from '../../../src/simd/workspace';
import { panelOf } from '../../families/categorical/panels';
import { covariatesOf, drawsOf, logitOf } from './designs';

const listOf = (length, value) => Array.from({ length }, (_, i) => value(i));
const random = Random.from(1);
const age = listOf(400, () => 20 + random.integer(40));
const female = listOf(400, () => random.integer(2));
const clusterOf = Uint8Array.from(age, (years, i) => random.categorical([1, years / 40, 0.5 + female[i]]));
const certain = (labels, columns) => [
  Float32Array.from(
    { length: labels.length * columns },
    (_, at) => +(labels[Math.floor(at / columns)] === at % columns),
  ),
];

function probabilitiesOf(logit, state) {
  const { logProbabilities, rowOfUnit } = logit.clusterPrior(state);
  return [...rowOfUnit].map((row) =>
    listOf(logit.columns, (k) => Math.exp(logProbabilities[row * logit.columns + k])),
  );
}

describe('the prior', () => {
  it('gives any contrast the stated variance, on the scale of the data', () => {
    const logit = logitOf({ age }, 3, { prior: { logitVariance: 2 } });
    // Two bivariate normals with variances 2 and covariance 1.
    const logDensity = (a, b) => -Math.log(2 * Math.PI * Math.sqrt(3)) - (a * a - a * b + b * b) / 3;
    expect(logit.logPrior(Float64Array.of(1, 2, -1, 0.5))).toBeCloseTo(
      logDensity(1, -1) + logDensity(2, 0.5),
      12,
    );
  });

  it.each(['symmetric', 'baseline'])('is normalised and blind to labels in its %s form', (logitForm) => {
    const logit = logitOf({ age }, 3, { prior: { logitForm } });
    const reference = logitOf({ age }, 3, { prior: { logitStandardVariance: 12 } });
    const state = new Float64Array(logit.likelihood.size);
    const ratios = listOf(20_000, () => {
      reference.drawPrior(state, random);
      return Math.exp(logit.logPrior(state) - reference.logPrior(state));
    });
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan(
      4 * Math.sqrt(mean(ratios.map((r) => (r - 1) ** 2)) / 20_000),
    );

    const [density, [before]] = [logit.logPrior(state), probabilitiesOf(logit, state)];
    logit.permute(state, [2, 0, 1]);
    expect(logit.logPrior(state)).toBeCloseTo(density, 9);
    probabilitiesOf(logit, state)[0].forEach((p, k) => expect(p).toBeCloseTo(before[[2, 0, 1][k]], 9));
  });

  it('by default gives the same effects in any unit and from any origin', () => {
    const [, years] = drawsOf(logitOf({ age }, 3), clusterOf, 50);
    const [, millionths] = drawsOf(logitOf({ age: age.map((a) => 1e6 * a + 3e9) }, 3), clusterOf, 50);
    expect(1e6 * mean(millionths)).toBeCloseTo(mean(years), 2);
  });

  it('is completed once and for all, and keeps its meaning on no units', () => {
    const panel = { ...panelOf(listOf(400, () => 'aab')), covariates: covariatesOf({ age, female }) };
    const analysis = completeAnalysis(panel, { model: 'markov', columns: {}, clusters: 2 });
    expect(completeAnalysis(selectUnits(panel, [1, 2, 3]), analysis)).toEqual(analysis);
    const [whole, empty] = [panel, selectUnits(panel, [])].map((part) =>
      buildMixture({ panel: part, analysis, clusters: 2 }),
    );
    const state = new Float64Array(whole.stateSize);
    whole.drawPrior(state, random);
    expect(empty.logPrior(state)).toBe(whole.logPrior(state));
    expect(empty.classify(state, random)).toBe(0);
    const given = completeAnalysis(panel, { ...analysis, prior: { ...analysis.prior, logitVariance: 1 } });
    expect(given.prior).not.toHaveProperty('logitScales');
  });
});

describe('the sampler', () => {
  it('matches quadrature, with weights, where a category is separated', () => {
    const [x, labels, weights] = [
      [0, 0, 0, 1, 1],
      Uint8Array.of(0, 1, 0, 1, 1),
      Float64Array.of(0.5, 1, 1, 2, 0.5),
    ];
    const draws = drawsOf(logitOf({ x }, 2, { prior: { logitVariance: 25 }, weights }), labels, 8000);
    const sums = [0, 0, 0];
    for (let a = -25; a < 25; a += 0.2)
      for (let b = -25; b < 30; b += 0.2) {
        const terms = x.map(
          (value, i) => -weights[i] * Math.log1p(Math.exp((labels[i] ? -1 : 1) * (a + b * value))),
        );
        const density = Math.exp(terms.reduce((sum, term) => sum + term, -(a * a + b * b) / 50));
        [a, b, 1].forEach((value, i) => (sums[i] += density * value));
      }
    draws.forEach((chain, i) => {
      const { mean, mcse } = summariseDraws([chain]);
      expect(Math.abs(mean - sums[i] / sums[2])).toBeLessThan(4 * mcse);
    });
  });

  it.each([
    [
      'wild scales',
      { year: age.map((a) => a + 1950), square: age.map((a) => (a + 1950) ** 2) },
      { logitVariance: 1 },
    ],
    ['collinear and constant terms', { female, male: female.map((f) => 1 - f), one: age.map(() => 1) }, {}],
    ['a rare category', { age, rare: age.map((_, i) => +(i === 7)) }, {}],
    ['perfect separation', { age, tell: [...clusterOf].map((k) => +(k === 1)) }, {}],
    ['the baseline prior', { age, female }, { logitForm: 'baseline' }],
  ])('mixes with %s', (_, columns, prior) => {
    for (const chain of drawsOf(logitOf(columns, 3, { prior }), clusterOf, 400))
      expect(summariseDraws([chain]).essBulk).toBeGreaterThan(100);
  });

  it('reaches the same posterior by its moves for thin cells alone', () => {
    const labels = clusterOf.slice(0, 9);
    const logit = logitOf({ dose: [0, 0, 0, 0, 1, 2, 0.5, -1, 3] }, 3, {
      weights: Float64Array.from(labels, (k) => 0.5 + k / 2),
    });
    const { likelihood, prior } = logit;
    const [state, totals] = [0, 1].map(() => new Float64Array(logit.likelihood.size));
    likelihood.totals(labels, totals);
    const [terms, stream] = [thinTerms(likelihood, state), Random.from(3)];
    const states = listOf(4000, () => {
      for (const term of terms) moveThinTerm(term, { likelihood, prior, totals }, state, { random: stream });
      return state.slice();
    });
    expect(terms.map(({ columns }) => columns.length)).toEqual([3, 3]);
    drawsOf(logit, labels, 4000).forEach((chain, at) => {
      const [whole, thin] = [chain, Float64Array.from(states, (drawn) => drawn[at])].map((draws) =>
        summariseDraws([draws]),
      );
      expect(Math.abs(whole.mean - thin.mean)).toBeLessThan(4 * Math.hypot(whole.mcse, thin.mcse));
      expect(Math.abs(Math.log(whole.sd / thin.sd))).toBeLessThan(
        4 * Math.sqrt(1 / whole.essTail + 1 / thin.essTail),
      );
    });
  });

  it('depends on no earlier use of the model', () => {
    const used = logitOf({ age, female }, 3);
    drawsOf(used, clusterOf.toReversed(), 5, 2);
    expect(drawsOf(used, clusterOf, 20)).toEqual(drawsOf(logitOf({ age, female }, 3), clusterOf, 20));
  });

  it('agrees with the plain path', () => {
    const property = fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(69), (clusters, extra) => {
      const labels = new Uint8Array(extra + 1).map(() => random.integer(clusters));
      const columns = { age: age.slice(0, labels.length), female: female.slice(0, labels.length) };
      const results = () => {
        const logit = logitOf(columns, clusters, { weights: Float64Array.from(columns.age, (a) => a / 40) });
        const state = new Float64Array(logit.likelihood.size);
        logit.start(state, { clusterOf: labels });
        return [
          state,
          probabilitiesOf(logit, state).flat(),
          probabilitiesOf(
            logit,
            state.map((b) => 1000 * b),
          ).flat(),
        ].flatMap((v) => [...v]);
      };
      const plain = withoutSimd(results);
      expect(Math.max(...results().map((value, i) => Math.abs(value - plain[i])))).toBeLessThan(1e-9);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe('what is reported', () => {
  it('names the deviant cluster apart, and nothing for one cluster', () => {
    const parametersOf = (clusters, options) => {
      const layout = new StateLayout();
      logitOf({ age }, clusters, { ...options, layout });
      return layout.parameters;
    };
    expect(parametersOf(2, { deviant: true }).filter(({ at }) => at[0] === 'age')).toEqual([
      { name: 'logit', cluster: 2, versus: 1, at: ['age'] },
      { name: 'deviantLogit', versus: 1, at: ['age'] },
    ]);
    expect(parametersOf(1)).toEqual([]);
  });

  it('has no caution for ordinary covariates', () => {
    const logit = logitOf({ age, square: age.map((a) => a * a), female }, 3);
    expect(logit.cautions(certain(clusterOf, 3))).toEqual([]);
  });

  it('names constant, collinear, rare and separating terms', () => {
    const columns = {
      none: age.map(() => 0),
      age,
      female,
      sum: age.map((a, i) => a / 3 + female[i]),
      rare: age.map((_, i) => +(i < 2)),
      tell: [...clusterOf].map((k, i) => +(k !== 1 && i % 2 === 0)),
      male: female.map((f) => 1 - f),
    };
    const layout = new StateLayout();
    const logit = logitOf(columns, 3, { layout });
    expect(logit.cautions(certain(clusterOf, 3))).toEqual([
      expect.stringContaining('"none" is the same'),
      expect.stringContaining('"sum" is collinear with "age" and "female":'),
      expect.stringContaining('"male" is collinear with "female":'),
      expect.stringContaining('on "rare",'),
      expect.stringContaining('separation on "tell":'),
    ]);
    expect(logit.priorOnly().map((i) => layout.parameters[i].at[0])).toEqual(['none', 'none']);
  });

  it('carries the uncertainty of the clusters through the two-step analysis', () => {
    const units = { covariates: covariatesOf({ female }), weights: null };
    const effectGiven = (allocation) => {
      const { states } = twoStepLogit(units, exchangeableLabels(2), listOf(200, allocation), Random.from(2));
      return summariseDraws([Float64Array.from(states, (state) => state[1])]);
    };
    const related = (share) => Uint8Array.from(female, (f, i) => (i < 400 * share ? f : i % 2));
    const [weak, strong] = [0.2, 0.6].map((share) => effectGiven(() => related(share)));
    const unsure = effectGiven((draw) => related(draw % 2 ? 0.2 : 0.6));
    expect(Math.abs(unsure.mean - (weak.mean + strong.mean) / 2)).toBeLessThan(0.1);
    expect(unsure.sd).toBeGreaterThan((strong.mean - weak.mean) / 2);
  });
});
