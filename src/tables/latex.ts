import { formatTable, type EstimateStyle } from './format';
import { escapeLatex, needsUnicodeEngine } from './latex-text';
import type { TextTable } from './table';

const LINES_ON_A_PAGE = 36;
/** Characters across a page, beyond which a table is scaled down if it does not fit. */
const CHARACTERS_ACROSS = 60;
const LONGEST_UNBROKEN_TEXT = 60;
const SHRINK_TO_FIT = '\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%';

const withMinus = (latex: string): string => latex.replace(/(?<=^|[ (}])-(?=\d|\$\\infty)/g, '\\textminus{}');
const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;

/** The rows of each page. A long text takes several lines. */
function paginate(rows: string[][]): string[][][] {
  const pages: string[][][] = [[]];
  let used = 0;
  for (const row of rows) {
    const lines = Math.max(1, ...row.map(({ length }) => Math.ceil(length / LONGEST_UNBROKEN_TEXT)));
    if (used > 0 && used + lines > LINES_ON_A_PAGE) {
      pages.push([]);
      used = 0;
    }
    pages.at(-1)!.push(row);
    used += lines;
  }
  return pages;
}

/** A booktabs table to `\input`, continued over pages if it is long. Its first line names the packages it needs. */
export function latexOf(table: TextTable, style: EstimateStyle): string {
  const { title, columns, rows, note } = formatTable(table, style);
  const widths = columns.map(({ label }, c) =>
    rows.reduce((most, row) => Math.max(most, row[c].length), label.length),
  );
  const isWide = widths.reduce((sum, width) => sum + width + 2, 0) > CHARACTERS_ACROSS;
  const alignment = columns.map(({ numeric }, c) => {
    if (numeric) return 'r';
    return widths[c] > LONGEST_UNBROKEN_TEXT ? 'p{9cm}' : 'l';
  });
  const lineOf = (row: string[]): string =>
    line(row.map((text, c) => (columns[c].numeric ? withMinus(escapeLatex(text)) : escapeLatex(text))));

  const pages = paginate(rows);
  const floatOf = (page: number): string[] => {
    const tabular = [
      `\\begin{tabular}{${alignment.join('')}}`,
      '\\toprule',
      line(columns.map(({ label }) => escapeLatex(label))),
      '\\midrule',
      ...pages[page].map(lineOf),
      '\\bottomrule',
      '\\end{tabular}%',
    ];
    return [
      ...(page > 0 ? ['\\clearpage\\addtocounter{table}{-1}'] : []),
      '\\begin{table}[htbp]',
      '\\centering',
      `\\caption{${escapeLatex(title)}${page > 0 ? ' (continued)' : ''}}\\smallskip`,
      ...(isWide ? [SHRINK_TO_FIT, ...tabular, '}'] : tabular),
      ...(note && page === pages.length - 1
        ? [`\\par\\smallskip{\\footnotesize\\raggedright ${escapeLatex(note)}\\par}`]
        : []),
      '\\end{table}',
    ];
  };
  const latex = pages.map((_, page) => `${floatOf(page).join('\n')}\n`).join('');
  const packages = isWide ? 'booktabs,graphicx' : 'booktabs';
  return needsUnicodeEngine(latex)
    ? `% Needs \\usepackage{${packages},fontspec}, lualatex or xelatex, and a font that has its scripts.\n${latex}`
    : `% Needs \\usepackage[T1]{fontenc} \\usepackage{${packages}}\n${latex}`;
}
