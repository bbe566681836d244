import type { Tallies } from '../../../../simd/tallies';
import type { Transitions } from '../transitions';
import { tally } from '../tally';

/**
 * A Dirichlet multinomial likelihood has a term for each count that a unit has in a cell, and for each total in
 * a row. Cells, and after them rows, are "slots"; a feature is a slot with one count. A cluster's feature totals
 * are then a histogram of its members' counts, which is all that its update needs.
 */
export interface CountFeatures {
  tallies: Tallies;
  /** Slot s has the features from `starts[s]` up to `starts[s + 1]`. */
  starts: Int32Array;
  countOfFeature: Int32Array;
}

export function countFeatures(observed: Transitions): CountFeatures {
  const { cells, rows } = observed.layout;
  const slots = cells + rows.length;
  const {
    offsets,
    featureAt: slotAt,
    countAt,
  } = tally(observed.panel.units, slots, (unit, add) =>
    observed.walk(unit, {
      move(at) {
        add(observed.cellInto(at));
        add(cells + observed.rowInto(at));
      },
    }),
  );
  // Sparse arrays by count, which list their counts in rising order.
  const featureOf = Array.from({ length: slots }, (): number[] => []);
  slotAt.forEach((slot, at) => (featureOf[slot][countAt[at]] = 0));
  const starts = new Int32Array(slots + 1);
  const counts: number[] = [];
  featureOf.forEach((ofCount, slot) => {
    ofCount.forEach((_, count) => (ofCount[count] = counts.push(count) - 1));
    starts[slot + 1] = counts.length;
  });
  const featureAt = slotAt.map((slot, at) => featureOf[slot][countAt[at]]);
  return {
    tallies: { features: counts.length, offsets, featureAt, countAt: null },
    starts,
    countOfFeature: Int32Array.from(counts),
  };
}
