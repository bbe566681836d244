import type { Fit, Summary } from './fit';

/** For each fit that shows another solution, the stored one. */
const originals = new WeakMap<Fit, Fit>();
const derived = new WeakMap<Fit, Fit[]>();

/** The summary of each solution that has one, the first first, whichever the fit shows. */
export function summariesOf(fit: Fit): Summary[] {
  const stored = originals.get(fit) ?? fit;
  return [stored, ...(stored.alternatives ?? [])];
}

/** The fit with the summary of the solution in this place for its own. It is the same object every time. */
export function showing(fit: Fit, place: number): Fit {
  if (!derived.has(fit)) {
    const others = (fit.alternatives ?? []).map((summary, s) => ({ ...fit, ...summary, shown: s + 1 }));
    for (const other of others) originals.set(other, fit);
    derived.set(fit, others);
  }
  // A run that went on may have lost the solution that was on the screen.
  return derived.get(fit)![place - 1] ?? fit;
}
