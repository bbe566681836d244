import type { Fix } from '../../analysis/errors';
import { flagsOf } from '../../analysis/flags';

const WIDTH = 100;

/** Breaks a paragraph into lines. `first` opens the first one, and the others are indented to match. */
export function wrapped(text: string, first = ''): string {
  const lines = [''];
  for (const word of text.split(' ')) {
    const last = lines[lines.length - 1];
    if (last && first.length + last.length + word.length >= WIDTH) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return first + lines.join(`\n${' '.repeat(first.length)}`);
}

/** Columns of text: the first `leftColumns` flush left, the others flush right. */
export function aligned(rows: string[][], leftColumns = 1): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd()).join('\n');
}

/** Blocks of lines, as many beside each other as fit. */
export function sideBySide(blocks: string[][]): string[][] {
  const width = Math.max(...blocks.flat().map(({ length }) => length)) + 2;
  const across = Math.max(1, Math.floor(WIDTH / width));
  return Array.from({ length: Math.ceil(blocks.length / across) }, (_, band) => {
    const own = blocks.slice(band * across, (band + 1) * across);
    const height = Math.max(...own.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) =>
      own
        .map((block) => (block[line] ?? '').padEnd(width))
        .join('')
        .trimEnd(),
    );
  });
}

/** Its flags stand unbroken, so that they can be copied. */
export const offerLine = ({ label, change }: Fix): string => `      ${label}: ${flagsOf(change)}`;
