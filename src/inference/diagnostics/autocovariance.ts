import FFT from 'fft.js';
import { mean } from '../../math/estimate';

/** Beyond this lag, one Fourier transform costs less than going on lag by lag. */
const DIRECT_LAGS = 160;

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

/** Adds the products at four lags from `lag` on: each value is read once, and no addition waits for another. */
function addFourLags(chain: Float64Array, lag: number, into: Float64Array): void {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let a = 0;
  let b = 0;
  let c = 0;
  for (let t = lag; t < chain.length; t++) {
    const value = chain[t];
    const lagged = chain[t - lag];
    first += value * lagged;
    second += value * a;
    third += value * b;
    fourth += value * c;
    c = b;
    b = a;
    a = lagged;
  }
  [first, second, third, fourth].forEach((sum, i) => (into[lag + i] += sum));
}

/** The autocovariance at any lag, averaged over chains of one length. */
export function autocovariance(chains: Float64Array[]): (lag: number) => number {
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    const shifted = new Float64Array(chain.length);
    for (let t = 0; t < chain.length; t++) shifted[t] = chain[t] - centre;
    return shifted;
  });
  const sums = new Float64Array(DIRECT_LAGS);
  let known = 0;
  let all: Float64Array | undefined;
  return (lag) => {
    if (lag >= DIRECT_LAGS) return (all ??= everyLag(centred))[lag];
    for (; known <= lag; known += 4) for (const chain of centred) addFourLags(chain, known, sums);
    return sums[lag] / (centred[0].length * centred.length);
  };
}

/** Of one chain, from lag 0 up to `maxLag` or the chain's end. NaN for a constant. */
export function autocorrelations(chain: Float64Array, maxLag: number): Float64Array {
  const at = autocovariance([chain]);
  const spread = at(0);
  return new Float64Array(Math.min(maxLag + 1, chain.length)).map((_, lag) => at(lag) / spread);
}
