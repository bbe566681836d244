import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/mixture';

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
