import { sum } from 'd3-array';

/**
 * What speaks for a reading of a file, in points. Each reading has each kind of evidence from 0 to 1, and the
 * highest sum wins. The values count for more than the names.
 */
const WEIGHTS = {
  /** Each row is one unit, or one unit at one time. */
  rowsToldApart: 30,
  /** Several units are each seen more than once, in rows or in columns. */
  formsPanel: 10,

  /** Two times in each row cut a unit's time into pieces, or durations do. */
  rowsAreSpells: 16,
  /** Cells are made of a few states that recur. */
  cellsHoldSeries: 9,
  /** The share of the file's columns that the series takes up. */
  seriesFillsFile: 4,
  /** Several variables are measured at the same times. */
  variablesSideBySide: 3,
  /** An id has several rows, though nothing says when. */
  idRecurs: 2,
  /** The share of units × times that have a row. */
  fillsGrid: 2,
  /** Each unit's rows come in the order of their times. */
  timeRises: 2,
  /** The times are years, dates or names of visits. */
  timeIsSpelt: 2,
  /** Another column, such as sex, differs between units and never within one. */
  unitsHaveTraits: 1,
  /** A unit's rows stand together. */
  rowsAreGrouped: 0.75,
  unitsOutnumberTimes: 0.75,
  /** A few alike columns are numbered, as periods are, but also variables. It can be below 0. */
  shortSeries: 0.5,

  idNamed: 6,
  timeNamed: 3,
  /** The numbers in the columns' names are called waves or times, and not items. It can be below 0. */
  wavesNamed: 3,
  seriesNamed: 3,
  idBeforeTime: 1,
  keysAtLeft: 0.5,

  /** What should name the units holds dates or the names of visits. */
  idHoldsTimes: -6,
  /** A long file's outcome is one of several columns that are named for times. */
  outcomeIsPeriod: -8,
  /** For each column beyond one id and one time that it takes to tell the rows apart. */
  extraKeys: -0.3,
};

export type Evidence = Partial<Record<keyof typeof WEIGHTS, number>>;

/** A reading so near the best is offered beside it. */
export const CLOSE = 1.5;
/** One so near is tried where the best fails. */
export const WORTH_TRYING = 5;

export function pointsOf(evidence: Evidence): number {
  return sum(Object.entries(evidence), ([name, strength]) => WEIGHTS[name as keyof Evidence] * strength);
}
