import { range } from 'd3-array';
import type { CurvePanel } from '../../../data/panel';
import { courseOf, stretchesOf, type Stretches } from '../../../data/visits';
import type { Course } from '../../../figures/series/courses';
import type { Estimate } from '../../../math/estimate';
import { exposuresOf, type OutcomeSpec } from '../outcomes';
import { curveAt, curvesOf, evenTimes, type Context } from './curves';

const MOST_EXACT_TIMES = 60;
const STRETCHES = 10;
/** A stretch with fewer expected visits than this shows nothing of a cluster. */
const FEWEST = 0.5;
/** So many of a cluster's visits may lie beyond each end of its curve. */
const STRAYS = { share: 0.015, most: 10 };

/** An outcome's values as its curves show them: a binary one as 0 and 1, and counts as rates. */
export function shownValues(panel: CurvePanel, spec: OutcomeSpec): Float64Array {
  const { values } = panel.outcomes[spec.index];
  const exposures = exposuresOf(panel, spec);
  if (exposures) return values.map((count, visit) => count / exposures[visit]);
  if (spec.values.length !== 2) return values;
  return values.map((value) => (Number.isNaN(value) ? NaN : spec.values.indexOf(value)));
}

/** A unit's visits, with such values. */
export function shownCourses({ panel, model }: Context, outcome: number): (unit: number) => Course {
  const values = shownValues(panel, model.outcomes[outcome].spec);
  return (unit) => courseOf(panel, values, unit);
}

export const stretchesOfPanel = (panel: CurvePanel): Stretches =>
  stretchesOf(panel, MOST_EXACT_TIMES, STRETCHES);

/** A cluster's members in each stretch of time, where every unit counts with its probability. NaN where it has none. */
export interface Observed {
  times: number[];
  means: number[];
  visits: number[];
  /** The stretch of time in which its likely members were seen. */
  from: number;
  to: number;
}

/** A curve swings freely where only a few stray visits hold it. It reaches its observed means all the same. */
function wellSeen(
  sorted: Float64Array,
  meanTimes: number[],
  clock: CurvePanel['clock'],
): { from: number; to: number } {
  const strays = Math.min(STRAYS.most, Math.floor(STRAYS.share * sorted.length));
  const marked = meanTimes.filter((time) => time >= sorted[0] && time <= sorted.at(-1)!);
  const from = Math.min(sorted[strays], ...marked);
  const to = Math.max(sorted[sorted.length - 1 - strays], ...marked);
  return from < to ? { from, to } : { from: clock.from, to: clock.to };
}

function observe({ panel, model, fit }: Context): Observed[][] {
  const { times, ofVisit } = stretchesOfPanel(panel);
  const [probabilities] = fit.probabilities;
  return model.outcomes.map(({ spec }) => {
    const values = shownValues(panel, spec);
    const exposures = exposuresOf(panel, spec);
    return range(model.clusters).map((k) => {
      const sums = times.map(() => ({ visits: 0, time: 0, weight: 0, value: 0 }));
      const seen: number[] = [];
      for (let unit = 0; unit < panel.units; unit++) {
        const probability = probabilities[unit * model.clusters + k];
        for (let visit = panel.offsets[unit]; visit < panel.offsets[unit + 1]; visit++) {
          if (Number.isNaN(values[visit])) continue;
          const own = sums[ofVisit[visit]];
          const weight = probability * (exposures?.[visit] ?? 1);
          own.visits += probability;
          own.time += probability * panel.times[visit];
          own.weight += weight;
          own.value += weight * values[visit];
          if (probability >= 0.5) seen.push(panel.times[visit]);
        }
      }
      const meanTimes = sums.map(({ time, visits }) => (visits < FEWEST ? NaN : time / visits));
      return {
        times: meanTimes,
        means: sums.map(({ value, weight, visits }) => (visits < FEWEST ? NaN : value / weight)),
        visits: sums.map(({ visits }) => visits),
        ...wellSeen(Float64Array.from(seen).sort(), meanTimes, panel.clock),
      };
    });
  });
}

/** Outcomes × clusters. Null while the run goes on, or where the data is absent. */
export function observedOf(context: Context): Observed[][] | null {
  const { panel, fit, posterior } = context;
  if (panel.units === 0 || !fit.assessment) return null;
  return posterior.remember(observe, () => observe(context));
}

export interface Curve {
  times: number[];
  estimates: Estimate[];
}

/** A cluster's curve over the time in which its members were seen. */
export function seenCurve(context: Context, outcome: number, cluster: number): Curve {
  const { clock } = context.panel;
  const { from, to } = observedOf(context)?.[outcome][cluster] ?? clock;
  if (from === clock.from && to === clock.to) {
    const { times, estimates } = curvesOf(context);
    return { times, estimates: estimates[outcome][cluster] };
  }
  const times = evenTimes(from, to);
  return { times, estimates: curveAt(context, outcome, cluster, times) };
}
