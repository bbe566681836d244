import fc from 'fast-check';
import { expect, it } from 'vitest';
import { gaussianPoints } from '../../src/simd/gaussian';
import { withoutSimd } from '../../src/simd/workspace';
import { Random } from '../../src/math/random';

const expectClose = (got, wanted) =>
  got.forEach((value, i) =>
    expect(Math.abs(value - wanted[i])).toBeLessThan(1e-7 * (1 + Math.abs(wanted[i]))),
  );

it('gives the normal density and the moments of a small case', () => {
  const cloud = gaussianPoints({ count: 3, dimension: 2, values: Float64Array.of(1, 2, 3, 6, 9, 9) }, 1);
  const densities = new Float64Array(3);
  cloud.logDensities(Float64Array.of(1, 2), Float64Array.of(2, 0, 1, 3), densities, 1);
  expect(densities[1]).toBeCloseTo(-Math.log(2 * Math.PI * 6) - 1, 12);
  const { sizes, means, scatters } = cloud.moments(Uint8Array.of(0, 0, 1));
  expect([...sizes, ...means, ...scatters]).toEqual([2, 2, 4, 2, 4, 4, 8]);
});

it('agrees with the plain path on any shape, far from the origin too', () => {
  const shape = [fc.nat(30), fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 5 }), fc.nat(1)];
  const property = fc.property(
    ...shape,
    fc.constantFrom(0, 1e6),
    (count, dimension, clusters, spare, origin) => {
      const random = Random.from(count, dimension);
      const normals = (length) => new Float64Array(length).map(() => origin + random.normal());
      const points = { count, dimension, values: normals(count * dimension) };
      const [means, imputed] = [normals(clusters * dimension), normals(count * dimension)];
      const factors = new Float64Array(clusters * dimension ** 2).map(() => 0.5 + random.uniform());
      const clusterOf = new Uint8Array(count).map(() => random.integer(clusters + 1));
      const rows = spare ? random.permutation(count) : undefined;
      const results = () => {
        const cloud = gaussianPoints(points, clusters);
        const densities = new Float64Array(count * (clusters + spare));
        cloud.logDensities(means, factors, densities, clusters + spare, rows);
        const moments = [
          cloud.moments(clusterOf),
          cloud.moments(clusterOf, imputed),
          cloud.moments(clusterOf),
        ];
        return [densities, ...moments.flatMap(Object.values)].flatMap((values) => [...values]);
      };
      expectClose(results(), withoutSimd(results));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});
