const UNTIDY = /[^!-~]|^["=']/;

// eslint-disable-next-line no-control-regex
const INVISIBLE = /\x1b\[[\d;]*m|[\0\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;
const FULL_WIDTH = /[\uff01-\uff5e]/g;

/** A cell without what nobody means: outer blanks, invisible marks, doubled spaces, and quotes that guard it. */
export function clean(cell: string): string {
  if (!UNTIDY.test(cell)) return cell;
  return cell
    .replace(INVISIBLE, '')
    .replace(FULL_WIDTH, (char) => char.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^=?"([^"]*)"$|^'([\d.,-]+)$/, '$1$2')
    .normalize('NFC');
}

/** Alphabetical, but with 2 before 10, and the same on every machine. */
export const compareTexts = new Intl.Collator('en', { numeric: true }).compare;
