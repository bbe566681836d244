import { mergeAnalysis } from '../../analysis/merge';
import type { Analysis } from '../../analysis/schema';
import type { Preview } from '../../data/preview';
import type { Understanding } from '../../engine/data-service';
import type { Problem } from '../ui/problem';
import { withoutOutcomeSettings } from './roles';
import { useData } from './store';

/** The file that the Data step shows: the one that could not be opened, or else the open one. */
export interface Editor {
  fileName: string | null;
  analysis: Analysis;
  preview: Preview | null;
  understanding: Understanding | null;
  problem: Problem | null;
  /** A change of the model also clears what was set for the old one. */
  change(change: Analysis): void;
  replace(analysis: Analysis): void;
}

export function useEditor(): Editor {
  const state = useData();
  const { fileName, analysis, preview, problem } = state.pending ?? state;
  const replace = (next: Analysis): void => void (state.pending ? state.retry(next) : state.replace(next));
  return {
    fileName,
    analysis,
    preview,
    understanding: state.pending ? null : state.understanding,
    problem,
    change: (change) =>
      replace(mergeAnalysis('model' in change ? withoutOutcomeSettings(analysis) : analysis, change)),
    replace,
  };
}
