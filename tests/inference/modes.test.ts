import { expect, test } from 'vitest';
import { groupByMode } from '../../src/inference/modes';
import { modeFindings } from '../../src/inference/verdict/convergence';
import { autoregressive } from './chains-for-diagnostics';

/** Four chains of one parameter, moved by `shift(chain, time)`, with equally good likelihoods. */
function tracesWith(shift, correlation = 0.5) {
  const likelihoods = autoregressive(0, 1000);
  const parameters = autoregressive(correlation, 1000, (value, chain, time) => value + shift(chain, time));
  return parameters.map((draws, chain) => ({ logLikelihoods: likelihoods[chain], parameters: [draws] }));
}

test('slow mixing alone is no other mode', () => {
  expect(groupByMode(tracesWith(() => 0, 0.995))).toEqual({ groups: [[0, 1, 2, 3]], wanderers: [] });
});

test('equally good modes are told apart by their parameters', () => {
  expect(groupByMode(tracesWith((chain) => 6 * (chain % 2))).groups.sort()).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('a chain that changes its mode on the way is not averaged with the others', () => {
  const traces = tracesWith((chain, time) => (chain === 1 && time > 600 ? 6 : 0));
  expect(groupByMode(traces)).toEqual({ groups: [[0, 2, 3], [1]], wanderers: [1] });
});

test('where every chain does, the verdict calls the estimates a blend', () => {
  const [finding] = modeFindings([{ chains: [1], meanLogLikelihood: 0, blended: true }], 1);
  expect(finding).toMatchObject({ kind: 'modes', level: 'bad', message: expect.stringContaining('blend') });
});
