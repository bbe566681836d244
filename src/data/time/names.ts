import type { FileOptions } from '../../analysis/data-options';
import { monthNamed, parseTime } from './spellings';
import { readTimes, type Times } from './times';

/** A column's name as a measure and a time: `wage_1987` is `wage` in `1987`. */
export interface TimedName {
  stem: string;
  time: string;
}

const RULES = [true, false].map((dayFirst) => ({ dayFirst, pivot: 60 }));
const isDate = (text: string): boolean =>
  RULES.some((rules) => parseTime(text, rules)) || /^\d{4}[-/]\d\d(\d\d)?$/.test(text);
const trimMarks = (text: string): string => text.replace(/^[\s._\-([]+|[\s._\-)\]]+$/g, '');

export function splitName(name: string): TimedName | null {
  if (name.length > 100) return null;
  // The World Bank writes `1990 [YR1990]`.
  const text = name.replace(/ \[YR\d+\]$/, '');
  if (isDate(text) || monthNamed(text) !== undefined) return { stem: '', time: text };
  for (const { index } of text.matchAll(/(?<=[\s._-])\w|(?<=^\D+)\d/g)) {
    const [stem, time] = [text.slice(0, index), text.slice(index)];
    const isMonth = monthNamed(time) !== undefined;
    if ((isMonth || isDate(time)) && !/\d/.test(stem)) return { stem: trimMarks(stem), time };
  }
  const [, before, time, after] = /^(.*?)(\d+)(\D*)$/.exec(text) ?? [];
  if (time === undefined) return null;
  return { stem: [trimMarks(before), trimMarks(after)].filter(Boolean).join('_'), time };
}

/** The times in the names of columns that share a stem; null where they do not. */
export function timesOfNames(
  names: string[],
  options?: FileOptions,
): (Times & { stem: string; texts: string[] }) | null {
  const parts = names.map(splitName);
  const stem = parts[0]?.stem;
  if (stem === undefined || parts.some((part) => part?.stem.toLowerCase() !== stem.toLowerCase()))
    return null;
  const texts = parts.map((part) => part!.time);
  const times = readTimes(texts, options);
  return times && new Set(times.values).size === names.length ? { ...times, stem, texts } : null;
}

/** `anxiety_w1` and `t2_anxiety` both measure `anxiety`. */
export function measureOf(name: string): string {
  const stem = splitName(name)?.stem.replace(/[\s._-]+(w|t|wave|time|year|y)$|^(w|t|wave|time)[\s._-]+/i, '');
  return stem || name;
}
