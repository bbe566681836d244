import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { parseHTML } from 'linkedom';
import Papa from 'papaparse';
import readWorkbook from 'read-excel-file/universal';
import { describe, expect, test } from 'vitest';
import { csvOf } from '../../src/tables/csv';
import { excelOf } from '../../src/tables/excel';
import { clipboardOf } from '../../src/tables/html';
import { latexOf } from '../../src/tables/latex';
import { escapeLatex } from '../../src/tables/latex-text';
import { AWKWARD } from '../support/awkward';

const estimate = { mean: -1 / 3, sd: 0.02, q025: -0.4, q975: -0.3 };
const table = {
  title: AWKWARD.join(' '),
  columns: [{ label: '__proto__' }, { label: '=1+1' }, { label: 'Change' }],
  rows: [...AWKWARD, 'constructor', 'Öl Жук 学校'].map((name) => [name, estimate, -2.5]),
};
const parsed = async (blob) => Papa.parse(await blob.text(), { delimiter: ',' }).data.slice(0, -1);

describe('CSV', () => {
  test('gives each number of an estimate a column, at full precision, and disarms formulas', async () => {
    const [header, ...rows] = await parsed(csvOf(table));
    expect(header).toEqual(['__proto__', "'=1+1 mean", "'=1+1 sd", "'=1+1 q025", "'=1+1 q975", 'Change']);
    expect(rows.map(([name]) => name)).toEqual(
      table.rows.map(([name]) => (name === '=1+1' ? "'=1+1" : name)),
    );
    expect(rows[0].slice(1).map(Number)).toEqual([-1 / 3, 0.02, -0.4, -0.3, -2.5]);
  });

  test('leaves negative numbers alone, also as text', async () => {
    const harmless = ['-1', '-1,5', '+3', '-2e-3', '-5%', '-', '-Inf'];
    const harmful = ['-1+2', '+A1', '@x', ' =1', '=1\n+1', '\t1'];
    const rows = [...harmless, ...harmful].map((text) => [text]);
    const read = await parsed(csvOf({ columns: [{ label: 'x' }], rows }));
    expect(read.flat()).toEqual(['x', ...harmless, ...harmful.map((text) => `'${text}`)]);
  });

  test('marks the encoding only where there are accents', async () => {
    const first = async (text) =>
      new Uint8Array(await csvOf({ columns: [{ label: 'x' }], rows: [[text]] }).arrayBuffer())[0];
    expect([await first('a'), await first('é')]).toEqual([0x78, 0xef]);
  });

  test('keeps every row of a long table, and any text', async () => {
    const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'a,"\n é') }), { seed: 1, numRuns: 10_000 });
    const rows = texts.map((text, i) => [i, text]).values();
    const read = await parsed(csvOf({ columns: [{ label: 'i' }, { label: 'text' }], rows }));
    expect(read.slice(1)).toEqual(texts.map((text, i) => [String(i), text]));
  });
});

test('Excel keeps text as text and numbers as numbers, on sheets with allowed names', async () => {
  const blob = await excelOf([table, table], 'interval');
  const sheets = await readWorkbook(blob);
  expect(new Set(sheets.map(({ sheet }) => sheet)).size).toBe(2);
  const [header, ...rows] = sheets[1].data;
  expect(header).toEqual(['__proto__', '=1+1', '2.5%', '97.5%', 'Change']);
  expect(rows.slice(0, 7)).toEqual(table.rows.map(([name]) => [name, -1 / 3, -0.4, -0.3, -2.5]));
  const files = unzipSync(new Uint8Array(await blob.arrayBuffer()));
  expect(strFromU8(files['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
});

test('the copy for Word holds the names as text', () => {
  const { html, text } = clipboardOf(table, 'sd');
  const { document } = parseHTML(`<html><body>${html}</body></html>`);
  expect(document.querySelector('script')).toBeNull();
  const cells = [...document.querySelectorAll('tbody tr')].map((row) => row.firstChild.textContent);
  expect(cells).toEqual(table.rows.map(([name]) => name));
  expect(text.split('\n')[2]).toBe(`"'=1+1"\t-0.333 (0.020)\t-2.500`);
});

describe('LaTeX', () => {
  test('escapes whatever would be a command', () => {
    expect(AWKWARD.map(escapeLatex)).toEqual([
      '\\textless{}script\\textgreater{}alert(1)\\textless{}/script\\textgreater{}',
      '=1+1',
      'a\\_b \\& 50\\%',
      '../x',
      '\\_\\_proto\\_\\_',
    ]);
    expect(escapeLatex('[1] \\input{x}\n\n--')).toBe('{[}1] \\textbackslash{}input\\{x\\} -{}-');
  });

  test('is a booktabs table with true minus signs, and says what it needs', () => {
    const latin = { ...table, rows: table.rows.slice(0, 5) };
    expect(latexOf(latin, 'sd')).toContain(
      'a\\_b \\& 50\\% & \\textminus{}0.333 (0.020) & \\textminus{}2.500 \\\\',
    );
    expect(latexOf(latin, 'sd')).toMatch(/^% Needs .*fontenc.*booktabs[^]*\\toprule[^]*\\bottomrule/);
    expect(latexOf(table, 'sd')).toMatch(/^% Needs .*lualatex/);
    expect(latexOf({ ...latin, rows: Array(10).fill(latin.rows).flat() }, 'sd')).toContain('(continued)');
  });
});
