import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  presentStates,
  spellLengths,
  steadyState,
  stepForward,
} from '../../../src/families/categorical/statistics/long-run';

const chainOf = (...rows) => Float64Array.from(rows.flat());
const close = (values) => values.map((value) => expect.closeTo(value, 9));
const steady = (start, chain) => [...steadyState(Float64Array.from(start), chain)];

test('a regular chain forgets its start, however slowly it mixes', () => {
  expect(steady([1, 0], chainOf([0.9, 0.1], [0.3, 0.7]))).toEqual(close([0.75, 0.25]));
  expect(steady([0, 1], chainOf([1 - 1e-12, 1e-12], [3e-12, 1 - 3e-12]))).toEqual(close([0.75, 0.25]));
});

test('an absorbing chain ends where its start leads', () => {
  const ruin = chainOf([1, 0, 0], [0.1, 0.6, 0.3], [0, 0, 1]);
  expect(steady([0.2, 0.8, 0], ruin)).toEqual(close([0.4, 0, 0.6]));
  expect(spellLengths(ruin, 3, [])).toEqual([Infinity, 2.5, Infinity]);
});

test('a periodic chain has its share of time', () => {
  expect(steady([1, 0, 0], chainOf([0, 1, 0], [0.5, 0, 0.5], [0, 1, 0]))).toEqual(close([0.25, 0.5, 0.25]));
});

test('a second-order chain that never stays three periods has spells of one or two', () => {
  const chain = chainOf([0, 1], [0.5, 0.5], [0.25, 0.75], [1, 0]);
  const entries = [
    [9, 1],
    [1, 9],
  ];
  expect(spellLengths(chain, 2, entries)).toEqual([1.25, 1.5]);
  expect(presentStates(steadyState(Float64Array.of(1, 0, 0, 0), chain), 2)).toEqual(
    close([1.25 / 2.75, 1.5 / 2.75]),
  );
});

test('a steady state is a distribution that a step leaves alone', () => {
  const row = fc
    .array(fc.constantFrom(0, 0, 1, 5), { minLength: 4, maxLength: 4 })
    .filter((counts) => sum(counts) > 0)
    .map((counts) => counts.map((count) => count / sum(counts)));
  const property = fc.property(row, fc.tuple(row, row, row, row), (start, rows) => {
    const limit = steady(start, chainOf(...rows));
    expect(sum(limit)).toBeCloseTo(1, 9);
    expect([...stepForward(Float64Array.from(limit), chainOf(...rows))]).toEqual(close(limit));
  });
  fc.assert(property, { seed: 1 });
});
