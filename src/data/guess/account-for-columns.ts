import { pairs } from 'd3-array';
import type { Fix } from '../../analysis/errors';
import { quote, quoteAll } from '../../text/wording';
import { noteOf, type Reader } from '../cells/reader';
import type { Note } from '../note';
import type { Column } from '../table';
import { measureOf } from '../time/names';
import { phaseOf, tokensOf } from '../time/occasion-words';
import { alikeTo, goesWith, sharesStates } from './alike';
import { namesOf } from './attempt';
import { idHint } from './names';
import type { Run } from './runs';

const MOST_NOTED = 3;

/** Where a series is not in the order of the file, or not all of its times are plain numbers or dates. */
export function noteOrder({ table }: Reader, { columns, texts, times, isNamed }: Run): Note[] {
  const members = new Set(columns);
  const inFile = table.columns.filter((column) => members.has(column));
  const isAsInFile = inFile.every((column, j) => column === columns[j]);
  const list = quoteAll(namesOf(columns), 8);
  const reorder = (label: string, order: Column[]): Fix[] => [
    { label, change: { columns: { sequence: namesOf(order) } } },
  ];
  if (!isAsInFile)
    return [
      noteOf(
        `The columns were put in the order of their names: ${list}.`,
        ...reorder('Keep the order of the file', inFile),
      ),
    ];
  if (isNamed) {
    const isOdd = (column: Column): boolean => !/\d/.test(texts[columns.indexOf(column)]);
    const fixes = [columns[0], columns.at(-1)!]
      .filter((column) => columns.length > 2 && isOdd(column))
      .flatMap((odd) =>
        reorder(
          `Leave out ${odd.name}`,
          columns.filter((column) => column !== odd),
        ),
      );
    return [noteOf(`${list} were read as one series, in that order.`, ...fixes)];
  }
  const turn = pairs(texts.map(Number)).findIndex(([a, b]) => b < a) + 1;
  if (turn === 0 || times[0] !== 0) return [];
  return [
    noteOf(
      `The series runs on from ${quote(columns[turn - 1].name)} to ${quote(columns[turn].name)}, as the file has it.`,
      ...reorder(`Begin with ${columns[turn].name}`, [...columns.slice(turn), ...columns.slice(0, turn)]),
    ),
  ];
}

/** Columns that look like part of a series by their name or place, and by their values, but are not in it. */
export function noteLeftOut(reader: Reader, series: Column[], others: Column[]): Note[] {
  const { columns } = reader.table;
  const places = series.map((column) => columns.indexOf(column)).sort((a, b) => a - b);
  const measure = measureOf(series[series.length >> 1].name).toLowerCase();
  const isUnbroken = places.at(-1)! - places[0] < series.length + MOST_NOTED;
  const isAlike = alikeTo(reader, series);
  const seemsPart = (column: Column): boolean => {
    const words = tokensOf(column.name).map(({ text }) => text);
    const place = columns.indexOf(column);
    if (idHint(column.name) > 0 || reader.facts(column).kind === 'empty') return false;
    const namesVisit = words.length > 0 && words.every((word) => phaseOf(word) !== undefined);
    if (namesVisit) return isAlike(column);
    const sharesName =
      words.includes(measure) || (measure.length > 1 && column.name.toLowerCase().startsWith(measure));
    const neighbour = columns[place < places[0] ? places[0] : places.at(-1)!];
    const adjoins =
      place === places[0] - 1 ||
      place === places.at(-1)! + 1 ||
      (isUnbroken && place > places[0] && place < places.at(-1)!);
    if (!adjoins || sharesName) return sharesName && isAlike(column);
    return sharesStates(reader, series, column) || (isAlike(column) && goesWith(reader, neighbour, column));
  };
  const strays = others.filter(seemsPart);
  if (strays.length === 0) return [];
  const fixes = strays.slice(0, MOST_NOTED).map((stray) => {
    const before = series.filter((column) => columns.indexOf(column) < columns.indexOf(stray)).length;
    const at = tokensOf(stray.name).some(({ text }) => phaseOf(text)! < 0) ? 0 : before;
    return {
      label: `Add ${stray.name}`,
      change: { columns: { sequence: namesOf(series.toSpliced(at, 0, stray)) } },
    };
  });
  const finding =
    strays.length === 1 ? 'looks like part of the series, but was' : 'look like part of the series, but were';
  return [noteOf(`${quoteAll(namesOf(strays))} ${finding} left out.`, ...fixes)];
}
