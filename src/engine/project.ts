import { InputError } from '../analysis/errors';
import type { Dataset } from '../data/dataset';
import { readTable } from '../data/read';
import type { Project } from '../export/project/format';
import { writeProject } from '../export/project/write';
import { bytesOf } from '../export/zip';
import type { Run } from '../inference/run';
import type { Appearance } from '../views/appearance';
import { outcomeDigest } from './digest';
import { usableDataset } from './inspect';
import type { Session, Source } from './session';

/** One for each of the run's fits. */
export function appearancesOf(session: Session, runId: string): Appearance[] {
  return session.runOf(runId).fits.map(({ clusters }) => session.storedAppearanceOf({ runId, clusters }));
}

/** A file is read from the disk when it is needed, which fails once it has been changed there. */
export async function bytesOfSource({ file, table }: Source): Promise<Uint8Array<ArrayBuffer>> {
  try {
    return await bytesOf(file);
  } catch {
    throw new InputError(
      `"${table.fileName}" has been changed or moved since it was read. Save the project without the data, or run the analysis again.`,
    );
  }
}

export async function saveProject(session: Session, runId: string, includeData: boolean): Promise<Blob> {
  const run = session.runOf(runId);
  if (run.fits.length === 0 || run.fits.some(({ assessment }) => !assessment))
    throw new InputError('The run is still going on. Save it when it has ended.');
  const source = includeData ? session.sourceOf(runId) : null;
  return writeProject(run, appearancesOf(session, runId), source && (await bytesOfSource(source)));
}

/** The run's dataset, prepared again from a file that must hold the same units and outcomes. */
export function datasetFrom(run: Run, { table }: Source): Dataset {
  // A column that the fit read as a category stays one, however it would be guessed now.
  const { prepare } = run.analysis;
  const given = prepare?.categories ?? [];
  const guessed = (run.coding.levels ?? [])
    .filter(({ variable }) => !given.some(({ column }) => column === variable))
    .map(({ variable, levels }) => ({ column: variable, reference: levels[0] }));
  const analysis = { ...run.analysis, prepare: { ...prepare, categories: [...given, ...guessed] } };
  const dataset = { ...usableDataset(table, analysis), analysis: run.analysis };
  const termsOf = ({ covariates }: Run['shape']): string =>
    JSON.stringify(covariates?.terms.map(({ name }) => name));
  const hasOtherOutcomes =
    outcomeDigest(dataset) !== run.outcomeDigest ||
    String(dataset.coding.states) !== String(run.coding.states);
  const differing =
    (dataset.ids.length !== run.ids.length &&
      `it gives ${dataset.ids.length} units, and the fit had ${run.ids.length}`) ||
    (hasOtherOutcomes && 'its ids or outcomes differ') ||
    (termsOf(dataset.panel) !== termsOf(run.shape) && 'its covariates differ');
  if (differing)
    throw new InputError(
      `"${table.fileName}" is not the data of this run: ${differing}. Drop "${run.fileName}" as it was fitted.`,
    );
  return dataset;
}

/** Gives a run that was opened without its data the file back. */
export async function attachData(
  session: Session,
  runId: string,
  file: Blob,
  fileName: string,
): Promise<void> {
  const run = session.runOf(runId);
  const source = { file, table: await readTable(file, fileName, run.analysis) };
  session.attach(runId, source, datasetFrom(run, source));
}

/** Opens a project's run with its names and colours, and as yet without its data. */
export function addProject(session: Session, { run: stored, appearances }: Project, oldId?: string): Run {
  const run = session.add({ ...stored, dataset: null }, null, oldId);
  run.fits.forEach(({ clusters }, i) =>
    session.setAppearance({ runId: run.id, clusters }, appearances[i] ?? {}),
  );
  return run;
}
