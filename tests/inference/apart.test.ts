import { expect, test } from 'vitest';
import { groupByMode } from '../../src/inference/modes/apart';
import { autoregressive } from './chains-for-diagnostics';

/** Four chains of one parameter, moved by `shift(chain, time)`, with equally good likelihoods. */
function tracesWith(shift, correlation = 0.5) {
  const likelihoods = autoregressive(0, 1000);
  const parameters = autoregressive(correlation, 1000, (value, chain, time) => value + shift(chain, time));
  return parameters.map((draws, chain) => ({ logLikelihoods: likelihoods[chain], parameters: [draws] }));
}

/** For each group, the chains that have a stretch in it. */
const chainsByMode = (traces) =>
  groupByMode(traces).map((spans) => [...new Set(spans.map(({ chain }) => chain))]);

test('slow mixing alone is no other mode', () => {
  expect(chainsByMode(tracesWith(() => 0, 0.995))).toEqual([[0, 1, 2, 3]]);
});

test('equally good modes are told apart by their parameters', () => {
  expect(chainsByMode(tracesWith((chain) => 6 * (chain % 2)))).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('a chain that changes its mode on the way is cut there', () => {
  const [, moved] = groupByMode(tracesWith((chain, time) => (chain === 1 && time > 600 ? 6 : 0)));
  expect(moved).toEqual([{ chain: 1, start: 750, end: 1000 }]);
});
