import { expect, test } from 'vitest';
import { clusterAxis, COMMON, namedAxis } from '../../src/models/field';
import { exchangeableLabels } from '../../src/models/labels';
import { StateLayout } from '../../src/models/state-layout';
import { parameterKey } from '../../src/views/names';

function hiddenStatesLayout() {
  const layout = new StateLayout();
  const clusters = clusterAxis(exchangeableLabels(2));
  const hidden = namedAxis(['1', '2'], 'hidden');
  const [moves, path] = layout.addInterleaved([
    { name: 'move', axes: [clusters, hidden, hidden], domain: 'logSimplex' },
    { name: 'path', axes: [clusters, { size: 2 }], domain: 'binaryPath', holds: 'hidden' },
  ]);
  const terms = namedAxis(['a', 'b']);
  const covariance = layout.add({ name: 'covariance', axes: [COMMON, terms, terms], domain: 'covariance' });
  return {
    layout,
    moves,
    path,
    covariance,
    state: Float64Array.of(1, 2, 3, 4, 0, 1, 5, 6, 7, 8, 1, 1, 9, 10, 10, 11),
  };
}

test('offsets, domains and names follow from the fields', () => {
  const { layout, moves, covariance, state } = hiddenStatesLayout();
  expect(layout.size).toBe(16);
  expect([moves.at(1, 1, 0), covariance.at(1, 0, 1)]).toEqual([8, 13]);
  expect(layout.domains.slice(3)).toEqual([
    { kind: 'logSimplex', at: [8, 9] },
    { kind: 'binaryPath', at: [4, 5] },
    { kind: 'binaryPath', at: [10, 11] },
    { kind: 'covariance', offset: 12, size: 2 },
  ]);
  expect(layout.parameters.slice(7).map(parameterKey)).toEqual([
    'move[2,2,2]',
    'covariance[a,a]',
    'covariance[a,b]',
    'covariance[b,b]',
  ]);
  const reported = new Float64Array(11);
  layout.report(state, reported);
  expect([...reported.slice(7)]).toEqual([Math.exp(8), 9, 10, 11]);
  expect(covariance.parametersWhere((_, i) => i === 1)).toEqual([10]);
});

test('clusters trade all that is theirs, and leave what is common', () => {
  const { layout, state } = hiddenStatesLayout();
  layout.permute(state, 0, [1, 0]);
  expect([...state]).toEqual([5, 6, 7, 8, 1, 1, 1, 2, 3, 4, 0, 1, 9, 10, 10, 11]);
});

test('nested labels trade places within one cluster, along every axis and in a path', () => {
  const { moves, path, state } = hiddenStatesLayout();
  for (const field of [moves, path]) field.permute(state, 'hidden', [1, 0], 0);
  expect([...state]).toEqual([4, 3, 2, 1, 1, 0, 5, 6, 7, 8, 1, 1, 9, 10, 10, 11]);
});
