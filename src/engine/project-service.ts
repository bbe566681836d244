import CRC32 from 'crc-32';
import { InputError } from '../analysis/errors';
import { readProject } from '../export/project/read';
import { appearancesSchema } from '../export/project/schema';
import type { Appearance } from '../views/appearance';
import { addProject, appearancesOf, attachData, bytesOfSource, datasetFrom, saveProject } from './project';
import { infoOf, type RunInfo } from './run-info';
import type { Session, Source } from './session';

export interface Opened {
  run: RunInfo;
  /** Why the run is open without the data that came with it. */
  warning?: string;
}

/** A run as the browser keeps it: runs on one file share it, and names and colours are saved on their own. */
export interface KeptRun {
  /** The page's address names it. */
  runId: string;
  project: Blob;
  appearances: unknown;
  data?: { key: string; file: Blob };
}

/** Saves runs, and opens them again without refitting. */
export class ProjectService {
  private readonly dataKeys = new WeakMap<Blob, string>();

  constructor(private readonly session: Session) {}

  save(runId: string, includeData: boolean): Promise<Blob> {
    return saveProject(this.session, runId, includeData);
  }

  async open(file: Blob, fileName: string): Promise<Opened> {
    const project = await readProject(file, fileName);
    const { id } = addProject(this.session, project);
    return this.withData(id, project.data);
  }

  /** Throws if the file is not the one that was fitted. */
  async attach(runId: string, file: Blob, fileName: string): Promise<RunInfo> {
    await attachData(this.session, runId, file, fileName);
    return infoOf(this.session.runOf(runId));
  }

  dataFile(runId: string): Blob | null {
    return this.session.sourceOf(runId)?.file ?? null;
  }

  appearances(runId: string): Appearance[] {
    return appearancesOf(this.session, runId);
  }

  /** A data file that has changed on the disk since it was read is not kept. */
  async pack(runId: string): Promise<KeptRun> {
    const source = this.session.sourceOf(runId);
    const project = await this.save(runId, false);
    const appearances = this.appearances(runId);
    return {
      runId,
      project,
      appearances,
      data: source ? await this.snapshot(source).catch(() => undefined) : undefined,
    };
  }

  async unpack({ runId, project: file, appearances, data }: KeptRun): Promise<Opened> {
    const project = await readProject(file, 'kept in this browser');
    if (appearancesSchema.safeParse(appearances).success) project.appearances = appearances as Appearance[];
    const { id } = addProject(this.session, project, runId);
    if (data) this.dataKeys.set(data.file, data.key);
    return this.withData(id, data?.file ?? null);
  }

  /** The run's file is replaced by a copy, which stays readable whatever happens on the disk. */
  private async snapshot(source: Source): Promise<KeptRun['data']> {
    if (!this.dataKeys.has(source.file)) {
      const bytes = await bytesOfSource(source);
      source.file = new Blob([bytes]);
      this.dataKeys.set(source.file, `${bytes.length}-${CRC32.buf(bytes) >>> 0}`);
    }
    return { key: this.dataKeys.get(source.file)!, file: source.file };
  }

  /** The source of another open run, where that is the same file read in the same way. */
  private twinSource(runId: string, file: Blob): Source | undefined {
    const key = this.dataKeys.get(file);
    const readingOf = (id: string): string => {
      const { fileName, analysis } = this.session.runOf(id);
      return JSON.stringify([fileName, analysis.file]);
    };
    for (const id of this.session.runs.keys()) {
      const source = this.session.sourceOf(id);
      if (key && source && this.dataKeys.get(source.file) === key && readingOf(id) === readingOf(runId))
        return source;
    }
    return undefined;
  }

  private async withData(runId: string, file: Blob | null): Promise<Opened> {
    const run = this.session.runOf(runId);
    try {
      const twin = file && this.twinSource(runId, file);
      if (twin) this.session.attach(runId, twin, datasetFrom(run, twin));
      else if (file) await attachData(this.session, runId, file, run.fileName);
      return { run: infoOf(run) };
    } catch (error) {
      const cause = error instanceof InputError ? error.message : String(error);
      return {
        run: infoOf(run),
        warning: `The run is open without its data, which could not be prepared again. ${cause}`,
      };
    }
  }
}
