import { expect, test } from 'vitest';
import { balloonChart, histogramOf, intervalChart, plotChart, stackBars } from '../../src/figures';
import { ellipseOutline } from '../../src/figures/charts/marks';
import { scaleOf, ticksOf } from '../../src/figures/layout/scale';
import { canvasOf, layoutFaults, textsOf } from '../support/figures';

const labelsOf = (axis, range, count) =>
  ticksOf(axis, scaleOf(axis, range, [0, 100]), count).map(({ label }) => label);

test("a balloon's area is its value, on one scale for all panels", () => {
  const panels = [0.8, 0.2].map((value) => ({ cells: [[{ value, tip: 'cell' }]] }));
  const svg = balloonChart(canvasOf(), { title: '', rows: ['a'], columns: ['a'], panels });
  const [large, small] = [...svg.querySelectorAll('circle[data-tip]')].map((circle) =>
    Number(circle.getAttribute('r')),
  );
  expect((large / small) ** 2).toBeCloseTo(4, 1);
});

test('an interval runs between its ends, on a log axis too', () => {
  const series = [{ values: [{ mean: 1, q025: 0.5, q975: 4 }] }];
  const svg = intervalChart(canvasOf(), {
    title: '',
    rows: ['a'],
    x: { log: true },
    reference: 1,
    panels: [{ series }],
  });
  const [reference, interval] = [...svg.querySelectorAll('line')].map((line) =>
    ['x1', 'x2'].map((end) => Number(line.getAttribute(end))),
  );
  expect((interval[1] - reference[0]) / (reference[0] - interval[0])).toBeCloseTo(2, 2);
});

test('a histogram keeps every value, and gives whole numbers a bin each', () => {
  expect(histogramOf([0, 0.2, 0.5, 1, NaN], 2)).toEqual({ edges: [0, 0.5, 1], shares: [0.5, 0.5] });
  expect(histogramOf([1, 3, 3, 3])).toEqual({ edges: [0.5, 1.5, 2.5, 3.5], shares: [0.25, 0, 0.75] });
  expect(histogramOf([0.3, 0.3]).shares).toEqual([1]);
});

test('bars stack over gaps', () => {
  const [, second] = stackBars([
    { kind: 'bars', y: [1, NaN] },
    { kind: 'bars', y: [2, 3] },
  ]);
  expect(second).toMatchObject({ low: [1, 0], y: [3, 3] });
});

test("an ellipse lies at its level's Mahalanobis distance", () => {
  const { x, y } = ellipseOutline({ centre: [1, 2], covariance: [4, 1, 1] });
  x.forEach((_, i) =>
    expect(((x[i] - 1) ** 2 - 2 * (x[i] - 1) * (y[i] - 2) + 4 * (y[i] - 2) ** 2) / 3).toBeCloseTo(5.991, 3),
  );
});

test('ticks fall on round values', () => {
  const years = Array.from({ length: 26 }, (_, i) => String(1958 + i));
  expect(labelsOf({ periods: years }, [0, 25], 3)).toEqual(['1960', '1970', '1980']);
  expect(labelsOf({ log: true }, [0.1, 10], 3)).toEqual(['0.1', '1', '10']);
  expect(labelsOf({ whole: true }, [0, 2], 8)).toEqual(['0', '1', '2']);
});

test.each([[[]], [[NaN]], [[0, 0]], [[1e300, -1e300]], [[1e-300, 2e-300]], [[1e9, 1e9 + 1]]])(
  '%j can be drawn',
  (y) => {
    const svg = plotChart(canvasOf({ width: 300 }), {
      title: '',
      panels: [{ marks: [{ kind: 'line', x: y, y }] }],
    });
    expect(layoutFaults(svg)).toEqual([]);
  },
);

test('big data makes few elements, and a line keeps its spike', () => {
  const y = Float64Array.from({ length: 50_000 }, (_, i) => (i === 31_234 ? 9 : Math.sin(i)));
  const marks = [
    { kind: 'line', y, color: 'red' },
    { kind: 'points', y },
  ];
  const svg = plotChart(canvasOf(), { title: 'Big', y: { domain: [-1, 9] }, panels: [{ marks }] });
  const line = svg.querySelector('[stroke="red"]').getAttribute('d');
  expect(svg.querySelectorAll('*').length).toBeLessThan(50);
  expect(line.split('L').length).toBeLessThan(2200);
  expect(line).toMatch(/,0L/);
  expect(textsOf(svg)).toContain('Big');
});
