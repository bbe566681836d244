import { Random } from '../../../src/math/random';
import { completeAnalysis } from '../../../src/models/complete';
import { buildMixture } from '../../../src/models/registry';

const NAMES = 'abcdefghijklmnopqrstuvwxyz';

/** A panel from each wave's rows. */
export function panelOf(...waves: number[][][]) {
  return {
    kind: 'profiles',
    units: waves[0].length,
    covariates: null,
    weights: null,
    waves: waves.map((rows, t) => {
      const measures = rows[0].map((_, j) => NAMES[j] ?? `v${j}`);
      const variables = waves.length > 1 ? measures.map((name) => `${name}${t + 1}`) : measures;
      return { label: `${t + 1}`, measures, variables, values: Float64Array.from(rows.flat()) };
    }),
  };
}

/** Standard normal rows, a share of whose values is missing. */
export function noise(units, size, seed, missing = 0) {
  const random = Random.from(seed);
  return Array.from({ length: units }, () =>
    Array.from({ length: size }, () => (random.uniform() < missing ? NaN : random.normal())),
  );
}

export function completed(panel, options = {}) {
  const model = panel.waves.length > 1 ? 'longitudinal' : 'gaussian';
  const columns =
    model === 'gaussian'
      ? { outcome: panel.waves[0].variables }
      : { waves: panel.waves.map((wave) => wave.variables) };
  return completeAnalysis(panel, { model, columns, clusters: 2, ...options });
}

export function mixtureOf(panel, options = {}) {
  const analysis = completed(panel, options);
  return buildMixture({ panel, analysis, clusters: [analysis.clusters].flat()[0] });
}

export function priorDraw(mixture, seed = 1) {
  const state = new Float64Array(mixture.stateSize);
  mixture.drawPrior(state, Random.from(seed));
  return state;
}
