import { lab, rgb } from 'd3-color';
import { expect, test } from 'vitest';
import { clusterColor, NEUTRAL_COLOR, stateColors } from '../../src/figures';
import { THEMES } from '../../src/figures/theme';

// Machado, Oliveira & Fernandes (2009), at full severity, on linear RGB.
const EYES = {
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998],
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881],
  ],
};

function seenBy(matrix, color) {
  const { r, g, b } = rgb(color);
  const linear = [r, g, b].map((value) => (value / 255) ** 2.2);
  const mixed = matrix.map((row) => row.reduce((sum, weight, i) => sum + weight * linear[i], 0));
  return rgb(...mixed.map((value) => 255 * Math.min(1, Math.max(0, value)) ** (1 / 2.2)));
}

/** The least CIE76 difference between any two. About 2 can just be seen, and 10 is plain at a glance. */
function closest(colors) {
  const points = colors.map((color) => lab(color));
  return Math.min(
    ...points.flatMap((p, i) => points.slice(0, i).map((q) => Math.hypot(p.l - q.l, p.a - q.a, p.b - q.b))),
  );
}

const clusters = (count) => Array.from({ length: count }, (_, k) => clusterColor(k));

test.each(Object.keys(EYES))('twenty clusters and twenty states stay apart with %s', (eye) => {
  for (const colors of [clusters(20), stateColors(20, false)])
    expect(closest(colors.map((color) => seenBy(EYES[eye], color)))).toBeGreaterThan(10);
});

test('thirty clusters and twenty states differ from each other, from the deviant and from both backgrounds', () => {
  const others = [NEUTRAL_COLOR, THEMES.light.background, THEMES.dark.background];
  for (const colors of [clusters(30), stateColors(20, false)])
    expect(closest([...colors, ...others])).toBeGreaterThan(10);
});

test('ordered states grow lighter', () => {
  const lightness = stateColors(12, true).map((color) => lab(color).l);
  expect(lightness.every((value, i) => i === 0 || value > lightness[i - 1] + 3)).toBe(true);
});
