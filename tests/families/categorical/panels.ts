import { expect } from 'vitest';
import { isParameter } from '../../../src/inference/posterior';
import { mean, variance } from '../../../src/math/estimate';
import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';

/** A panel from strings such as `aab.c`, with a dot for a gap. `strata` holds digits, laid out alike. */
export function panelOf(series, { states = 'abc', weights = null, strata = null } = {}) {
  const offsets = new Int32Array(series.length + 1);
  series.forEach(({ length }, unit) => (offsets[unit + 1] = offsets[unit] + length));
  const codes = (texts, alphabet) => Int16Array.from(texts.join(''), (letter) => alphabet.indexOf(letter));
  return {
    kind: 'states',
    units: series.length,
    states: [...states],
    ordered: false,
    periods: Array.from({ length: Math.max(...series.map(({ length }) => length)) }, (_, t) => `t${t + 1}`),
    offsets,
    starts: new Int32Array(series.length),
    values: codes(series, states),
    strata: strata && { name: 'region', levels: ['north', 'south'], values: codes(strata, '01') },
    covariates: null,
    weights: weights && Float64Array.from(weights),
  };
}

export function mixtureOf(panel, options) {
  const analysis = completeAnalysis(panel, { model: 'markov', columns: {}, ...options });
  return buildMixture({ panel, analysis, clusters: analysis.clusters });
}

/** Runs one plain chain, and gives each parameter's mean, variance and Monte Carlo error (by batch means). */
export function sample(
  mixture,
  sweeps,
  { start = new Uint8Array(mixture.panel.units), watch = () => {} } = {},
) {
  const step = { random: Random.from(1), tuning: mixture.initialTuning.slice(), adapting: false };
  const state = new Float64Array(mixture.stateSize);
  const row = new Float64Array(mixture.parameters.length);
  const draws = mixture.parameters.map(() => []);
  mixture.start(state, mixture.allocationOf(start), step.random);
  for (let sweep = -100; sweep < sweeps; sweep++) {
    mixture.sweep(state, step);
    if (sweep < 0) continue;
    mixture.report(state, row);
    row.forEach((value, p) => draws[p].push(value));
    watch(state);
  }
  return (wanted) => summary(draws[mixture.parameters.findIndex((name) => isParameter(name, wanted))]);
}

export function summary(draws, batches = 40) {
  const size = draws.length / batches;
  const means = Array.from({ length: batches }, (_, b) => mean(draws.slice(b * size, (b + 1) * size)));
  return { mean: mean(draws), variance: variance(draws), error: Math.sqrt(variance(means) / batches) };
}

export function expectWithinErrors({ mean, error }, exact) {
  expect(Math.abs(mean - exact), `${mean} against ${exact}`).toBeLessThanOrEqual(4 * error + 1e-12);
}
