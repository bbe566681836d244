import { range } from 'd3-array';
import type { Random } from '../../../../math/random';
import type { Sweep } from '../../../../models/model';
import { tallyOf } from '../../../../samplers/acceptance';
import { accepts } from '../../../../samplers/metropolis';
import type { Cells } from '../../../../simd/cells';
import type { Outcome } from '../outcome';
import { NO_SPREAD, type OwnSpread } from '../own-spread';
import { ownersOf, tunedStep } from '../walk';
import type { Members } from './members';

const TOLERANCE = 1e-12;

/** A term of the curves that, within every unit, is a multiple of one of its own terms. */
interface Overlap {
  term: number;
  own: number;
  multiples: Float64Array;
}

function overlapOf({ rows, stride, offsets, cellOf }: Cells, term: number, own: number): Overlap[] {
  const multiples = new Float64Array(offsets.length - 1);
  for (let unit = 0; unit < multiples.length; unit++) {
    const cells = cellOf.subarray(offsets[unit], offsets[unit + 1]);
    const ownAt = (cell: number): number => rows[(cell + 1) * stride - 4 + own];
    const telling = cells.find((cell) => ownAt(cell) !== 0);
    multiples[unit] = telling === undefined ? 0 : rows[telling * stride + term] / ownAt(telling);
    if (
      cells.some((cell) => Math.abs(rows[cell * stride + term] - multiples[unit] * ownAt(cell)) > TOLERANCE)
    )
      return [];
  }
  return [{ term, own, multiples }];
}

/**
 * The moves that need the units' own deviations, which are drawn anew in each sweep. Some hold the deviations fixed
 * and some the units' curves, since each way is slow where the other is fast (Yu & Meng 2011).
 */
export class OwnTerms {
  /** Units × 2. */
  readonly deviations: Float64Array;
  private overlaps?: Overlap[];

  constructor(
    private readonly outcome: Outcome,
    private readonly spread: OwnSpread,
    private readonly cells: Cells,
    private readonly members: Members,
  ) {
    this.deviations = new Float64Array(2 * (cells.offsets.length - 1));
  }

  /** Trades each overlapping coefficient against the deviations, which leaves every unit's curve as it is. */
  recentre(state: Float64Array, { allocation: { clusterOf }, random }: Sweep): void {
    const { basis, coefficients } = this.outcome;
    this.overlaps ??= range(basis.width).flatMap((term) =>
      range(this.spread.size).flatMap((own) => overlapOf(this.cells, term, own)),
    );
    for (const overlap of this.overlaps) {
      const clusters = overlap.term < basis.own ? range(coefficients.clusters) : [undefined];
      for (const cluster of clusters) this.trade(state, overlap, cluster, clusterOf, random);
    }
    this.members.gather(clusterOf, this.deviations);
  }

  drawSpread(state: Float64Array, { allocation: { clusterOf }, random }: Sweep): void {
    const { spread, deviations } = this;
    const sums = range(ownersOf(spread)).map(() => ({ ...NO_SPREAD, units: 0 }));
    clusterOf.forEach((k, unit) => {
      const own = sums[sums.length > 1 ? k : 0];
      own.units++;
      own.first += deviations[2 * unit] ** 2;
      own.between += deviations[2 * unit] * deviations[2 * unit + 1];
      own.second += deviations[2 * unit + 1] ** 2;
    });
    for (const [owner, own] of sums.entries()) spread.draw(state, owner, own.units, own, random);
  }

  /** Stretches the deviations together with their spread. */
  stretch(state: Float64Array, sweep: Sweep, name: string): void {
    const { spread, deviations, members } = this;
    const { clusterOf, sizes } = sweep.allocation;
    const owners = ownersOf(spread);
    for (let owner = 0; owner < owners; owner++) {
      const cluster = owners > 1 ? owner : undefined;
      const logPosterior = (): number => members.logLikelihood(state, cluster) + spread.logPrior(state);
      const scale = (own: number, step: number): number => {
        const factor = Math.exp(step);
        for (let unit = 0; unit < clusterOf.length; unit++)
          if (owners === 1 || clusterOf[unit] === owner) deviations[2 * unit + own] *= factor;
        members.gather(clusterOf, deviations);
        return spread.stretch(state, owner, own, step);
      };
      for (let own = 0; own < spread.size; own++)
        tunedStep(sweep, own, owners > 1 ? sizes[owner] : clusterOf.length, (step) => {
          const before = logPosterior();
          const logJacobian = scale(own, step);
          const isAccepted = accepts(
            logPosterior() + logJacobian - before,
            sweep.random,
            tallyOf(sweep, name),
          );
          if (!isAccepted) scale(own, -step);
          return isAccepted;
        });
    }
  }

  private trade(
    state: Float64Array,
    { term, own, multiples }: Overlap,
    cluster: number | undefined,
    clusterOf: Uint8Array,
    random: Random,
  ): void {
    const { deviations } = this;
    const { coefficients } = this.outcome;
    // Given the other deviation, this one is normal around a multiple of it.
    const conditionals = range(coefficients.clusters).map((k) => {
      const { first, between, second } = this.spread.of(state, k);
      const lean = between === 0 ? 0 : between / (own === 0 ? second : first);
      return { lean, precision: 1 / ((own === 0 ? first : second) - lean * between) };
    });
    const place = coefficients.placeOf(cluster ?? 0, term);
    const isMoved = (unit: number): boolean => cluster === undefined || clusterOf[unit] === cluster;
    let precision = coefficients.prior.precision[place * coefficients.size + place];
    let pull = coefficients.priorSlope(state, place);
    for (let unit = 0; unit < clusterOf.length; unit++) {
      if (!isMoved(unit)) continue;
      const conditional = conditionals[clusterOf[unit]];
      const weight = conditional.precision * multiples[unit];
      precision += weight * multiples[unit];
      pull += weight * (deviations[2 * unit + own] - conditional.lean * deviations[2 * unit + 1 - own]);
    }
    const change = pull / precision + random.normal() / Math.sqrt(precision);
    state[coefficients.offset + place] += change;
    for (let unit = 0; unit < clusterOf.length; unit++)
      if (isMoved(unit)) deviations[2 * unit + own] -= change * multiples[unit];
  }
}
