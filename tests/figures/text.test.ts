import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textWidth, truncate, truncateAll, wrap } from '../../src/figures/text';
import { formatNumber, formatShort } from '../../src/text/numbers';

const font = { size: 10 };

test("widths are Helvetica's, and an accent adds none", () => {
  expect(textWidth('Wil', font)).toBeCloseTo(9.44 + 2.22 + 2.22);
  expect(textWidth('Wil~', { size: 10, bold: true })).toBeCloseTo(9.44 + 2.78 + 2.78 + 5.84);
  expect(textWidth('Élève', font)).toBe(textWidth('Eleve', font));
});

test('truncated and wrapped text fits its width', () => {
  const text = fc.string({ unit: 'grapheme', maxLength: 60, size: 'max' });
  fc.assert(
    fc.property(text, fc.integer({ min: 0, max: 200 }), (given, width) =>
      [truncate(given, width, font), truncate(given, width, font, 0.5), ...wrap(given, width, font, 2)].every(
        (line) => textWidth(line, font) <= width + 1e-6,
      ),
    ),
    { seed: 1 },
  );
});

test('text breaks between words, and loses only what the last line cannot hold', () => {
  expect(wrap('one two_three four', 50, font)).toEqual(['one two_', 'three four']);
  expect(wrap('one two_three four five', 50, font, 2)).toEqual(['one two_', 'three fou…']);
});

test('labels that begin alike keep their ends', () => {
  const shown = truncateAll(['satisfaction at wave 1', 'satisfaction at wave 2'], 60, font);
  expect(shown.map((label) => label.at(-1))).toEqual(['1', '2']);
});

test('numbers are short', () => {
  expect([0.012345, 12.345, -172313.4, 1e-7, NaN].map(formatNumber)).toEqual([
    '0.0123',
    '12.3',
    '−172,313',
    '1e-7',
    '–',
  ]);
  expect([0.854, -0.2, 1].map(formatShort)).toEqual(['.85', '−.20', '1.00']);
});
