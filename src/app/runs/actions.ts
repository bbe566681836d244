import { proxy } from 'comlink';
import { mergeAnalysis } from '../../analysis/merge';
import type { Analysis } from '../../analysis/schema';
import type { RunInfo, RunProgress } from '../../engine/run-info';
import { quoteAll } from '../../text/wording';
import { engine } from '../../workers/client';
import { useData } from '../data/store';
import { announce, dismissFailure, report } from '../shell/messages';
import { navigate, useRoute } from '../shell/route';
import { useRuns, type Activity } from './store';

type Work = (onProgress: (progress: RunProgress) => void) => Promise<RunInfo | RunInfo[]>;

/** Counts pieces of work, so that one that was cancelled cannot speak for the next. */
let current = 0;

function update(change: Partial<Activity>): void {
  useRuns.setState(({ activity }) => ({ activity: activity && { ...activity, ...change } }));
}

function isWatching({ followed, progress }: Activity): boolean {
  const route = useRoute.getState();
  return followed && route.step === 'results' && [undefined, progress?.run.id].includes(route.runId);
}

/** Ends the activity without a result, and goes back to where it was started. */
export function abandon(): void {
  const { activity } = useRuns.getState();
  if (!activity) return;
  current++;
  if (isWatching(activity)) navigate(activity.origin, { replace: true });
  useRuns.setState({ activity: null });
}

function conclude(runs: RunInfo[]): void {
  const activity = useRuns.getState().activity!;
  const [{ id, fits, recommended }] = runs;
  if (isWatching(activity))
    navigate({ ...useRoute.getState(), step: 'results', runId: id }, { replace: true });
  else announce(runs.length > 1 ? `${runs.length} runs have finished.` : 'The run has finished.');
  const selected = activity.followed && { runId: id, clusters: (recommended ?? fits[0]).clusters };
  useRuns.setState({ activity: null, ...(selected && { selected }) });
}

async function perform(work: Work, followed: boolean, retry?: (change: Analysis) => void): Promise<void> {
  const { activity, refresh } = useRuns.getState();
  if (activity) return;
  const own = ++current;
  dismissFailure();
  useRuns.setState({ activity: { origin: useRoute.getState(), followed, progress: null, stopping: false } });
  if (followed) navigate({ step: 'results' });
  try {
    const result = await work(proxy((progress) => own === current && update({ progress })));
    await refresh();
    if (own === current) conclude([result].flat());
  } catch (error) {
    if (own === current) {
      abandon();
      report(error, retry);
    }
    // The earlier runs of a comparison have finished all the same.
    await refresh().catch(report);
  }
}

/** Fits the open file. */
export function startRun(analysis = useData.getState().analysis): Promise<void> {
  const retry = (change: Analysis): void => {
    void useData.getState().change(change);
    void startRun(mergeAnalysis(analysis, change));
  };
  return perform((onProgress) => engine.runs.start(analysis, onProgress), true, retry);
}

/** A new run like another, with a change. */
export function refit(runId: string, change: Analysis): Promise<void> {
  const retry = (fix: Analysis): Promise<void> => refit(runId, { ...change, ...fix });
  return perform((onProgress) => engine.runs.refit(runId, change, onProgress), true, retry);
}

/** A new run from what the user gave for another, with a change. */
export function revise(runId: string, change: Analysis): Promise<void> {
  const retry = (fix: Analysis): Promise<void> => revise(runId, mergeAnalysis(change, fix));
  return perform((onProgress) => engine.runs.revise(runId, change, onProgress), true, retry);
}

export function searchHarder(runId: string): Promise<void> {
  return perform((onProgress) => engine.runs.searchHarder(runId, onProgress), true);
}

export function runLonger(runId: string): Promise<void> {
  return perform(async (onProgress) => {
    const run = await engine.runs.runLonger(runId, onProgress);
    if (run.lostNames.length > 0)
      report(
        new Error(
          `The longer run divides the units in another way. No cluster has the members of ${quoteAll(run.lostNames)} now, so that name is cleared.`,
        ),
      );
    return run;
  }, false);
}

export function compare(runId: string, comparisonId: string): Promise<void> {
  return perform((onProgress) => engine.runs.compare(runId, comparisonId, onProgress), false);
}

export function stopAndKeep(): void {
  update({ stopping: true });
  engine.runs.stopAndKeep().catch(report);
}

export function cancel(): void {
  abandon();
  announce('The run was cancelled.');
  engine.runs.cancel().catch(report);
}
