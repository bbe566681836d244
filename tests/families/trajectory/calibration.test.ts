import { describe, expect, test } from 'vitest';
import { expectEachMoveCalibrated, faultyMoves } from '../../support/calibration';
import { curvePanel, LINE, simulatedVisits } from './panels';

const LEAP = 'All parameters at once';

// Some units share their times and some do not; one is seen once, and one value is missing.
const visits = simulatedVisits(
  (random, unit) => () => ({
    y: 1 + random.integer(3),
    yes: random.integer(2),
    x: unit % 2,
    dose: random.integer(2),
    years: 1 + random.integer(2),
  }),
  { units: 6, visits: 3 },
);
visits[0].length = 1;
visits[1][1].time = 0.4;
visits[2][0].yes = NaN;

const panelOf = (...outcomes) => curvePanel(visits, { outcomes, regressors: ['x', 'dose', 'years'] });
const terms = (random = [], pooled = []) => ({ cluster: LINE, pooled, random });
const LEVEL = ['(intercept)'];

const CASES = {
  'normal, with a pooled column and a given prior': {
    distribution: 'normal',
    errorVariance: 'cluster',
    terms: terms([], ['dose']),
    prior: { coefficientSd: 1 },
  },
  'normal, where units share their designs': { distribution: 'normal', terms: { cluster: LEVEL } },
  'normal, with own levels and slopes': { distribution: 'normal', terms: terms(LINE, ['x']) },
  'log-normal, with own levels that vary by cluster, and a spline': {
    distribution: 'log-normal',
    ownCovariance: 'cluster',
    terms: { cluster: ['(intercept)', '(spline)'], random: LEVEL },
  },
  'normal, with a floor and a ceiling': {
    distribution: 'normal',
    censor: { min: 1, max: 3 },
    terms: terms(),
  },
  'normal, with a ceiling and own levels and slopes': {
    distribution: 'normal',
    censor: { max: 3 },
    terms: terms(LINE),
  },
  'Poisson, with extra zeros and an exposure': {
    distribution: 'poisson',
    zeroInflated: true,
    exposure: 'years',
    terms: terms([], ['dose']),
    prior: { coefficientSd: 0.7 },
  },
  'negative binomial, with own levels': { distribution: 'negative-binomial', terms: terms(LEVEL, ['x']) },
  'binary, with own levels that vary by cluster': {
    outcomes: ['yes'],
    ownCovariance: 'cluster',
    terms: terms(LEVEL),
  },
  ordinal: { distribution: 'ordinal', terms: terms() },
  'two outcomes': { outcomes: ['y', 'yes'], distribution: ['normal', 'binary'], terms: terms() },
};

/** The leap learns its proposal in a long warm-up. Here it has a rough one, or is left out. */
const withLeap = (angle) => (mixture) => {
  const leap = mixture.moves.find(({ name }) => name === LEAP);
  const others = mixture.moves.filter((move) => move !== leap);
  const tuning = leap.initialTuning.slice();
  const { centre, root } = leap.learnt(tuning);
  centre.forEach((_, i) => (root[i * centre.length + i] = 1.5));
  root[centre.length] = 0.3;
  tuning[1] = angle;
  const run = leap.run.bind(leap);
  leap.run = (state, sweep) => run(state, { ...sweep, tuning });
  mixture.moves.splice(0, Infinity, ...(angle > 0 ? [leap] : []), ...others);
  return mixture;
};

const setUp = ({ outcomes = ['y'], ...analysis }) => [
  panelOf(...outcomes),
  { model: 'trajectory', clusters: 2, ...analysis },
];

describe('each move keeps the posterior', () => {
  test.each(Object.entries(CASES))('%s', (_, given) => {
    expectEachMoveCalibrated(...setUp(given), { replicates: 400, sweeps: 3, plant: withLeap(0) });
  });

  test('the leap of all parameters at once', () => {
    const given = { distribution: 'normal', terms: terms(LINE) };
    expectEachMoveCalibrated(...setUp(given), { replicates: 600, sweeps: 4, plant: withLeap(0.35) });
  });
});

test('a walk without its Jacobian is caught', () => {
  const plant = (mixture) => {
    const { spread } = mixture.model.outcomes[0];
    const shift = spread.shift.bind(spread);
    spread.shift = (...given) => 0 * shift(...given);
    return withLeap(0)(mixture);
  };
  const given = { distribution: 'normal', terms: terms(LEVEL) };
  expect(JSON.stringify(faultyMoves(...setUp(given), { replicates: 400, sweeps: 3, plant }))).toContain(
    'Spread of own terms',
  );
});
