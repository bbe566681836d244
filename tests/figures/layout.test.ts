import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drawFigure } from '../../src/figures';
import { THEMES } from '../../src/figures/theme';
import { canvasOf, layoutFaults, textsOf } from '../support/figures';
import { gallery } from './gallery';

const numbered = (count, name) => Array.from({ length: count }, (_, i) => `${name}${i + 1}`);

const CASES = {
  'short names': [numbered(6, ''), numbered(4, 'Cluster ')],
  'twenty long names': [
    numbered(20, 'Professional_and_technical workers, grade '),
    numbered(5, 'People who stay a long time in place '),
  ],
  'thirty clusters': [numbered(3, 'state '), numbered(30, 'Cluster ')],
  'one of each': [['only'], ['Cluster 1']],
  'other scripts': [
    ['失業者と求職者の状態', 'ÄÖÜ élève', 'WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW'],
    ['Жизнь', '🙂🙂🙂'],
  ],
};

function faultsOf(names, groups, options) {
  return Object.entries(gallery(names, groups)).flatMap(([name, [figure, chart]]) =>
    layoutFaults(figure(canvasOf(options), chart)).map((fault) => `${name}: ${fault}`),
  );
}

describe('no label overlaps another or leaves the figure', () => {
  for (const [name, [names, groups]] of Object.entries(CASES))
    test.each([300, 1100])(`${name} at %i pixels`, (width) =>
      expect(faultsOf(names, groups, { width })).toEqual([]),
    );

  test('at any size, with any names', () => {
    const names = (maxLength) =>
      fc.array(fc.string({ minLength: 1, maxLength: 40, size: 'max' }), { minLength: 1, maxLength });
    const height = fc.option(fc.integer({ min: 100, max: 900 }), { nil: undefined });
    const size = fc.record({ width: fc.integer({ min: 300, max: 1100 }), height });
    fc.assert(
      fc.property(
        names(8),
        names(5),
        size,
        fc.integer({ min: 9, max: 15 }),
        (rows, groups, options, fontSize) => {
          expect(faultsOf(rows, groups, { ...options, theme: { ...THEMES.print, fontSize } })).toEqual([]);
        },
      ),
      { seed: 1, numRuns: 20, endOnFailure: true },
    );
  });

  test('and the check sees it when one does', () => {
    const svg = drawFigure({ title: 'Title' }, canvasOf(), ({ pen, width }) => {
      pen.text('level', 20, 20);
      pen.text('upright', 30, 20, { turn: 90, anchor: 'middle' });
      pen.text('lost', width, 20);
      return 60;
    });
    expect(layoutFaults(svg)).toEqual(['"upright" overlaps "level"', '"lost" is outside']);
  });
});

test('names stay text', () => {
  const awkward = ['<script>a</script>', '=1+1', 'a & "b"', '__proto__', 'bell\u0007'];
  for (const [figure, chart] of Object.values(gallery(awkward, awkward))) {
    const svg = figure(canvasOf(), chart);
    expect(svg.querySelector('script')).toBeNull();
    expect(textsOf(svg)).toEqual(expect.arrayContaining([...awkward.slice(0, 4)]));
    expect(svg.outerHTML).not.toContain('\u0007');
  }
});

test('a wish for the height is met, and the title can be left off', () => {
  const [figure, chart] = gallery(...CASES['short names']).lines;
  const svg = figure(canvasOf({ height: 500, showTitle: false }), chart);
  expect(Math.abs(Number(svg.getAttribute('height')) - 500)).toBeLessThanOrEqual(1);
  expect(textsOf(svg)).not.toContain(chart.title);
});
