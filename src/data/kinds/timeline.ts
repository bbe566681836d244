import { countedRange } from '../../text/wording';
import type { Timeline } from '../panel';
import { gather, type Values } from './gather';

// What the kinds that hold ragged series on one calendar share.

/** The offsets of some units, with `pick`, which cuts any array over all units' values down to theirs. */
export function selectRagged(
  offsets: Int32Array,
  units: Int32Array,
): { offsets: Int32Array; pick<V extends Values>(values: V): V } {
  const newOffsets = new Int32Array(units.length + 1);
  units.forEach((unit, i) => (newOffsets[i + 1] = newOffsets[i] + offsets[unit + 1] - offsets[unit]));
  const positions = new Int32Array(newOffsets[units.length]);
  units.forEach((unit, i) => {
    for (let at = newOffsets[i]; at < newOffsets[i + 1]; at++)
      positions[at] = offsets[unit] + at - newOffsets[i];
  });
  return { offsets: newOffsets, pick: (values) => gather(values, positions) };
}

export function selectSeries(
  { offsets, starts }: Timeline,
  units: Int32Array,
): ReturnType<typeof selectRagged> & Pick<Timeline, 'starts'> {
  return { ...selectRagged(offsets, units), starts: gather(starts, units) };
}

export function describeLengths({ starts, offsets }: Timeline, periodNoun: string): string {
  return countedRange(
    Array.from(starts, (_, unit) => offsets[unit + 1] - offsets[unit]),
    periodNoun,
  );
}

/** Periods that are only counted end with the longest new series, perhaps before those of the fit do. */
export function alignSeries<P extends Timeline>(panel: P, { periods }: P): P {
  const isShorter = panel.periods.every((period, t) => period === periods[t]);
  return isShorter ? { ...panel, periods } : panel;
}
