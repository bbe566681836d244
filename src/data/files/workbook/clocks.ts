import { isUsualMissing } from '../../cells/missing';
import type { Column } from '../../table';

/** A time of day alone is stored as a moment of the workbook's day 0. */
const CLOCK = /^(?:1899-12-30|1904-01-01)(?: (\d\d:\d\d):00)?$/;
const EVENING = '18:00';
const MORNING = '06:00';
const MINUTES_A_DAY = 1440;

function clockOf(text: string): string | undefined {
  const parts = CLOCK.exec(text);
  return parts ? (parts[1] ?? '00:00') : undefined;
}

function spanMidnight(texts: string[]): boolean {
  const clocks = texts.flatMap((text) => clockOf(text) ?? []);
  return clocks.some((clock) => clock >= EVENING) && clocks.some((clock) => clock < MORNING);
}

function withBareClocks(column: Column): Column {
  if (column.entries > MINUTES_A_DAY + 1) return column;
  const texts = Array.from({ length: column.entries }, (_, entry) => column.text(entry));
  if (!spanMidnight(texts)) return column;
  const clocks = texts.map((text) => clockOf(text) ?? text);
  const areAllClocks = texts.every((text) => clockOf(text) || isUsualMissing(text));
  return areAllClocks ? { ...column, text: (entry) => clocks[entry] } : column;
}

/** On one and the same day, 01:00 would come before 23:00. Without that day, their order is inferred. */
export function withoutDayZero(columns: Column[]): Column[] {
  const namesSpanMidnight = spanMidnight(columns.map(({ name }) => name));
  return columns
    .map(withBareClocks)
    .map((column) => (namesSpanMidnight ? { ...column, name: clockOf(column.name) ?? column.name } : column));
}
