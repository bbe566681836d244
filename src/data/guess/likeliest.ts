import { InputError, RoleError } from '../../analysis/errors';
import { flagsOf } from '../../analysis/flags';
import { mergeAnalysis } from '../../analysis/merge';
import type { Columns, GuessedAnalysis } from '../../analysis/schema';
import { quote } from '../../text/wording';
import { noteOf, Reader } from '../cells/reader';
import type { Dataset } from '../dataset';
import { outcomeColumns } from '../layouts/layout';
import { needsReshaping } from '../layouts/reshape';
import { withRowsOfFile } from '../layouts/rows-of-file';
import type { Note } from '../note';
import { findReadings, settleModel } from '.';
import { namesOf, type Reading } from './attempt';
import { unitColumns } from './units';
import { CLOSE, pointsOf, WORTH_TRYING } from './weights';
import { choiceOf, rolesInWords } from './wording';

type Build = (reader: Reader, analysis: GuessedAnalysis) => Dataset;

/** New cases have units of their own, may end sooner, and need not stack indicators. */
function rolesOfNewCases(reader: Reader): Columns {
  const { units, time, times, sequence, indicator } = reader.analysis.columns ?? {};
  return {
    units: units && namesOf(unitColumns({ reader, free: reader.table.columns }, reader.column(time!))),
    times: times?.filter((name) => reader.find(name)).slice(0, sequence?.length),
    indicator: indicator && reader.find(indicator.column) && indicator,
  };
}

function noteFlags(reader: Reader, { columns }: GuessedAnalysis): void {
  const flagged = outcomeColumns({ columns })
    .map((name) => reader.column(name))
    .find((column) => reader.facts(column).flagged);
  if (flagged && reader.analysis.file?.flags === undefined)
    reader.note(`Flags after numbers, as in the column ${quote(flagged.name)}, were dropped.`, {
      label: 'Keep them as part of the values',
      change: { file: { flags: false } },
    });
}

function buildReading(given: Reader, { columns, notes }: Reading, build: Build): Dataset {
  const { reader, analysis } = settleModel(given, columns);
  reader.add(...given.notes, ...notes);
  noteFlags(reader, analysis);
  const built = build(reader, analysis);
  const dataset = needsReshaping(columns) ? withRowsOfFile(given, columns, built) : built;
  const whole = needsReshaping(columns) ? { ...built.analysis, columns } : built.analysis;
  return { ...dataset, analysis: mergeAnalysis(whole, reader.settled) as GuessedAnalysis };
}

/** A dataset, or why the roles give none. */
function attempt(given: Reader, reading: Reading, build: Build): Dataset | RoleError {
  try {
    return buildReading(given, reading, build);
  } catch (error) {
    if (error instanceof RoleError) return error;
    throw error;
  }
}

/** The first of some readings that gives a dataset. */
function firstThatWorks(
  given: Reader,
  readings: Reading[],
  build: Build,
): { reading: Reading; dataset: Dataset } | undefined {
  for (const reading of readings)
    try {
      return { reading, dataset: buildReading(given, reading, build) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  return undefined;
}

function question(taken: Reading, rival: Reading): Note {
  const shared = taken.columns.id === rival.columns.id ? { id: taken.columns.id } : {};
  const choices = [taken, rival].map(({ columns }) => choiceOf(columns));
  const [first, second] = [taken, rival].map(
    ({ columns }, i) => `${rolesInWords(columns, shared)} (${flagsOf(choices[i].change)})`,
  );
  return {
    message: `The file can be read in two ways. It was read with ${first}. It could also be read with ${second}.`,
    choices,
  };
}

function blameGuess(given: Reader, { columns }: Reading, error: RoleError): InputError {
  const guessed = rolesInWords(columns, given.analysis.columns);
  if (guessed === '') return error;
  return new RoleError(`The file was read with ${guessed}, which is a guess. ${error.message}`, error.fixes);
}

const withNotes = (dataset: Dataset, ...notes: Note[]): Dataset => ({
  ...dataset,
  notes: [...notes, ...dataset.notes],
});

/**
 * Builds the dataset of the likeliest reading of a file. If its roles fail, those nearly as likely are tried; if
 * another is close, the user is asked.
 */
export function readLikeliest(original: Reader, build: Build, areNewCases: boolean): Dataset {
  const analysis = areNewCases
    ? mergeAnalysis(original.analysis, { columns: rolesOfNewCases(original) })
    : original.analysis;
  const given = new Reader(original.table, analysis);
  given.add(...original.notes);
  const readings = findReadings(given);
  // A fit that had no time column reads none in new cases.
  const alike = readings.filter(({ columns }) => areNewCases && columns.time === analysis.columns?.time);
  const [likeliest, ...others] = alike.length > 0 ? alike : readings;
  const within = (margin: number): Reading[] =>
    others.filter(({ evidence }) => pointsOf(likeliest.evidence) - pointsOf(evidence) < margin);

  const first = attempt(given, likeliest, build);
  if (!(first instanceof RoleError)) {
    const rival = firstThatWorks(
      given,
      within(CLOSE).filter(({ gist }) => gist !== likeliest.gist),
      build,
    );
    return rival ? withNotes(first, question(likeliest, rival.reading)) : first;
  }
  const next = firstThatWorks(given, within(WORTH_TRYING), build);
  if (!next) throw blameGuess(given, likeliest, first);
  const note = noteOf(
    `The file was read with ${rolesInWords(next.reading.columns)}, since it cannot be read with ${rolesInWords(likeliest.columns)}.`,
    { ...choiceOf(likeliest.columns), label: 'Show why not' },
  );
  return withNotes(next.dataset, note);
}
