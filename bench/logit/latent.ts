// Two ways to make a binary logit normal given a latent value for each unit.
import type { Random } from '../../src/math/random';
import { listOf } from '../simulate';

/** Draws what a unit adds to the precision of its linear predictor, and to the precision times the mean. */
export type Latent = (
  predictor: number,
  chosen: boolean,
  random: Random,
) => [precision: number, pull: number];

const JOIN = 0.64;

function seriesTerm(n: number, x: number): number {
  const half = n + 0.5;
  const decay =
    x > JOIN
      ? Math.exp((-((half * Math.PI) ** 2) * x) / 2)
      : (2 / Math.PI / x) ** 1.5 * Math.exp((-2 * half * half) / x);
  return Math.PI * half * decay;
}

/**
 * Devroye's alternating series for PG(1, 2z) (Polson, Scott & Windle 2013). The left piece of its envelope is a
 * whole inverse Gaussian, whose draws beyond the join are rejected, so no normal distribution function is needed.
 */
function drawPolyaGamma(z: number, random: Random): number {
  const rate = Math.PI ** 2 / 8 + (z * z) / 2;
  const right = (Math.PI / 2 / rate) * Math.exp(-rate * JOIN);
  const rightShare = right / (right + 2 * Math.exp(-z));
  for (;;) {
    let x = JOIN - Math.log(random.uniform()) / rate;
    if (random.uniform() > rightShare) {
      const square = random.normal() ** 2;
      x = 1 / (z + square / 2 + Math.sqrt(square * (z + square / 4)));
      if (random.uniform() * (1 + x * z) > 1) x = 1 / (z * z * x);
      if (x > JOIN) continue;
    }
    let bound = seriesTerm(0, x);
    const level = random.uniform() * bound;
    for (let n = 1; ; n += 2) {
      if (level <= (bound -= seriesTerm(n, x))) return x / 4;
      if (level > (bound += seriesTerm(n + 1, x))) break;
    }
  }
}

export const polyaGamma: Latent = (predictor, chosen, random) => [
  drawPolyaGamma(Math.abs(predictor) / 2, random),
  chosen ? 0.5 : -0.5,
];

/** Six normals whose mixture is nearly logistic, fitted by EM on a grid of its quantiles. */
function logisticMixture(): { weight: number; variance: number }[] {
  const errors = listOf(2000, (i) => Math.log((i + 0.5) / (1999.5 - i)));
  let parts = listOf(6, (r) => ({ weight: 1 / 6, variance: 0.7 * 1.85 ** r }));
  for (let round = 0; round < 50; round++) {
    const densities = errors.map((error) =>
      parts.map(
        ({ weight, variance }) => (weight * Math.exp(-(error ** 2) / 2 / variance)) / Math.sqrt(variance),
      ),
    );
    parts = parts.map((_, r) => {
      const shares = densities.map((row) => row[r] / row.reduce((a, b) => a + b));
      const total = shares.reduce((a, b) => a + b);
      return {
        weight: total / errors.length,
        variance: shares.reduce((sum, share, i) => sum + share * errors[i] ** 2, 0) / total,
      };
    });
  }
  return parts;
}

/** Auxiliary mixture sampling (Pamminger & Tüchler 2011, appendix C). */
export function auxiliaryMixture(): Latent {
  const parts = logisticMixture();
  const heights = parts.map(({ weight, variance }) => weight / Math.sqrt(variance));
  const densities = new Float64Array(parts.length);
  return (predictor, chosen, random) => {
    const odds = Math.exp(predictor);
    const u = random.uniform();
    const utility = Math.log((odds * u + (chosen ? 1 : 0)) / (1 - u + (chosen ? 0 : odds)));
    for (let r = 0; r < parts.length; r++)
      densities[r] = heights[r] * Math.exp(-((utility - predictor) ** 2) / 2 / parts[r].variance);
    const { variance } = parts[random.categorical(densities)];
    return [1 / variance, utility / variance];
  };
}
