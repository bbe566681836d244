import { create } from 'zustand';
import type { RunInfo } from '../../../engine/run-info';
import { engine } from '../../../workers/client';
import { useData } from '../../data/store';
import { report } from '../../shell/messages';
import { problemOf } from '../../ui/problem';
import { showDataOf } from './open';
import * as storage from './storage';

const CHOICE_KEY = 'panelmix.keep';
const NOTHING = 'nothing';
const FULL = 'The browser has no room left to keep this run. Save it as a project, or remove older runs.';
const FULL_FOR_DATA =
  'The browser has room to keep this run, but not its data. After a reload, drop the file again.';
const BLOCKED =
  'This browser does not let the page keep anything, so a reload loses the runs. Save a project instead.';

interface SavedWork {
  isKeeping: boolean;
  runs: number;
  files: number;
  bytes: number;
  problem: string | null;
}

/** Where the choice cannot be stored, it holds for this tab. */
function readChoice(otherwise: boolean): boolean {
  try {
    return localStorage.getItem(CHOICE_KEY) !== NOTHING;
  } catch {
    return otherwise;
  }
}

export const useSavedWork = create<SavedWork>(() => ({
  isKeeping: readChoice(true),
  runs: 0,
  files: 0,
  bytes: 0,
  problem: null,
}));

/** By the id of an open run: what this tab last stored of it. Without a key, storing it failed. */
const stored = new Map<string, { key?: string; stamp: string; appearances: string }>();
const otherTabs = new BroadcastChannel('panelmix.saved-work');
let queue = Promise.resolve();

const stampOf = ({ label, analysis, hasData, fits }: RunInfo): string =>
  JSON.stringify([label, analysis, hasData, fits.map(({ sampling }) => sampling)]);
const causeOf = (error: unknown): string =>
  (error as Error | null)?.name === 'QuotaExceededError' ? FULL : BLOCKED;

/** One piece of work at a time. */
function enqueue(work: () => Promise<void>): Promise<void> {
  return (queue = queue
    .then(work)
    .catch((error: unknown) => useSavedWork.setState({ problem: causeOf(error) })));
}

async function recount(): Promise<void> {
  useSavedWork.setState(
    useSavedWork.getState().isKeeping ? await storage.usage() : { runs: 0, files: 0, bytes: 0 },
  );
}

async function changed(): Promise<void> {
  otherTabs.postMessage(null);
  await recount();
}

/** The notice at the foot of the page is easily missed, so a new problem is shown at the top too. */
function setProblem(problem: string | null): void {
  if (problem && problem !== useSavedWork.getState().problem) report(new Error(problem));
  useSavedWork.setState({ problem });
}

/** Returns the key of what is stored of the run afterwards. */
async function store(run: RunInfo, oldKey?: string): Promise<string | undefined> {
  const kept = await engine.projects.pack(run.id).catch((error: unknown) => {
    setProblem(`The run could not be kept: ${problemOf(error).message}`);
  });
  // The switch may have been turned in another tab meanwhile.
  if (!kept || !readChoice(true)) return oldKey;
  try {
    const whole = await storage.putRun(kept, oldKey).catch(() => undefined);
    const key = whole ?? (await storage.putRun({ ...kept, data: undefined }, oldKey));
    setProblem(whole ? null : FULL_FOR_DATA);
    return key;
  } catch (error) {
    setProblem(causeOf(error));
    return oldKey;
  }
}

async function synchronise(): Promise<void> {
  if (!useSavedWork.getState().isKeeping) return;
  const runs = await engine.runs.list();
  for (const [id, { key }] of stored)
    if (!runs.some((run) => run.id === id)) {
      stored.delete(id);
      if (key) await storage.deleteRun(key);
    }
  for (const run of runs.filter(({ fits }) => fits.length > 0 && fits.every(({ verdict }) => verdict))) {
    // It is null where the run has been removed since it was listed.
    const chosen = await engine.projects.appearances(run.id).catch(() => null);
    if (!chosen) continue;
    const before = stored.get(run.id);
    const now = { key: before?.key, stamp: stampOf(run), appearances: JSON.stringify(chosen) };
    if (now.stamp !== before?.stamp) now.key = await store(run, now.key);
    else if (now.key && now.appearances !== before.appearances) await storage.putAppearances(now.key, chosen);
    stored.set(run.id, now);
  }
  await changed();
}

/** Brings what is kept up to date with the open runs. Call it whenever one has ended, changed or been removed. */
export function keepWork(): Promise<void> {
  return enqueue(synchronise);
}

/** Opens the kept runs, the oldest first, and then the file of the last. What cannot be opened is left as it is. */
export function restoreSavedWork(onRun?: (run: RunInfo) => void): Promise<void> {
  return enqueue(async () => {
    if (!useSavedWork.getState().isKeeping) return;
    await recount();
    let latest: RunInfo | undefined;
    for (const { key, version, run: kept } of await storage.readRuns())
      try {
        if (version > storage.STORAGE_VERSION) throw new Error('It was kept by a newer panelmix.');
        const { run, warning } = await engine.projects.unpack(kept);
        stored.set(run.id, { key, stamp: stampOf(run), appearances: JSON.stringify(kept.appearances) });
        if (warning) useSavedWork.setState({ problem: warning });
        if (run.hasData) latest = run;
        onRun?.(run);
      } catch (error) {
        useSavedWork.setState({ problem: `A kept run could not be opened. ${problemOf(error).message}` });
      }
    const { fileName, busy, pending } = useData.getState();
    if (latest && fileName === null && !busy && !pending) await showDataOf(latest);
  });
}

/** The runs stay open until the tab is closed or reloaded. */
export function forgetAll(): Promise<void> {
  return enqueue(async () => {
    await storage.deleteAll();
    useSavedWork.setState({ problem: null });
    await changed();
  });
}

export function setKeeping(isKeeping: boolean): Promise<void> {
  useSavedWork.setState({ isKeeping });
  try {
    if (isKeeping) localStorage.removeItem(CHOICE_KEY);
    else localStorage.setItem(CHOICE_KEY, NOTHING);
  } catch {
    // The choice then holds for this tab.
  }
  stored.clear();
  return isKeeping ? keepWork() : forgetAll();
}

function followOtherTabs(): void {
  useSavedWork.setState(({ isKeeping }) => ({ isKeeping: readChoice(isKeeping) }));
  if (!useSavedWork.getState().isKeeping) stored.clear();
  void enqueue(recount);
}

otherTabs.addEventListener('message', followOtherTabs);
// Another tab's message can arrive before its choice is visible in the storage.
globalThis.addEventListener?.('storage', ({ key }) => key === CHOICE_KEY && followOtherTabs());
