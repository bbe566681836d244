export type DecimalMark = '.' | ',';

const PLAIN = /^-?\d+(\.\d+)?$/;
const DRESSED =
  /^(\(?)([-+]?)(?:[$€£¥]|EUR|USD|GBP|CHF)? ?([-+]?)([\d.,][\d.,'’ ]*?)(?:e([-+]?\d+))? ?([%$€£¥]|EUR|USD|GBP|CHF)?(\)?|-)$/i;
const DIGITS = {
  '.': /^(\d+|[1-9]\d{0,2}([,'’ ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})?(\.\d*)?$/,
  ',': /^(\d+|[1-9]\d{0,2}([.'’ ]\d{3})+)?(,\d*)?$/,
};

/** The number in a clean cell, with its thousands marks, currency or per cent sign; NaN if there is none. */
export function parseNumber(text: string, mark: DecimalMark): number {
  if (text.length > 60) return NaN;
  if (mark === '.' && PLAIN.test(text)) return Number(text);
  const parts = DRESSED.exec(text.replace(/[−–]/, '-'));
  if (!parts) return NaN;
  const [, open, sign, innerSign, digits, exponent = '0', suffix, close] = parts;
  if (!DIGITS[mark].test(digits) || (open === '(') !== (close === ')') || (sign && innerSign)) return NaN;
  const bare = digits.replace(mark === '.' ? /[^\d.]/g : /[^\d,]/g, '').replace(',', '.');
  const size = Number(`${bare}e${Number(exponent) - (suffix === '%' ? 2 : 0)}`);
  if (!Number.isFinite(size)) return NaN;
  return close || sign === '-' || innerSign === '-' ? -size : size;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','));
}

/** Reads as 1.234 with one decimal mark and as 1234 with the other. */
export function isAmbiguous(text: string): boolean {
  return /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/.test(text);
}

/** The decimal mark without which a cell is no number. */
export function markShownBy(text: string): DecimalMark | null {
  if (!/[.,]/.test(text) || isAmbiguous(text)) return null;
  const point = parseNumber(text, '.');
  const comma = parseNumber(text, ',');
  if (Number.isNaN(point) === Number.isNaN(comma)) return null;
  return Number.isNaN(comma) ? '.' : ',';
}
