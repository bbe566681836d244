import { formatTable, type EstimateStyle } from './format';
import { escapeLatex, needsUnicodeEngine } from './latex-text';
import type { TextTable } from './table';

/** More rows than a page holds go in a `longtable`. */
const ROWS_ON_A_PAGE = 40;
/** Characters across a page, beyond which a table is scaled to fit. */
const CHARACTERS_ACROSS = 70;
const LONGEST_UNBROKEN_TEXT = 45;

const withMinus = (latex: string): string => latex.replace(/(?<=^|[ (}])-(?=\d|\$\\infty)/g, '\\textminus{}');

/** A booktabs table to `\input`. Its first lines name the packages that it needs. */
export function latexOf(table: TextTable, style: EstimateStyle): string {
  const { title, columns, rows, note } = formatTable(table, style);
  const widths = columns.map(({ label }, c) =>
    rows.reduce((most, row) => Math.max(most, row[c].length), label.length),
  );
  const wraps = columns.map(({ numeric }, c) => !numeric && widths[c] > LONGEST_UNBROKEN_TEXT);
  const alignment = columns.map(({ numeric }, c) => (numeric ? 'r' : wraps[c] ? 'p{7cm}' : 'l')).join('');
  const across = widths.reduce((sum, width, c) => sum + 2 + (wraps[c] ? LONGEST_UNBROKEN_TEXT : width), 0);
  const isWide = across > CHARACTERS_ACROSS;
  const isLong = rows.length > ROWS_ON_A_PAGE;

  const line = (cells: string[]): string => `${cells.join(' & ')} \\\\`;
  const head = ['\\toprule', line(columns.map(({ label }) => escapeLatex(label))), '\\midrule'];
  const body = rows.map((row) =>
    line(row.map((text, c) => (columns[c].numeric ? withMinus(escapeLatex(text)) : escapeLatex(text)))),
  );
  const caption = `\\caption{${escapeLatex(title)}}`;
  const footnote = note ? [`\\par\\smallskip{\\footnotesize\\raggedright ${escapeLatex(note)}\\par}`] : [];
  const tabular = [`\\begin{tabular}{${alignment}}`, ...head, ...body, '\\bottomrule', '\\end{tabular}%'];
  const lines = isLong
    ? [
        `\\begingroup${isWide ? '\\scriptsize\\setlength{\\tabcolsep}{3pt}' : ''}`,
        `\\begin{longtable}{${alignment}}`,
        ...[`${caption} \\\\`, ...head, '\\endfirsthead', ...head, '\\endhead', ...body, '\\bottomrule'],
        '\\end{longtable}',
        '\\endgroup',
        ...footnote,
      ]
    : [
        '\\begin{table}[htbp]',
        '\\centering',
        caption,
        ...(isWide ? shrunkToFit(tabular) : tabular),
        ...footnote,
        '\\end{table}',
      ];
  const latex = `${lines.join('\n')}\n`;
  const packages = ['booktabs', ...(isLong ? ['longtable'] : isWide ? ['graphicx'] : [])].join(',');
  return needsUnicodeEngine(latex)
    ? `% Needs \\usepackage{${packages},fontspec}, lualatex or xelatex, and a font that has its scripts.\n${latex}`
    : `% Needs \\usepackage[T1]{fontenc} \\usepackage{${packages}}\n${latex}`;
}

function shrunkToFit(tabular: string[]): string[] {
  return ['\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%', ...tabular, '}'];
}
