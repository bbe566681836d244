import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { Search } from '../../../src/inference/search/search';
import { Random } from '../../../src/math/random';
import { worded } from '../../../src/text/phrase';
import { mixtureOf } from './panels';
import { DISTINCT, SMOOTH, spreadPanel } from './spreads';

/** `npm run calibrate` sets it. Counts and binary outcomes then get their twenty panels too. */
const IS_LONG = Number(process.env.CALIBRATION_SCALE ?? 1) > 1;
const PANELS = 20;
const LEAST_RIGHT = 0.9;

/** The share of panels on which a fit of three clusters is called a continuum. */
function shareOfContinua(drawUnit, distribution, panels) {
  const verdicts = range(1, panels + 1).map((seed) => {
    const mixture = mixtureOf(spreadPanel(drawUnit, distribution, seed), {
      distribution,
      clusters: 3,
      sampler: { seed },
    });
    const [{ state }] = new Search(mixture).run(1, Random.from(seed));
    const probabilities = new Float32Array(mixture.panel.units * 3);
    mixture.probabilities(state, probabilities);
    return mixture.cautions([probabilities]).some((caution) => worded(caution).includes('continuum'));
  });
  return verdicts.filter(Boolean).length / panels;
}

const casesOf = (laws) =>
  Object.keys(laws).flatMap((name, j) => [
    [name, 'normal', PANELS],
    ...['poisson', 'binary'].flatMap((distribution) =>
      IS_LONG || j === 0 ? [[name, distribution, IS_LONG ? PANELS : 1]] : [],
    ),
  ]);

test.each(casesOf(SMOOTH))('%s of %s values is a continuum', (name, distribution, panels) => {
  expect(shareOfContinua(SMOOTH[name], distribution, panels)).toBeGreaterThanOrEqual(LEAST_RIGHT);
});

test.each(casesOf(DISTINCT))('%s, of %s values, are not', (name, distribution, panels) => {
  expect(1 - shareOfContinua(DISTINCT[name], distribution, panels)).toBeGreaterThanOrEqual(LEAST_RIGHT);
});
