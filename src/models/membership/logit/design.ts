import type { Covariates } from '../../../data/panel';
import type { Design } from '../../../simd/logit';
import { orderByKey } from '../../../simd/tallies';

export const INTERCEPT = '(intercept)';

/** Rows are renumbered by how many entries they have, so that the lengths of loops can be predicted. */
export function designOf(covariates: Covariates, weights: Float64Array | null): Design {
  const width = covariates.terms.length;
  const dense = covariates.rows;
  const rows = width > 0 ? dense.length / width : 1;
  const lengths = new Int32Array(rows).fill(1);
  for (let row = 0; row < rows; row++)
    for (let term = 0; term < width; term++) if (dense[row * width + term] !== 0) lengths[row]++;

  const order = orderByKey(lengths, width + 1);
  const placeOf = new Int32Array(rows);
  const offsets = new Int32Array(rows + 1);
  const termAt = new Int32Array(lengths.reduce((a, b) => a + b, 0));
  const values = new Float64Array(termAt.length);
  let at = 0;
  order.forEach((row, place) => {
    values[at++] = 1;
    for (let term = 0; term < width; term++)
      if (dense[row * width + term] !== 0) {
        termAt[at] = term + 1;
        values[at++] = dense[row * width + term];
      }
    placeOf[row] = place;
    offsets[place + 1] = at;
  });

  const rowOfUnit = covariates.rowOfUnit.map((row) => placeOf[row]);
  const rowWeights = new Float64Array(rows);
  rowOfUnit.forEach((row, unit) => (rowWeights[row] += weights ? weights[unit] : 1));
  return { terms: width + 1, rows, offsets, termAt, values, rowWeights, rowOfUnit, weights };
}
