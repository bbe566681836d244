import { expect, it } from 'vitest';
import { LOOKS } from '../../../src/views/raw';
import { coverage } from '../../../src/views/raw/coverage';
import { longCsv, prepare } from '../../data/support';
import { canvasOf, layoutFaults } from '../../support/figures';

const FILES = {
  states: longCsv({ 1: ['a', '', 'b', 'a'], 2: ['', 'b', 'b'] }),
  series: longCsv({ 1: [1.5, '', 3, 4], 2: ['', 2, 7] }),
  profiles: 'id,anxiety_w1,mood_w1,anxiety_w2,mood_w2\n1,1.5,2,,4\n2,5,6.5,7,8',
};

it.each(Object.keys(FILES))('draws every picture of %s without a fault', async (kind) => {
  const { panel } = await prepare(FILES[kind]);
  const states = (panel.states ?? []).map((name, index) => ({ index, name, color: '#123456' }));
  for (const look of LOOKS[kind])
    for (const width of [320, 900]) {
      const canvas = canvasOf({ width, labels: { clusters: [], clusterSets: [[]], states } });
      expect(layoutFaults(look.figure(look.compute(panel), canvas)), look.id).toEqual([]);
    }
});

it('tells a gap from a late start and an early end', async () => {
  const { panel } = await prepare(FILES.states);
  expect(coverage((state) => state >= 0).compute(panel)).toMatchObject({
    seen: [1, 1, 2, 1],
    gaps: [0, 1, 0, 0],
  });
});
