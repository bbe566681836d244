import { max, range } from 'd3-array';
import { RoleError } from '../../analysis/errors';
import { phrase } from '../../text/phrase';
import { quote, quoteAll } from '../../text/wording';
import type { Reader } from '../cells/reader';
import { clean } from '../cells/text';
import type { Column } from '../table';
import { isAlphabetical, orderOccasions, wrapsAround } from '../time/occasions';

/** Every minute of a day, and no more, may be a time with a name. */
export const MOST_VISITS = 1440;
/** Two visits stand in an order if it is so many times as common as the reverse. */
const AGREEMENT = 10;
/** A visit is rare if another has so many times its rows. */
const RARE = 5;

/** REDCap names the same visit differently in each arm of a trial. */
export const visitName = (text: string): string => text.replace(/_arm_\d+[a-z]?$| \(Arm \d+[:)].*$/i, '');

/** The order in which the units' rows have their times, each time by its index. None where units disagree. */
export function agreedOrder(
  times: number,
  timeOfRow: ArrayLike<number>,
  unitOfRow: ArrayLike<number>,
): number[] | undefined {
  const follows = new Int32Array(times * times);
  const latest = new Map<number, number>();
  for (let row = 0; row < timeOfRow.length; row++) {
    const time = timeOfRow[row];
    if (time < 0) continue;
    const before = latest.get(unitOfRow[row]) ?? time;
    if (before !== time) follows[before * times + time]++;
    latest.set(unitOfRow[row], time);
  }
  const precedes = (a: number, b: number): boolean =>
    follows[a * times + b] > 0 && AGREEMENT * follows[a * times + b] > follows[b * times + a];
  const all = range(times);
  const waiting = all.map((b) => all.filter((a) => precedes(a, b)).length);
  const order: number[] = [];
  while (order.length < times) {
    const next = waiting.indexOf(0);
    if (next < 0) return undefined;
    order.push(next);
    waiting[next] = -1;
    for (const later of all) if (precedes(next, later)) waiting[later]--;
  }
  return order;
}

/** Months, weeks or hours without their year or day, which every unit goes through past the turn. */
export function orderPastTurn(texts: string[], values: number[], agreed?: number[]): string[] | undefined {
  const inFile = agreed?.map((at) => texts[at]);
  if (!agreed || !inFile || isAlphabetical(inFile)) return undefined;
  return wrapsAround(
    agreed.map((at) => values[at]),
    inFile,
  )
    ? inFile
    : undefined;
}

export function inferVisits(
  texts: string[],
  agreed?: number[],
): { order: string[]; basis: string } | undefined {
  const ordered = orderOccasions(texts, agreed);
  if (!ordered) return undefined;
  const order = range(texts.length).sort((a, b) => ordered.values[a] - ordered.values[b]);
  const basis = ordered.basis === 'names' ? 'that their names suggest' : "of the units' rows";
  return { order: order.map((at) => texts[at]), basis };
}

/** An unscheduled or mistyped visit is a gap for all the units that lack it. */
export function noteRareVisits(reader: Reader, column: Column, texts: string[], timeOfRow: Int32Array): void {
  const rowsOf = new Int32Array(texts.length);
  for (const time of timeOfRow) if (time >= 0) rowsOf[time]++;
  const usual = max(rowsOf)!;
  const rare = texts.filter((_, at) => RARE * rowsOf[at] < usual);
  if (rare.length === 0) return;
  const missing = rare.map((code) => ({ code, columns: [column.name] }));
  reader.note(
    phrase`Few units have the time ${{ value: quoteAll(rare) }} in ${quote(column.name)}. For the others, that is a gap.`,
    { label: 'Skip those rows', change: { missing: [...(reader.analysis.missing ?? []), ...missing] } },
  );
}

export function settleVisits(reader: Reader, column: string, order: string[], basis: string): void {
  reader.settle({ prepare: { periods: order } });
  reader.note(
    `The times in ${quote(column)} were put in the order ${basis}: ${quoteAll(order, 12)}. prepare.periods changes that.`,
    { label: 'Reverse the order', change: { prepare: { periods: order.toReversed() } } },
  );
}

/** The place of each text among `prepare.periods`, and the times of those: their own numbers where they rise. */
export function placeVisits(
  reader: Reader,
  column: string,
  texts: string[],
): { places: number[]; visits: string[]; times: number[] } {
  const visits = reader.analysis.prepare!.periods!.map((visit) => visitName(clean(String(visit))));
  const placeOf = new Map(visits.map((visit, place) => [visit.toLowerCase(), place]));
  const places = texts.map((text) => placeOf.get(visitName(text).toLowerCase()) ?? -1);
  const unknown = texts[places.indexOf(-1)];
  if (unknown !== undefined)
    throw new RoleError(
      `${quote(column)} has the time ${quote(unknown)}, which is not among the periods ${quoteAll(visits, 12)}. List it in prepare.periods, or under "missing".`,
      [
        reader.missingFix(unknown, [reader.column(column)]),
        { label: 'Find the order anew', change: { prepare: { periods: undefined } } },
      ],
    );
  const values = orderOccasions(visits)?.values;
  const rise = values?.every((value, place) => place === 0 || value > values[place - 1]);
  return { places, visits, times: rise ? values! : range(visits.length) };
}
