import type { Dataset } from '../data/dataset';
import type { Run } from '../inference/run';
import { kindOf } from '../data/kinds';
import { selectUnits } from '../data/select-units';

/** Tells whether two runs are on the same outcomes of the same units. Project files store it, so it must not change. */
export function outcomeDigest({ ids, panel }: Pick<Dataset, 'ids' | 'panel'>): string {
  // FNV-1a over 32-bit words, beside a second lane that rotates, for 64 bits in all.
  let first = 0x811c9dc5;
  let second = 0;
  const add = (word: number): void => {
    first = Math.imul(first ^ word, 0x01000193);
    second = Math.imul(((second << 13) | (second >>> 19)) ^ first, 0x9e3779b1);
  };
  // In single precision, since browsers differ in the last digit of a logarithm.
  const single = new Float32Array(1);
  const bits = new Int32Array(single.buffer);
  for (const values of kindOf(panel).outcomes(panel))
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

/** Whether two runs have the same outcomes for the units that both have. Without their data, both must have all. */
export function shareOutcomes(first: Run, second: Run): boolean {
  if (first.outcomeDigest === second.outcomeDigest) return true;
  const theirs = new Set(second.ids);
  const ids = first.ids.filter((id) => theirs.has(id));
  if (ids.length === 0 || !first.dataset || !second.dataset) return false;
  const [own, other] = [first.dataset, second.dataset].map((dataset) => {
    const unitOf = new Map(dataset.ids.map((id, unit) => [id, unit]));
    return outcomeDigest({
      ids,
      panel: selectUnits(
        dataset.panel,
        ids.map((id) => unitOf.get(id)!),
      ),
    });
  });
  return own === other;
}
