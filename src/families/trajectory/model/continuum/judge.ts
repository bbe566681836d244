import { greatest, groups, range, sum } from 'd3-array';
import { gather } from '../../../../data/kinds/gather';
import type { CurvePanel } from '../../../../data/panel';
import { selectUnits } from '../../../../data/select-units';
import { streamFor } from '../../../../inference/streams';
import { mostProbable } from '../../../../math/partitions';
import type { Random } from '../../../../math/random';
import type { Setup } from '../../../../models/definition';
import { hasErrorVariance, isCensored, outcomeSpecs } from '../../outcomes';
import { lineOf } from '../../statistics/closest-line';
import { rivalMixture, runRival, type Builder, type Rival } from './rival';
import { hillsOf } from './valleys';

/** A larger panel is judged on a sample. Only a plain normal outcome does not cost more with every visit. */
const SAMPLE = { units: 2000, visits: 2500, leastUnits: 100 };
const FEWEST_UNITS = 10;
/** Fewer units than this share, or this number, are outliers rather than a group of their own. */
const SMALLEST_GROUP = { share: 0.04, units: 3 };

/** Whether a fit's clusters are kinds, or slices of one smooth spread of levels and slopes (Bauer & Curran 2003). */
export interface Continuum {
  /** The fit's clusters, from 0, in sets between which the units thin out. One set: a continuum. */
  kinds: number[][];
  /** The units that were judged. */
  units: Int32Array;
  /** With own levels and slopes: one cluster, and as many as the fit has. */
  smooth: Rival;
  grouped: Rival;
}

/** One cluster whose units spread as widely as those of all the grouped rival's clusters together. */
function startSmooth(smooth: Rival['mixture'], { mixture, states }: Rival, random: Random): Float64Array {
  const state = new Float64Array(smooth.stateSize);
  smooth.start(state, smooth.allocationOf(new Uint8Array(smooth.panel.units)), random);
  const last = states.at(-1)!;
  const sizes = mixture.clusterPrior(last).logProbabilities.map(Math.exp);
  const times = mixture.panel.times.toSorted();
  mixture.model.outcomes.forEach((outcome, index) => {
    const own = smooth.model.outcomes[index];
    const lines = range(mixture.columns).map((k) => lineOf(outcome, last, k, times));
    const centre = [0, 1].map((j) => sum(lines, (line, k) => sizes[k] * line[j]));
    const spreadAt = (i: number, j: number): number =>
      sum(
        lines,
        (line, k) =>
          sizes[k] *
          (last[outcome.spread!.field.at(k, i, j)] + (line[i] - centre[i]) * (line[j] - centre[j])),
      );
    own.spread!.field.of(state).set([spreadAt(0, 0), spreadAt(0, 1), spreadAt(0, 1), spreadAt(1, 1)]);
    for (let term = 0; term < own.basis.width; term++) {
      const { coefficients } = outcome;
      state[own.coefficients.offset + term] = sum(
        sizes,
        (size, k) => size * last[coefficients.offset + coefficients.placeOf(k, term)],
      );
    }
    for (const [j, [, block]] of outcome.distribution.shapes.entries())
      own.distribution.shapes[j][1].field.of(state).set(block.field.of(last, 0));
  });
  return state;
}

/** Each of the fit's clusters goes with the hill on which most of its members stand. */
function kindsOf(grouped: Rival, assigned: Uint8Array): number[][] {
  const { mixture, states } = grouped;
  const probabilities = new Float32Array(assigned.length * mixture.columns);
  mixture.probabilities(states.at(-1)!, probabilities);
  const clusterOf = mostProbable(probabilities, mixture.columns);
  const hills = hillsOf(grouped, clusterOf, SMALLEST_GROUP.units);
  const units = range(assigned.length);
  const least = Math.max(SMALLEST_GROUP.units, SMALLEST_GROUP.share * units.length);
  const onHills = groups(units, (unit) => hills[clusterOf[unit]]).filter(([, own]) => own.length >= least);
  const hillOf = (k: number): number | undefined => {
    const count = ([, own]: [number, number[]]): number => sum(own, (unit) => Number(assigned[unit] === k));
    const most = greatest(onHills, count);
    return most && 2 * count(most) > sum(assigned, (own) => Number(own === k)) ? most[0] : undefined;
  };
  const placed = range(mixture.columns).filter((k) => hillOf(k) !== undefined);
  return groups(placed, hillOf).map(([, clusters]) => clusters);
}

/**
 * Gives every unit a level and a slope of its own, once with the fit's clusters and once with one. The clusters are
 * kinds where they still fit better, by the BIC's margin, and the units thin out between them.
 */
export function judgeContinuum(
  { panel: whole, analysis, labelSets }: Setup<CurvePanel>,
  probabilities: Float32Array,
  build: Builder,
): Continuum | null {
  const [{ clusters }] = labelSets;
  const hasCourses = whole.times.length >= 1.5 * whole.units && whole.clock.to > whole.clock.from;
  if (clusters === 1 || whole.units < FEWEST_UNITS || !hasCourses) return null;
  const random = streamFor(analysis.sampler.seed, 'continuum');
  const specs = outcomeSpecs(whole, analysis);
  const costly = specs.filter((spec) => !hasErrorVariance(spec.distribution) || isCensored(spec)).length;
  const affordable = (SAMPLE.visits * whole.units) / (costly * whole.times.length);
  const size = Math.floor(Math.min(SAMPLE.units, Math.max(SAMPLE.leastUnits, affordable)));
  const units = random.permutation(whole.units).slice(0, size).sort();
  const setup = { analysis, panel: { ...selectUnits(whole, units), covariates: null } };
  const assigned = gather(Int32Array.from(mostProbable(probabilities, clusters)), units);

  const several = rivalMixture(setup, clusters, build);
  const state = new Float64Array(several.stateSize);
  several.start(state, several.allocationOf(Uint8Array.from(assigned)), random);
  const grouped = runRival(several, state, costly === 0, random);
  const one = rivalMixture(setup, 1, build);
  const smooth = runRival(one, startSmooth(one, grouped, random), costly === 0, random);

  const kinds = kindsOf(grouped, Uint8Array.from(assigned));
  const parameters = (kinds.length - 1) * (1 + sum(one.model.outcomes, ({ basis }) => basis.own));
  // A mean over draws has already paid a half for each parameter.
  const margin = (parameters * (Math.log(units.length) - 1)) / 2;
  const areKinds = kinds.length > 1 && grouped.meanLogLikelihood - smooth.meanLogLikelihood > margin;
  return { kinds: areKinds ? kinds : [range(clusters)], units, smooth, grouped };
}
