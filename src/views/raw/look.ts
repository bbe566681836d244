import type { Panel } from '../../data/panel';
import type { Figure } from '../../figures';

/** A picture of the data before any fit. `compute` runs in the worker and returns small plain data. */
export interface Look<P extends Panel = Panel, Data = unknown> {
  id: string;
  title: string;
  /** How to read it, in one line. */
  help: string;
  compute(panel: P): Data;
  figure(...args: Parameters<Figure<Data>>): SVGSVGElement;
}

/** A picture over time shows no more periods than this, from the first. */
export const MOST_PERIODS = 400;

export function periodNote(periods: string[], total: number): string | undefined {
  return total > periods.length ? `The first ${periods.length} of ${total} periods.` : undefined;
}
