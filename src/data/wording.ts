/** `9,402`, or with a noun `9,402 units` and `1 unit`. */
export function count(size: number, noun?: string): string {
  const digits = size.toLocaleString('en-GB');
  return noun ? `${digits} ${noun}${size === 1 ? '' : 's'}` : digits;
}

export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`;
}

/** `"a", "b" and 3 more`. */
export function quoteAll(texts: readonly string[], most = 6): string {
  const items = texts.slice(0, most).map(quote);
  if (texts.length > most) items.push(`${count(texts.length - most)} more`);
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}
