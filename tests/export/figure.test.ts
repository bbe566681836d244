// @vitest-environment jsdom
import { rgb } from 'd3-color';
import { expect, test } from 'vitest';
import { createDocument } from '../../src/export/figure/document';
import { DEFAULT_SETTINGS, exportFigure } from '../../src/export/figure/draw';
import { drawFigure } from '../../src/figures/layout/frame';
import { AWKWARD } from '../support/awkward';

// These two colours are equally light.
const clusters = ['#d0527a', '#1a8fa0', '#e69f00'].map((color, index) => ({
  index,
  name: AWKWARD[index],
  color,
}));
const drawable = {
  data: null,
  labels: { clusters, clusterSets: [clusters], states: [] },
  figure: (_, canvas) =>
    drawFigure({ title: 'Öl "学校" & co' }, canvas, ({ pen, height = 50 }) => {
      pen.add('clipPath', { id: 'clip-81' });
      pen.line(0, 0, 9, 9, { stroke: 'red', 'clip-path': 'url(#clip-81)' });
      for (const { name, color, index } of canvas.labels.clusters)
        pen.text(name, 0, 0, { color, size: pen.em, tip: 'Unit 17', unit: index });
      return height;
    }),
};

function exported(settings) {
  const figure = exportFigure(drawable, { ...DEFAULT_SETTINGS, ...settings }, document);
  const root = new DOMParser().parseFromString(figure.svg, 'image/svg+xml').documentElement;
  return { ...figure, root, texts: [...root.querySelectorAll('text')] };
}

test('is well-formed, names no unit, and is the same with and without a browser', async () => {
  const { svg, root, texts } = exported({});
  expect(texts.map(({ textContent }) => textContent)).toEqual(['Öl "学校" & co', ...AWKWARD.slice(0, 3)]);
  expect(svg).not.toMatch(/Unit 17|data-/);
  expect(root.querySelector('line').getAttribute('clip-path')).toBe(`url(#${root.querySelector('[id]').id})`);
  expect(exportFigure(drawable, DEFAULT_SETTINGS, await createDocument()).svg).toBe(svg);
});

test.each([5, 30])('has its true size and font size at %d cm', (widthCm) => {
  const { root, texts, heightCm } = exported({ widthCm, heightCm: 6, fontPoints: 9, title: false });
  const pointsPerUnit = ((widthCm / 2.54) * 72) / Number(root.getAttribute('viewBox').split(' ')[2]);
  expect(root.getAttribute('width')).toBe(`${widthCm}cm`);
  expect(heightCm).toBeCloseTo(6, 1);
  expect(Number(texts[0].getAttribute('font-size')) * pointsPerUnit).toBeCloseTo(9, 1);
});

test('in greyscale has no colour, and keeps the chosen clusters apart', () => {
  const { svg, texts } = exported({ greyscale: true, title: false, hidden: [[2]] });
  for (const [, paint] of svg.matchAll(/(?:fill|stroke)="(.*?)"/g)) expect(paint).toMatch(/^#(..)\1\1$/);
  const greys = texts.map((text) => rgb(text.getAttribute('fill')).r);
  expect(greys).toHaveLength(2);
  expect(Math.abs(greys[0] - greys[1])).toBeGreaterThan(80);
});
