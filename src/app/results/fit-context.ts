import { createContext, useContext } from 'react';
import type { FitRef, RunInfo } from '../../engine/run-info';
import type { Overview } from '../../engine/view-service';

/** The fit on the screen. */
export interface ShownFit extends Overview {
  run: RunInfo;
  fit: FitRef;
  /** False while only its live views can be shown. */
  finished: boolean;
  /** Changes whenever what is computed from the fit may have changed. */
  revision: string;
}

export const FitContext = createContext<ShownFit | null>(null);

export function useFit(): ShownFit {
  return useContext(FitContext)!;
}
