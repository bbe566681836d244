// @vitest-environment jsdom
import { expect, test } from 'vitest';
import { countsText, countsUpTo } from '../../src/app/runs/counts';
import { hrefOf, parseRoute } from '../../src/app/shell/route';

test.each([
  { step: 'start' },
  { step: 'model' },
  { step: 'results' },
  { step: 'results', runId: '12', clusters: 4, solution: 2, tab: 'members' },
  { step: 'results', runId: '1', clusters: [3, 3, 2], unit: 0 },
])('a route comes back from its address: %j', (route) => {
  expect(parseRoute(hrefOf(route))).toEqual(route);
});

test('what makes no sense in an address is left out', () => {
  expect(parseRoute('#/results?clusters=x&tab=__proto__&unit=0')).toEqual({ step: 'results' });
  expect(parseRoute('#analysis=abc')).toEqual({ step: 'start' });
});

test('counts of clusters read as people say them', () => {
  expect([[1], [4], [2, 3, 4], [2, 4, 8], [[3, 2]]].map(countsText)).toEqual([
    '1 cluster',
    '4 clusters',
    '2 to 4 clusters',
    '2, 4 and 8 clusters',
    '3-2 clusters',
  ]);
  expect(countsUpTo(3, 4)).toEqual([1, 2, 3, 4]);
  expect(countsUpTo(7, 100).at(-1)).toBe(9);
});
