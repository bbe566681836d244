import { counted, quote } from '../../../text/wording';
import { clean, compareTexts } from '../../cells/text';
import type { Note } from '../../note';
import { formatTime } from '../../time/spellings';
import { damaged } from '../faults';
import { zonedMoments } from '../moments';
import { momentText, SECONDS_A_DAY } from '../value-texts';
import type { Variable } from '../variables';
import { attributeTexts, inherits, textsOf, type RNumbers, type RVector } from './objects';

export interface RColumn extends Variable {
  /** A missing value is empty. */
  textAt(index: number): string;
  notes?: Note[];
}

const NA_INTEGER64 = -(2n ** 63n);
const ALPHABETS = [(a: string, b: string): number => (a < b ? -1 : 1), new Intl.Collator('en').compare];

/** R sorts levels by the alphabet unless it is told otherwise, and that order says nothing. */
function orderOfLevels(levels: string[], isOrdered: boolean): Variable['levels'] {
  const isSorted = (compare: (a: string, b: string) => number): boolean =>
    levels.every((level, i) => i === 0 || compare(levels[i - 1], level) <= 0);
  if (levels.every((level) => Number.isFinite(Number(level)))) return undefined;
  if (ALPHABETS.some(isSorted) && !(isOrdered && isSorted(compareTexts))) return undefined;
  return new Map(levels.map((level, i) => [clean(level), i + 1]));
}

function factorColumn(name: string, vector: RNumbers): RColumn {
  const levels = attributeTexts(vector, 'levels');
  const textAt = (index: number): string => {
    const code = vector.at(index);
    const level = Number.isNaN(code) ? '' : levels[code - 1];
    if (level === undefined) throw damaged('R');
    return level;
  };
  return { name, textAt, levels: orderOfLevels(levels, inherits(vector, 'ordered')) };
}

function numberWriter(vector: RNumbers): (value: number) => string {
  if (vector.type === 'logical') return (value) => (value === 0 ? 'FALSE' : 'TRUE');
  if (inherits(vector, 'Date')) return (days) => momentText(Math.floor(days) * SECONDS_A_DAY);
  if (inherits(vector, 'yearmon'))
    return (years) => formatTime({ grain: 'month', value: Math.round(12 * years) });
  if (inherits(vector, 'yearqtr'))
    return (years) => formatTime({ grain: 'quarter', value: Math.round(4 * years) });
  // R writes 15 digits, so that 0.1 + 0.2 and 0.3 are one time or one state.
  return (value) =>
    String(Number.isInteger(value) ? value : Number(value.toPrecision(15))).replace('Infinity', 'Inf');
}

function plainColumn(name: string, vector: RVector): RColumn {
  if (vector.type === 'character') return { name, textAt: (index) => vector.at(index) ?? '' };
  if (inherits(vector, 'factor')) return factorColumn(name, vector);
  if (inherits(vector, 'POSIXct'))
    return { name, ...zonedMoments(name, vector.length, vector.at, attributeTexts(vector, 'tzone')[0]) };
  const bitsAt = vector.type === 'double' && inherits(vector, 'integer64') && vector.bitsAt;
  if (bitsAt)
    return { name, textAt: (index) => (bitsAt(index) === NA_INTEGER64 ? '' : String(bitsAt(index))) };
  const write = numberWriter(vector);
  const textAt = (index: number): string => {
    const value = vector.at(index);
    return Number.isNaN(value) ? '' : write(value);
  };
  return { name, textAt };
}

/** As the packages haven and foreign keep them. */
function valueLabels({ attributes }: RVector): Variable['labels'] {
  const values = attributes?.get('labels') ?? attributes?.get('value.labels');
  if (!values) return undefined;
  const labels = attributeTexts(values, 'names');
  return new Map(textsOf(values).map((value, i) => [value, labels[i] ?? '']));
}

/** haven keeps the values that an SPSS file declares as missing, and lists them. */
function withoutDeclared(column: RColumn, vector: RVector): RColumn {
  const codes = attributeTexts(vector, 'na_values');
  const [lowest, highest] = attributeTexts(vector, 'na_range').map(Number);
  if (codes.length === 0 && lowest === undefined) return column;
  const isDeclared = (text: string): boolean =>
    text !== '' && (codes.includes(text) || (Number(text) >= lowest && Number(text) <= highest));
  let declared = 0;
  for (let index = 0; index < vector.length; index++) if (isDeclared(column.textAt(index))) declared++;
  if (declared === 0) return column;
  return {
    ...column,
    textAt: (index) => (isDeclared(column.textAt(index)) ? '' : column.textAt(index)),
    notes: [
      { message: `The file declares ${counted(declared, 'value')} in ${quote(column.name)} as missing.` },
    ],
  };
}

export function columnOf(name: string, vector: RVector): RColumn {
  const column = plainColumn(name, vector);
  if (inherits(vector, 'factor')) return column;
  return withoutDeclared({ ...column, labels: valueLabels(vector) }, vector);
}
