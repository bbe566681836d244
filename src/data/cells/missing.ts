import type { Analysis } from '../../analysis/schema';
import { clean } from './text';

/** As R, Python, SQL, Stata, SAS, Excel, TraMineR and statistical offices write it. */
const USUAL =
  /^(|na|n\/a|n\.a\.?|<na>|nan|nat|null|\\n|missing|\(blank\)|\.+|\.[a-z]|…|[-–—]+|[?*%:]|#n\/a|#nv|#(null|div\/0|value|num|ref)!|#name\?)$/i;

export function isUsualMissing(text: string): boolean {
  return USUAL.test(text);
}

/** The user's own codes for one column. */
export function missingCodes({ missing = [] }: Analysis, column: string): string[] {
  return missing.flatMap((item) => {
    if (typeof item !== 'object') return [clean(String(item))];
    return item.columns.includes(column) ? [clean(String(item.code))] : [];
  });
}
