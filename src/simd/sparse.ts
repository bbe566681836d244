import { BayesKernel } from './bayes';
import { findPatterns, findTerms, orderByKey, type Tallies } from './tallies';
import { roundUp } from './workspace';

interface Sizes {
  units: number;
  cells: number;
  terms: number;
  width: number;
  groups: number;
  entries: number;
}

// The row after the last term pads short patterns: it scores 0, and its weight is never read.
const layoutOf = ({ units, cells, terms, width, groups, entries }: Sizes) =>
  ({
    table: [Float64Array, cells],
    totals: [Float64Array, cells],
    termFeature: [Int32Array, terms],
    termCount: [Int32Array, terms],
    termScores: [Float64Array, (terms + 1) * width],
    termWeights: [Float64Array, (terms + 1) * width],
    groupAt: [Int32Array, groups + 1],
    entries: [Int32Array, entries],
    patternAt: [Int32Array, units],
    held: [Uint8Array, units],
    roundedWeights: [Float64Array, units],
  }) as const;

/** A power of two so small that rounding to it is harmless, and so large that sums of weights are exact. */
function exactStep(weights: Float64Array): number {
  const total = weights.reduce((a, b) => a + b, 1);
  return 2 ** (Math.ceil(Math.log2(total)) - 51);
}

/** Likelihoods and totals of tallies, in SIMD. Identical units share a likelihood, never a draw. */
export class SparseKernel {
  readonly bayes: BayesKernel<ReturnType<typeof layoutOf>>;
  private readonly sizes: Sizes;

  constructor(
    panel: { units: number; weights: Float64Array | null },
    private readonly tallies: Tallies,
    private readonly columns: number,
  ) {
    const { offsets, features } = tallies;
    const { termAt, featureOf, countOf } = findTerms(tallies);
    const { patternOf, exampleOf } = findPatterns(offsets, termAt);
    const groups = Math.ceil(exampleOf.length / 4);
    const starts = new Int32Array(groups + 1);
    exampleOf.forEach((unit, pattern) => {
      starts[(pattern >> 2) + 1] = starts[pattern >> 2] + 4 * (offsets[unit + 1] - offsets[unit]);
    });
    const width = roundUp(columns, 4);
    const terms = featureOf.length;
    const cells = columns * features;
    this.sizes = { units: panel.units, cells, terms, width, groups, entries: starts[groups] };

    const unitAt = orderByKey(patternOf, exampleOf.length);
    const rowAt = unitAt.map((unit) => patternOf[unit]);
    this.bayes = new BayesKernel(
      panel,
      columns,
      { rows: 4 * groups, width, unitAt, rowAt },
      layoutOf(this.sizes),
    );
    const { termFeature, termCount, patternAt, groupAt, entries } = this.bayes.space;
    termFeature.set(featureOf);
    termCount.set(countOf);
    patternAt.set(rowAt);
    groupAt.set(starts.map((start) => entries.byteOffset + 4 * start));
    entries.fill(terms * width * 8);
    exampleOf.forEach((unit, pattern) => {
      let to = starts[pattern >> 2] + (pattern & 3);
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++, to += 4)
        entries[to] = termAt[at] * width * 8;
    });
    this.holdAllInFirst(termAt, panel.weights);
  }

  /** Columns × features, for `score` to read. */
  get table(): Float64Array {
    return this.bayes.space.table;
  }

  score(): void {
    const { kernels, table, termFeature, termCount, termScores, groupAt, scores } = this.bayes.space;
    const { terms, width, groups } = this.sizes;
    kernels.spreadTable(
      table.byteOffset,
      this.tallies.features,
      this.columns,
      termFeature.byteOffset,
      termCount.byteOffset,
      terms,
      width,
      termScores.byteOffset,
    );
    kernels.scorePatterns(groupAt.byteOffset, groups, termScores.byteOffset, width, scores.byteOffset);
  }

  /** Only the units that moved are counted again. The sums are exact, so earlier calls leave no trace. */
  totals(allocation: Uint8Array): Float64Array {
    const { space } = this.bayes;
    const { units, terms, width } = this.sizes;
    space.clusterOf.set(allocation);
    space.kernels.moveUnits(
      space.clusterOf.byteOffset,
      space.unitAt.byteOffset,
      space.held.byteOffset,
      space.patternAt.byteOffset,
      space.roundedWeights.byteOffset,
      units,
      space.groupAt.byteOffset,
      space.termWeights.byteOffset,
    );
    space.kernels.foldTotals(
      space.totals.byteOffset,
      this.tallies.features,
      this.columns,
      space.termFeature.byteOffset,
      space.termCount.byteOffset,
      terms,
      width,
      space.termWeights.byteOffset,
    );
    return space.totals;
  }

  private holdAllInFirst(termAt: Int32Array, weights: Float64Array | null): void {
    const { unitAt, roundedWeights, termWeights } = this.bayes.space;
    const { offsets } = this.tallies;
    const { units, width } = this.sizes;
    const step = weights ? exactStep(weights) : 1;
    const rounded = (unit: number): number => (weights ? Math.round(weights[unit] / step) * step : 1);
    for (let slot = 0; slot < units; slot++) roundedWeights[slot] = rounded(unitAt[slot]);
    for (let unit = 0; unit < units; unit++) {
      const weight = rounded(unit);
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++) termWeights[termAt[at] * width] += weight;
    }
  }
}
