import { tabSeparated } from './csv';
import { formatTable, type EstimateStyle, type FormattedTable } from './format';
import { escapeMarkup } from './markup';
import type { TextTable } from './table';

interface Place {
  header: boolean;
  last: boolean;
  numeric: boolean;
}

function rowsOf({ columns, rows }: FormattedTable, attributesOf: (place: Place) => string): string {
  const line = (cells: string[], header: boolean, last: boolean): string => {
    const tag = header ? 'th' : 'td';
    const written = cells.map(
      (text, c) =>
        `<${tag}${attributesOf({ header, last, numeric: columns[c].numeric })}>${escapeMarkup(text)}</${tag}>`,
    );
    return `<tr>${written.join('')}</tr>`;
  };
  const labels = columns.map(({ label }) => label);
  const body = rows.map((row, r) => line(row, false, r === rows.length - 1));
  return `<thead>${line(labels, true, false)}</thead>\n<tbody>\n${body.join('\n')}\n</tbody>`;
}

/** A bare table for a page with a style sheet. Numeric cells have the class `number`. */
export function htmlOf(table: FormattedTable): string {
  return `<table>\n${rowsOf(table, ({ numeric }) => (numeric ? ' class="number"' : ''))}\n</table>`;
}

/** Word reads only inline styles. `mso-number-format` keeps text from being run if it is pasted into Excel. */
function wordStyle({ header, last, numeric }: Place): string {
  const rules = [
    'padding:2pt 6pt',
    `text-align:${numeric ? 'right' : 'left'}`,
    header && 'border-top:1pt solid black;border-bottom:0.5pt solid black',
    last && 'border-bottom:1pt solid black',
    numeric && !header ? 'white-space:nowrap' : "mso-number-format:'\\@'",
  ];
  return ` style="${rules.filter(Boolean).join(';')}"`;
}

/** What goes on the clipboard: a ruled table for word processors, and plain text for everything else. */
export function clipboardOf(table: TextTable, style: EstimateStyle): { html: string; text: string } {
  const formatted = formatTable(table, style);
  const html = [
    `<meta charset="utf-8"><p><b style="mso-number-format:'\\@'">${escapeMarkup(formatted.title)}</b></p>`,
    `<table style="border-collapse:collapse">${rowsOf(formatted, wordStyle)}</table>`,
    formatted.note ? `<p style="font-size:9pt">${escapeMarkup(formatted.note)}</p>` : '',
  ];
  return {
    html: html.join('\n'),
    text: tabSeparated([formatted.columns.map(({ label }) => label), ...formatted.rows]),
  };
}
