import { range } from 'd3-array';
import type { CurvePanel } from '../../../data/panel';
import { phrase, type Phrase } from '../../../text/phrase';
import { quote } from '../../../text/wording';
import { isCount, type OutcomeSpec } from '../outcomes';

/** A cluster keeps to one value where fewer than so many other values are expected among its members. */
const FEWEST_OTHERS = 1;

/** The values that an endlessly low or high curve would give. */
function endsOf({
  distribution,
  values,
  valueNames,
  floor,
  ceiling,
}: OutcomeSpec): { value: number; name: string }[] {
  if (values.length > 0)
    return [0, values.length - 1].map((at) => ({ value: values[at], name: valueNames[at] }));
  const ends = isCount(distribution) ? [0] : [floor, ceiling].filter(Number.isFinite);
  return ends.map((value) => ({ value, name: String(value) }));
}

/** Where a cluster's values all lie at one end of their scale, only the prior keeps its coefficients finite. */
export function separationCautions(
  panel: CurvePanel,
  specs: OutcomeSpec[],
  probabilities: Float32Array,
): Phrase[] {
  const { units, offsets, outcomes } = panel;
  const clusters = probabilities.length / units;
  return specs.flatMap((spec) =>
    endsOf(spec).flatMap(({ value, name }) => {
      const { values } = outcomes[spec.index];
      const members = new Float64Array(clusters);
      const others = new Float64Array(clusters);
      for (let unit = 0; unit < units; unit++) {
        const own = values.subarray(offsets[unit], offsets[unit + 1]);
        const differing = own.reduce(
          (count, seen) => count + Number(!Number.isNaN(seen) && seen !== value),
          0,
        );
        for (let k = 0; k < clusters; k++) {
          const probability = probabilities[unit * clusters + k];
          if (probability < 0.5) continue;
          members[k]++;
          others[k] += probability * differing;
        }
      }
      return range(clusters)
        .filter((k) => members[k] > 0 && others[k] < FEWEST_OTHERS)
        .map(
          (k) =>
            phrase`In ${{ clusters: [k + 1] }}, ${quote(spec.name)} is always ${name}. Its members and its curve are sound, but its coefficients rest on the prior: do not interpret them.`,
        );
    }),
  );
}
