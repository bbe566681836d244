import { range } from 'd3-array';
import { Random } from '../../../src/math/random';

/** A simulated file in long layout. `next` gives a unit's value from the time and its last one. */
export function longFile(next, { units = 60, periods = 20, timeOf = (t) => t + 1 } = {}) {
  const random = Random.from(3);
  const rows = range(units).flatMap((unit) => {
    let last;
    return range(periods).map((t) => {
      last = next({ unit, t, last, random });
      return `u${unit},${timeOf(t, random)},${last}`;
    });
  });
  return ['id,time,y', ...rows].join('\n');
}

export const COLUMNS = { id: 'id', time: 'time', outcome: ['y'] };

/** Stays with the chance that `stayOf` gives a unit, and otherwise goes to any of the states. */
export const chain =
  (states, stayOf) =>
  ({ unit, last, random }) =>
    last !== undefined && random.uniform() < stayOf(unit) ? last : states[random.integer(states.length)];
