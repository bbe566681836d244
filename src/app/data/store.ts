import { proxy } from 'comlink';
import { create } from 'zustand';
import { Cancelled } from '../../analysis/errors';
import { mergeAnalysis } from '../../analysis/merge';
import type { Inspection } from '../../analysis/result';
import type { Analysis } from '../../analysis/schema';
import type { Preview } from '../../data/preview';
import type { Reading, Understanding } from '../../engine/data-service';
import { engine } from '../../workers/client';
import { problemOf, type Problem } from '../ui/problem';

/** A file that could not be opened. Its roles can be changed until it can. */
interface Pending {
  fileName: string;
  analysis: Analysis;
  preview: Preview | null;
  problem: Problem;
}

interface DataState {
  fileName: string | null;
  /** The user's own keys only. */
  analysis: Analysis;
  preview: Preview | null;
  /** Of the last analysis that could be prepared. */
  inspection: Inspection | null;
  understanding: Understanding | null;
  /** Why `analysis` cannot be prepared. */
  problem: Problem | null;
  pending: Pending | null;
  busy: boolean;
  progress: { fileName: string; fraction: number } | null;

  /** False where it fails or is cancelled: what was open then stays open. */
  open(file: Blob, fileName: string, analysis?: Analysis): Promise<boolean>;
  /** Tries another analysis on the pending file. */
  retry(analysis: Analysis): Promise<boolean>;
  change(change: Analysis): Promise<void>;
  replace(analysis: Analysis): Promise<void>;
  /** Stops reading, and gives up a pending file. */
  cancel(): void;
}

type Ask = (onProgress: (fraction: number) => void) => Promise<Reading>;

export const useData = create<DataState>((set, get) => {
  let latest = 0;
  /** The analysis that the open file's state was computed from. */
  let settled: Analysis = {};

  /** Null where it was cancelled. */
  async function request(fileName: string, ask: Ask): Promise<Reading | null> {
    const ticket = ++latest;
    let isDone = false;
    set({ busy: true });
    const reading = await ask(
      proxy((fraction: number) => {
        if (ticket === latest && !isDone) set({ progress: { fileName, fraction } });
      }),
    ).catch((error: unknown) =>
      error instanceof Cancelled ? null : { preview: null, problem: problemOf(error) },
    );
    isDone = true;
    if (ticket === latest) set({ busy: false, progress: null });
    return reading;
  }

  async function attempt(fileName: string, analysis: Analysis, ask: Ask): Promise<boolean> {
    const answer = request(fileName, ask);
    const ticket = latest;
    const reading = await answer;
    if (!reading) return false;
    if (reading.problem) {
      if (ticket === latest)
        set({ pending: { fileName, analysis, preview: reading.preview, problem: reading.problem } });
      return false;
    }
    // A file that has opened is the worker's file now, even if a later request has overtaken this one.
    settled = analysis;
    set({
      ...reading,
      inspection: reading.understanding.inspection,
      fileName,
      analysis,
      problem: null,
      pending: null,
    });
    return true;
  }

  return {
    fileName: null,
    analysis: {},
    preview: null,
    inspection: null,
    understanding: null,
    problem: null,
    pending: null,
    busy: false,
    progress: null,

    open(file, fileName, analysis = {}) {
      set({ progress: { fileName, fraction: 0 }, pending: null });
      return attempt(fileName, analysis, (onProgress) =>
        engine.data.open(file, fileName, analysis, onProgress),
      );
    },

    async retry(analysis) {
      const { pending } = get();
      if (!pending) return false;
      set({ pending: { ...pending, analysis } });
      return attempt(pending.fileName, analysis, (onProgress) => engine.data.retry(analysis, onProgress));
    },

    change: (change) => get().replace(mergeAnalysis(get().analysis, change)),

    async replace(analysis) {
      const { fileName } = get();
      if (fileName === null) return;
      set({ analysis });
      const reading = await request(fileName, (onProgress) => engine.data.prepare(analysis, onProgress));
      if (get().analysis !== analysis) return;
      if (!reading) return set({ analysis: settled });
      settled = analysis;
      if (reading.problem) set({ problem: reading.problem, preview: reading.preview ?? get().preview });
      else set({ ...reading, inspection: reading.understanding.inspection, problem: null });
    },

    cancel() {
      latest++;
      set({ pending: null, busy: false, progress: null });
      void engine.data.cancel();
    },
  };
});
