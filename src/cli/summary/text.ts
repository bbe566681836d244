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
