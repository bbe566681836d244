import { create } from 'zustand';
import type { FitRef, RunInfo, RunProgress } from '../../engine/run-info';
import type { Appearance } from '../../views/appearance';
import { engine } from '../../workers/client';
import { report } from '../shell/messages';
import type { Route } from '../shell/route';

/** What the engine is working on. */
export interface Activity {
  /** Where it was started. */
  origin: Route;
  /** Its run is shown as it fills in. Otherwise the page stays with the results that it was started from. */
  followed: boolean;
  progress: RunProgress | null;
  stopping: boolean;
}

interface Runs {
  /** The finished ones, oldest first. */
  runs: RunInfo[];
  activity: Activity | null;
  /** The finished fit that is on the screen, or was last. */
  selected: FitRef | null;
  /** Grows whenever a finished run has come, gone or changed. */
  revision: number;
  appearanceRevision: number;
  /** Lists the engine's runs again. */
  refresh(): Promise<void>;
}

const isFinished = ({ fits }: RunInfo): boolean => fits.length > 0 && fits.every(({ verdict }) => verdict);

export const useRuns = create<Runs>((set) => ({
  runs: [],
  activity: null,
  selected: null,
  revision: 0,
  appearanceRevision: 0,

  async refresh() {
    const runs = (await engine.runs.list()).filter(isFinished);
    set(({ selected, revision }) => ({
      runs,
      selected: runs.some(({ id }) => id === selected?.runId) ? selected : null,
      revision: revision + 1,
    }));
  },
}));

export async function setAppearance(fit: FitRef, appearance: Appearance): Promise<void> {
  await engine.views.setAppearance(fit, appearance).catch(report);
  useRuns.setState(({ appearanceRevision }) => ({ appearanceRevision: appearanceRevision + 1 }));
}

export function removeRun(runId: string): Promise<void> {
  return engine.runs.remove(runId).then(useRuns.getState().refresh).catch(report);
}
