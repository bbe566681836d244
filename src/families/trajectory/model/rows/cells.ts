import type { CurvePanel } from '../../../../data/panel';
import { DistinctRows } from '../../../../math/distinct-rows';
import type { Cells } from '../../../../simd/cells';
import { exposuresOf } from '../../outcomes';
import type { Outcome } from '../outcome';

export function cellsOf(panel: CurvePanel, { spec, basis, distribution }: Outcome): Cells {
  const { values } = panel.outcomes[spec.index];
  const exposures = exposuresOf(panel, spec);
  const stride = basis.width + 4;
  const distinct = new DistinctRows(stride);
  const write = basis.writerFor(panel);
  const offsets = new Int32Array(panel.units + 1);
  const cellOf = new Int32Array(values.length);
  let longest = 0;
  for (let unit = 0, seen = 0; unit < panel.units; offsets[++unit] = seen) {
    for (let visit = panel.offsets[unit]; visit < panel.offsets[unit + 1]; visit++) {
      if (Number.isNaN(values[visit])) continue;
      write(visit, distinct.row);
      distinct.row[stride - 2] = exposures ? Math.log(exposures[visit]) : 0;
      distinct.row[stride - 1] = distribution.encode(values[visit]);
      cellOf[seen++] = distinct.add();
    }
    longest = Math.max(longest, seen - offsets[unit]);
  }
  const observed = cellOf.subarray(0, offsets[panel.units]);
  const rows = distinct.rows();
  const kindOfKey = new Map<number | boolean, number>();
  const kinds: number[] = [];
  const kindOf = new Int32Array(distinct.count).map((_, cell) => {
    const value = rows[(cell + 1) * stride - 1];
    const key = distribution.isQuadratic?.(value) ?? value;
    if (!kindOfKey.has(key)) kindOfKey.set(key, kinds.push(value) - 1);
    return kindOfKey.get(key)!;
  });
  return { count: distinct.count, rows, stride, offsets, cellOf: observed, longest, kindOf, kinds };
}

/** For each unit, the first that has the same cells. */
export function twinsOf({ offsets, cellOf }: Cells): Int32Array {
  const firsts = new Map<string, number>();
  return new Int32Array(offsets.length - 1).map((_, unit) => {
    const key = cellOf.subarray(offsets[unit], offsets[unit + 1]).join();
    if (!firsts.has(key)) firsts.set(key, unit);
    return firsts.get(key)!;
  });
}
