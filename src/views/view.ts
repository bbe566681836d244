import type { Analysis } from '../analysis/schema';
import type { Fit } from '../inference/fit';
import type { Posterior } from '../inference/posterior';
import type { Run } from '../inference/run';
import type { Fitter } from '../inference/runner';
import type { Figure, Labels } from '../figures/canvas';
import type { LongTable, TextTable } from '../tables/table';

/** `unit` is the page of one unit, whose views get its index as the option `unit`. */
export type Tab = 'clusters' | 'members' | 'covariates' | 'diagnostics' | 'compare' | 'unit';

export interface ViewContext {
  run: Run;
  fit: Fit;
  /** Its mixture holds the run's panel or, where the data is absent, the run's shape. */
  posterior: Posterior;
  /** For the text of controls and listings. Figures and tables are handed labels of their own. */
  labels: Labels;
  /** The other finished runs that are open. */
  otherRuns: Run[];
  /** For views that are computed `onRequest`. */
  fitAnother: Fitter;
}

export type OptionValue = string | number | boolean;
export type Options = Record<string, OptionValue>;

export type Control = { key: string; label: string } & (
  | { kind: 'choice'; initial: string; options: { value: string; label: string }[] }
  | { kind: 'number'; initial: number; min: number; max: number }
  | { kind: 'toggle'; initial: boolean }
  | { kind: 'text'; initial: string }
);

interface Offer {
  /** Unique, stable and fit for a file name. */
  id: string;
  title: string;
  /** It reads `run.dataset`. */
  needsData?: boolean;
  /** It shows ids or single units' values, so reports leave it out unless asked. */
  revealsUnits?: boolean;
  applies(context: ViewContext): boolean;
}

/**
 * One card of the results: a figure, its table or both. The page, the report and `--out` all show views, and know
 * nothing else about a model. `compute` runs in a worker and returns small plain data; `figure` and `table` only
 * lay it out.
 */
export interface View<Data = unknown> extends Offer {
  tab: Tab;
  /** Lower ranks come first in a tab. Up to 10: the main figures. From 100: folded under "More". */
  rank: number;
  /** How to read it, in one line. */
  help: string;
  /** It needs only the draws, and is shown while the run goes on. */
  live?: boolean;
  /** It takes long, so it waits for a click, and for `--view` on the command line. */
  onRequest?: boolean;
  /** The ids of listings to offer beside it. */
  listings?: string[];
  controls?(context: ViewContext): Control[];
  /** `options` holds a value for every control. */
  compute(context: ViewContext, options: Options): Data | Promise<Data>;
  figure?(...args: Parameters<Figure<Data>>): SVGSVGElement;
  table(data: Data, labels: Labels): TextTable;
}

/** A file with a row for each unit, period or draw. */
export interface Listing extends Offer {
  /** `options` are those of the view that offers it, and may be empty. */
  table(context: ViewContext, options: Options): LongTable;
}

/** Further runs that one click, or `--compare`, sets beside a run. */
export interface Comparison {
  id: string;
  title: string;
  help: string;
  /** None where it does not apply. */
  analyses(run: Run): { label: string; analysis: Analysis }[];
}

export interface ClusterDescription {
  /** A few words, different for each cluster. */
  name: string;
  sentence: string;
  /** A place in the palette, to give like clusters of different waves one colour. */
  colorIndex?: number;
}

/** What a family of models, or the shared layer, adds to the results. */
export interface ViewSet {
  views: View[];
  listings?: Listing[];
  comparisons?: Comparison[];
  /** For each label set, one for each column; null for another family's fit. It must not need the data. */
  describeClusters?(run: Run, posterior: Posterior): ClusterDescription[][] | null;
}
