import type { Dataset } from '../data/dataset';

/** Tells whether two runs are on the same outcomes of the same units. Project files store it, so it must not change. */
export function outcomeDigest({ ids, panel }: Pick<Dataset, 'ids' | 'panel'>): string {
  // FNV-1a over 32-bit words, beside a second lane that rotates, for 64 bits in all.
  let [first, second] = [0x811c9dc5, 0];
  const add = (word: number): void => {
    first = Math.imul(first ^ word, 0x01000193);
    second = Math.imul(((second << 13) | (second >>> 19)) ^ first, 0x9e3779b1);
  };
  // In single precision, since browsers differ in the last digit of a logarithm.
  const single = new Float32Array(1);
  const bits = new Int32Array(single.buffer);
  const arrays =
    panel.kind === 'profiles' ? panel.waves.map(({ values }) => values) : [panel.offsets, panel.values];
  for (const values of arrays)
    for (let at = 0; at < values.length; at++) {
      single[0] = values[at];
      add(Number.isNaN(values[at]) ? -1 : bits[0]);
    }
  for (const id of ids) {
    for (let at = 0; at < id.length; at++) add(id.charCodeAt(at));
    add(-1);
  }
  return [first, second].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}
