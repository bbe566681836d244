import { InputError } from '../analysis/errors';
import type { Criteria, Recommendation, Sampling, Verdict } from '../analysis/result';
import type { ClusterCount, CompleteAnalysis } from '../analysis/schema';
import type { Run } from '../inference/run';
import type { Phrase } from '../text/phrase';

/** Points at one fit of an open run. */
export interface FitRef {
  runId: string;
  clusters: ClusterCount;
}

/** What the page knows of a run. The draws stay in the worker. */
export interface RunInfo {
  id: string;
  label: string;
  fileName: string;
  analysis: CompleteAnalysis;
  units: number;
  hasData: boolean;
  /** Verdict and criteria are absent while a fit goes on. */
  fits: { clusters: ClusterCount; sampling: Sampling; verdict?: Verdict<Phrase>; criteria?: Criteria }[];
  recommended?: Recommendation;
}

export interface RunProgress {
  /** What is being done, such as "Searching for the best mode". */
  stage: string;
  /** From 0 to 1. It falls back when a run finds that it must go on for longer. */
  fraction: number;
  secondsLeft: number | null;
  run: RunInfo;
  /** Grows whenever the run's fits have changed, so that live figures know when to be drawn again. */
  revision: number;
}

export function infoOf({ id, label, fileName, analysis, data, dataset, fits, recommended }: Run): RunInfo {
  return {
    id,
    label,
    fileName,
    analysis,
    units: data.units,
    hasData: dataset !== null,
    fits: fits.map(({ clusters, sampling, assessment }) => ({
      clusters,
      sampling,
      verdict: assessment?.verdict,
      criteria: assessment?.criteria,
    })),
    recommended,
  };
}

/** The recommended fit, or the only one. */
export function mainFit({ id, fits, recommended }: Run): FitRef {
  return { runId: id, clusters: recommended?.clusters ?? fits[0].clusters };
}

/** The fit that a user asks for by its number of clusters, or else the main one. */
export function chosenFit(run: Run, clusters?: ClusterCount): FitRef {
  if (clusters === undefined) return mainFit(run);
  const counts = run.fits.map((fit) => [fit.clusters].flat().join('/'));
  const wanted = [clusters].flat().join('/');
  if (counts.includes(wanted)) return { runId: run.id, clusters };
  throw new InputError(
    `The project has no fit with ${wanted} clusters. Choose one of: ${counts.join(', ')}.`,
  );
}
