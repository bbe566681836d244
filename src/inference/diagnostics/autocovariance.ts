import FFT from 'fft.js';
import { mean } from '../../math/estimate';

/** Beyond this lag, one Fourier transform costs less than going on lag by lag. */
const DIRECT_LAGS = 48;

function everyLag(centred: Float64Array[]): Float64Array {
  const length = centred[0].length;
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const fft = new FFT(size);
  const [padded, spectrum, power] = [size, 2 * size, 2 * size].map((n) => new Float64Array(n));
  for (const chain of centred) {
    padded.set(chain);
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    for (let k = 0; k < 2 * size; k += 2) power[k] += spectrum[k] ** 2 + spectrum[k + 1] ** 2;
  }
  fft.inverseTransform(spectrum, power);
  return new Float64Array(length).map((_, lag) => spectrum[2 * lag] / (length * centred.length));
}

/** In four running sums, so that an addition need not wait for the one before. */
function laggedProduct(chain: Float64Array, lag: number): number {
  let a = 0,
    b = 0,
    c = 0,
    d = 0;
  let t = lag;
  for (; t + 3 < chain.length; t += 4) {
    a += chain[t] * chain[t - lag];
    b += chain[t + 1] * chain[t + 1 - lag];
    c += chain[t + 2] * chain[t + 2 - lag];
    d += chain[t + 3] * chain[t + 3 - lag];
  }
  for (; t < chain.length; t++) a += chain[t] * chain[t - lag];
  return a + b + c + d;
}

/** The autocovariance at any lag, averaged over chains of one length. */
export function autocovariance(chains: Float64Array[]): (lag: number) => number {
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    const shifted = new Float64Array(chain.length);
    for (let t = 0; t < chain.length; t++) shifted[t] = chain[t] - centre;
    return shifted;
  });
  let all: Float64Array | undefined;
  return (lag) => {
    if (lag >= DIRECT_LAGS) return (all ??= everyLag(centred))[lag];
    return (
      centred.reduce((sum, chain) => sum + laggedProduct(chain, lag), 0) /
      (centred[0].length * centred.length)
    );
  };
}

/** Of one chain, from lag 0 up to `maxLag` or the chain's end. NaN for a constant. */
export function autocorrelations(chain: Float64Array, maxLag: number): Float64Array {
  const at = autocovariance([chain]);
  const spread = at(0);
  return new Float64Array(Math.min(maxLag + 1, chain.length)).map((_, lag) => at(lag) / spread);
}
