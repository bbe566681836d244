import { Random } from '../../../src/math/random';

const quoted = (cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(',');

/**
 * Stayers and movers, told apart with ease. The log odds of being a mover are 0.08 × (age − 40), less 1 in the
 * south; every tenth unit lacks `income`.
 */
export function stayersAndMovers(units, states = ['a', 'b', 'c'], periods = 20) {
  const random = Random.from(7);
  const times = Array.from({ length: periods }, (_, t) => `t${t + 1}`);
  const rows = Array.from({ length: units }, (_, unit) => {
    const [age, region] = [20 + random.integer(41), ['east', 'north', 'south'][random.integer(3)]];
    const moves = random.uniform() < 1 / (1 + Math.exp(-0.08 * (age - 40) + (region === 'south' ? 1 : 0)));
    let state = random.integer(states.length);
    const series = times.map(
      () => states[random.uniform() < (moves ? 0.95 : 0.1) ? (state = random.integer(states.length)) : state],
    );
    const income = unit % 10 === 0 ? '' : 1000 * (10 + random.integer(50));
    return [`u${unit}`, age, region, income, 1 + (unit % 3), moves ? 'mover' : 'stayer', ...series];
  });
  const csv = [['id', 'age', 'region', 'income', 'weight', 'kind', ...times], ...rows].map(quoted).join('\n');
  return { csv, rows, columns: { id: 'id', sequence: times } };
}
