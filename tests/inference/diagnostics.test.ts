import { describe, expect, test } from 'vitest';
import { autocorrelations } from '../../src/inference/diagnostics/autocovariance';
import { ranks } from '../../src/inference/diagnostics/ranks';
import { summariseDraws } from '../../src/inference/diagnostics/summarise';
import { autoregressive, CASES } from './chains-for-diagnostics';

// R-hat, bulk ESS, tail ESS and the mean's Monte Carlo error, by the R package posterior 1.4.0 on the same chains.
const FROM_R = [
  ['independent', 0.99894712, 732.89394, 725.37701, 0.03658215],
  ['sticky', 1.04403588, 62.64113, 109.54414, 0.11597613],
  ['antithetic', 1.00360574, 2322.47199, 695.90268, 0.02080148],
  ['one chain apart', 1.19145087, 15.66216, 76.50653, 0.29740028],
  ['one chain wider', 1.17675973, 585.89014, 46.06883, 0.08858766],
  ['drifting', 1.18871607, 15.11864, 343.29272, 0.30931647],
  ['ties', 1.00350278, 285.39731, 369.42599, 0.11950375],
];

describe('diagnostics', () => {
  test.each(FROM_R)('agree with R on chains that are %s', (name, ...expected) => {
    const { rhat, essBulk, essTail, mcse } = summariseDraws(CASES[name]);
    [rhat, essBulk, essTail, mcse].forEach((value, i) => expect(value / expected[i]).toBeCloseTo(1, 5));
  });

  test('are not available for a constant', () => {
    const summary = summariseDraws([new Float64Array(50).fill(0.1), new Float64Array(50).fill(0.1)]);
    expect(summary).toMatchObject({ mean: 0.1, sd: 0, rhat: null, essBulk: null, essTail: null, mcse: null });
  });

  test('condemn chains that each stand still at their own value', () => {
    expect(summariseDraws([new Float64Array(50).fill(1), new Float64Array(50).fill(2)]).rhat).toBeGreaterThan(
      2,
    );
  });

  test('ties share their mean rank', () => {
    expect(ranks([Float64Array.of(5, 1, 5), Float64Array.of(9, 5)]).map((chain) => [...chain])).toEqual([
      [3, 1, 3],
      [5, 3],
    ]);
  });

  test('long lags, which take the Fourier transform, equal the plain sum', () => {
    const [chain] = autoregressive(0.97, 300);
    const centre = chain.reduce((a, b) => a + b) / chain.length;
    const sum = (lag) =>
      chain.slice(lag).reduce((total, value, t) => total + (value - centre) * (chain[t] - centre), 0);
    autocorrelations(chain, 299).forEach((value, lag) => expect(value).toBeCloseTo(sum(lag) / sum(0), 10));
  });
});
