import { Random } from '../../../src/math/random';
import { exchangeableLabels } from '../../../src/models/labels';
import { Logit } from '../../../src/models/membership/logit/logit';
import { completeLogitPrior } from '../../../src/models/membership/logit/scales';
import { StateLayout } from '../../../src/models/state-layout';

/** Covariates from named columns, with a row for each unit. */
export function covariatesOf(columns) {
  const values = Object.values(columns);
  const units = values[0].length;
  return {
    terms: Object.keys(columns).map((name) => ({ name, factors: [{ variable: name }] })),
    rows: Float64Array.from({ length: units * values.length }, (_, at) => {
      return values[at % values.length][Math.floor(at / values.length)];
    }),
    rowOfUnit: Int32Array.from({ length: units }, (_, unit) => unit),
  };
}

export function logitOf(
  columns,
  clusters,
  { prior = {}, weights = null, deviant = false, layout = new StateLayout() } = {},
) {
  const covariates = covariatesOf(columns);
  const labels = exchangeableLabels(clusters, deviant);
  return new Logit(layout, covariates, weights, labels, completeLogitPrior(covariates, prior));
}

/** Draws given one allocation, as an array for each coefficient. */
export function drawsOf(logit, clusterOf, count, seed = 1) {
  const state = new Float64Array(logit.likelihood.size);
  const step = { random: Random.from(seed), tuning: logit.initialTuning.slice(), adapting: true };
  const draws = Array.from(state, () => new Float64Array(count));
  logit.start(state, { clusterOf });
  for (let draw = -100; draw < count; draw++) {
    logit.update(state, { clusterOf }, { ...step, adapting: draw < 0 });
    if (draw >= 0) state.forEach((value, at) => (draws[at][draw] = value));
  }
  return draws;
}
