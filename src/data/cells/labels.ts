import { range } from 'd3-array';
import type { Column } from '../table';
import { monthNamed } from '../time/spellings';
import { readTimes } from '../time/times';
import { looksLikeCode, saysMissing } from './missing';
import { clean } from './text';

/**
 * Whether a column's value labels name categories. They do not where they mark only a few of its numbers, such as
 * the ends of a scale or a refusal.
 */
export function labelsNameCategories(column: Column): boolean {
  const { codes, entries, text } = column;
  if (!codes?.size) return false;
  const bare = range(entries)
    .map((entry) => clean(text(entry)))
    .filter((cell) => cell !== '' && !codes.has(cell))
    .map(Number);
  if (bare.length === 0) return true;
  const lowest = Math.min(...bare);
  const highest = Math.max(...bare);
  const standsApart = (code: number): boolean =>
    looksLikeCode(code) && (code < lowest - 1 || code > highest + 1);
  const names = [...codes].filter(([label, code]) => !saysMissing(label) && !standsApart(code));
  return names.length >= bare.length;
}

/** The times of clean texts, where the file itself orders them: by their codes, or as the levels of a factor. */
export function codedTimes({ codes, levels }: Column, texts: string[]): number[] | undefined {
  if (codes && texts.some((text) => codes.has(text))) {
    const values = texts.map((text) => codes.get(text) ?? Number(text));
    return values.every(Number.isFinite) ? values : undefined;
  }
  // Levels such as `week 0`, `week 2` and `week 12` say more than their order does.
  const areMonths = texts.every((text) => monthNamed(text) !== undefined);
  if (!levels || (!areMonths && readTimes(texts))) return undefined;
  const places = texts.map((text) => levels.get(text) ?? NaN);
  return places.every(Number.isFinite) ? places : undefined;
}
