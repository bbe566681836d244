import { logGamma } from '../../../../math/special';

/** The log gamma function at the whole numbers that parameters and counts mostly are. */
export const LOG_GAMMAS = new Float64Array(4096).map((_, n) => logGamma(n));

export function quickLogGamma(value: number): number {
  const whole = value | 0;
  return whole === value && whole < LOG_GAMMAS.length ? LOG_GAMMAS[whole] : logGamma(value);
}
