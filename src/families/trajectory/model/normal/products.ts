import type { CurvePanel } from '../../../../data/panel';
import { DistinctRows } from '../../../../math/distinct-rows';
import { addRow, triangle } from '../../../../math/moments';
import type { Products } from '../../../../simd/curves';
import type { Outcome } from '../outcome';

/** The terms are those of a row of the `Basis`, and the values are measured from the curves' origin. */
export function productsOf(
  panel: CurvePanel,
  { spec, basis, distribution, coefficients }: Outcome,
): Products {
  const { units, offsets } = panel;
  const observed = panel.outcomes[spec.index].values;
  const terms = basis.width + 2;
  const valueWidth = terms + 1;
  const distinct = new DistinctRows(1 + triangle(terms));
  const designOf = new Int32Array(units);
  const values = new Float64Array(units * valueWidth);
  const logJacobians = new Float64Array(units);
  const write = basis.writerFor(panel);
  const row = new Float64Array(valueWidth);
  for (let unit = 0; unit < units; unit++) {
    distinct.row.fill(0);
    for (let visit = offsets[unit]; visit < offsets[unit + 1]; visit++) {
      if (Number.isNaN(observed[visit])) continue;
      const value = distribution.encode(observed[visit]);
      if (spec.distribution === 'log-normal') logJacobians[unit] -= value;
      write(visit, row);
      row[terms] = value - coefficients.origin;
      distinct.row[0]++;
      addRow(row, 0, terms, 1, distinct.row, 1);
      for (let j = 0; j <= terms; j++) values[unit * valueWidth + j] += row[j] * row[terms];
    }
    designOf[unit] = distinct.add();
  }
  const { width: designWidth, count: designCount } = distinct;
  return { designs: distinct.rows(), designWidth, designCount, designOf, values, valueWidth, logJacobians };
}
