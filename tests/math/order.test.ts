import fc from 'fast-check';
import { expect, it } from 'vitest';
import { risingOrder } from '../../src/math/order';

it('orders any numbers: tied, tiny, huge and infinite', () => {
  const number = fc.oneof(fc.double({ noNaN: true }), fc.nat(3), fc.double({ min: -1, max: 1, noNaN: true }));
  const property = fc.property(fc.array(number, { maxLength: 60 }), (list) => {
    const values = Float64Array.from(list, (value) => value + 0);
    expect(Float64Array.from(risingOrder(values), (i) => values[i])).toEqual(values.toSorted());
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
