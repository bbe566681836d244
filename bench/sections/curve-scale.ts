import { CURVE_SCALE_CASES } from '../cases';
import { median, sweepTimer } from '../measure';
import { figure, type Section } from '../report';
import { listOf } from '../simulate';

export const curveScale: Section = {
  name: 'curve-scale',
  columns: ['case', 'ms a sweep', 'ns a unit'],
  cases: CURVE_SCALE_CASES,
  async rowsOf(item, bench) {
    const warm = await bench.warm(item);
    const sweep = median(listOf(3, sweepTimer(warm)));
    return [[item.name, figure(sweep), figure((1e6 * sweep) / warm.problem.panel.units)]];
  },
};
