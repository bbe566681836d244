import { test } from 'vitest';
import { expectCalibrated } from '../../support/calibration';
import { panelOf } from './panels';

const SERIES = ['aabbca', 'bbbbb', 'cab.ca', 'abc', 'cccabb', 'ba..bc'];

test('markov is calibrated', () => {
  expectCalibrated(panelOf(SERIES), { model: 'markov', clusters: 2 });
});
