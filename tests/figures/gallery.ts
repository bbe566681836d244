import * as figures from '../../src/figures';

const { clusterColor, stateColors } = figures;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const wobble = (...seeds) => (Math.sin(seeds.reduce((a, b) => a * 12.9898 + b * 78.233, 1)) * 43758.5453) % 1;

/** One of each chart, with the given names for rows and for panels or series. */
export function gallery(names, groups) {
  const heading = {
    title: `A title about ${names[0]}`,
    subtitle: `A subtitle about ${groups[0]}`,
    note: 'Small print.',
  };
  const styles = groups.map((label, k) => ({ label, color: clusterColor(k), variant: k }));
  const heads = groups.map((title, k) => ({ title, subtitle: '25.0%', color: clusterColor(k) }));
  const estimate = (i, k) => ({ mean: wobble(i, k), q025: wobble(i, k) - 0.2, q975: wobble(i, k) + 0.3 });
  const colors = stateColors(names.length, false);
  const line = (k, shift) => names.map((_, i) => -172300 + 40 * k + 30 * wobble(i, k) + shift);
  const lines = styles.map((style, k) => ({
    kind: 'line',
    y: line(k, 0),
    low: line(k, -8),
    high: line(k, 8),
    points: true,
    ...style,
  }));
  const cloud = (k) => ({
    x: times(60, (i) => k + wobble(i, k, 1)),
    y: times(60, (i) => k + wobble(i, k, 2)),
  });
  const rows = { ...heading, rows: names, x: { title: 'Effect' } };
  return {
    lines: [
      figures.plotChart,
      {
        ...heading,
        x: { title: 'Year', periods: names },
        y: { title: 'Log likelihood' },
        panels: [{ marks: lines }],
      },
    ],
    profiles: [
      figures.plotChart,
      {
        ...heading,
        x: { categories: names },
        y: { title: 'Mean' },
        panels: heads.map((head, k) => ({ ...head, marks: [lines[k]] })),
      },
    ],
    scatter: [
      figures.plotChart,
      {
        ...heading,
        panels: heads.map((head, k) => ({
          ...head,
          x: { title: names[0] },
          y: { title: names.at(-1) },
          marks: [
            { kind: 'points', ...cloud(k), ...styles[k] },
            { kind: 'ellipse', centre: [k, k], covariance: [0.3, 0.1, 0.3], ...styles[k] },
          ],
        })),
      },
    ],
    histogram: [
      figures.plotChart,
      {
        ...heading,
        x: { free: true },
        y: { format: 'percent', zero: true },
        panels: heads.map((head, k) => ({
          ...head,
          marks: [
            figures.histogramMark(
              figures.histogramOf(
                cloud(k).x.map((x) => x * 10 ** (3 * k - 5)),
                12,
              ),
              head,
            ),
          ],
        })),
      },
    ],
    forest: [
      figures.intervalChart,
      {
        ...rows,
        reference: 0,
        panels: [
          {
            series: styles
              .slice(0, 4)
              .map((style, k) => ({ ...style, values: names.map((_, i) => estimate(i, k)) })),
          },
        ],
      },
    ],
    bars: [
      figures.barChart,
      {
        ...rows,
        panels: heads.map((head, k) => ({
          ...head,
          series: [{ color: head.color, values: names.map((_, i) => estimate(i, k)) }],
        })),
      },
    ],
    stacked: [
      figures.stackedBarChart,
      {
        ...rows,
        rows: groups,
        x: { format: 'percent', domain: [0, 1] },
        panels: [
          {
            series: names.map((label, i) => ({
              label,
              color: colors[i],
              values: groups.map(() => 1 / names.length),
            })),
          },
        ],
      },
    ],
    balloons: [
      figures.balloonChart,
      {
        ...heading,
        rows: names,
        columns: names,
        rowTitle: 'From',
        columnTitle: 'To',
        max: 1,
        diagonal: true,
        panels: heads.slice(0, 4).map((head, k) => ({
          ...head,
          cells: names.map((_, i) =>
            names.map((_, j) => ({ value: i === j ? 0.8 : wobble(i, j, k) ** 4 / 3, priorOnly: i === 1 })),
          ),
        })),
      },
    ],
    flow: [
      figures.flowChart,
      {
        ...heading,
        stageTitle: 'Wave',
        stages: names.slice(0, 4).map((title) => ({ title, nodes: styles })),
        flows: names.slice(1, 4).map(() => groups.map((_, i) => groups.map((_, j) => (i === j ? 100 : 7)))),
      },
    ],
  };
}
