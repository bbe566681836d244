import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { prepare, seriesOf } from './support';

const SETTINGS = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 100),
  endOnFailure: true,
};
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const two = (number) => String(number).padStart(2, '0');
const monthly = (spell) => (t) => spell(2019 + Math.floor((t + 9) / 12), (t + 9) % 12);

const clock = fc.constantFrom(
  (t) => String(t + 1),
  (t) => String(1998 + 2 * t),
  (t) => `${2015 + (t >> 2)}Q${(t % 4) + 1}`,
  monthly((year, month) => `${year}-${two(month + 1)}`),
  monthly((year, month) => `${MONTHS[month]} ${year}`),
  monthly((year, month) => `15/${two(month + 1)}/${year}`),
  monthly((year, month) => `${month + 1}/28/${year}`),
);

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  quotes: fc.boolean(),
  title: fc.constantFrom([], [['A survey']], [['A survey, second release'], []]),
  footnote: fc.constantFrom([], [[]], [[], ['Source: simulated']]),
  hasRowNames: fc.boolean(),
  gap: fc.constantFrom('', 'NA', '.', '#N/A'),
  encode: fc.constantFrom(
    (text) => text,
    (text) => `\ufeff${text}`,
    (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    (text) => Buffer.from(text, 'latin1'),
    (text) => gzipSync(text),
  ),
  turn: fc.nat(),
});

function write([header, ...rows], { title, footnote, hasRowNames, encode, ...options }) {
  const table = hasRowNames ? [['', ...header], ...rows.map((row, i) => [i + 1, ...row])] : [header, ...rows];
  return encode(Papa.unparse([...title, ...table, ...footnote], options));
}

const rotated = (items, turn) => items.map((_, i) => items[(items.length - 1 - i + turn) % items.length]);

/** Each writes units, given as `[id, values]` with null in a gap, as the rows of a file. */
const LAYOUTS = {
  long: (units, time, { gap, turn }) => [
    ['id', 'time', 'y'],
    ...rotated(
      units.flatMap(([id, values]) =>
        values.flatMap((value, t) => (value === null && t % 2 ? [] : [[id, time(t), value ?? gap]])),
      ),
      turn,
    ),
  ],
  wide(units, time, { gap, turn }) {
    const order = rotated([...units[0][1].keys()], turn);
    return [
      ['id', ...order.map((t) => `y_${time(t)}`)],
      ...units.map(([id, values]) => [id, ...order.map((t) => values[t] ?? gap)]),
    ];
  },
  strings: (units, _, { gap }) => [
    ['id', 'sequence'],
    ...units.map(([id, values]) => [id, values.map((value) => value ?? gap).join('-')]),
  ],
  spells(units, time, { turn }) {
    const spells = units.flatMap(([id, values]) =>
      values.flatMap((value, t) => {
        const next = values.findIndex((other, later) => later > t && other !== value);
        return value === null || value === values[t - 1]
          ? []
          : [[id, time(t), time((next < 0 ? values.length : next) - 1), value]];
      }),
    );
    return [['id', 'begin', 'end', 'y'], ...rotated(spells, turn)];
  },
};

/** The first unit is complete, and every unit begins with a transition. */
function panels(value, complete) {
  const series = fc.tuple(
    value,
    value,
    fc.array(fc.option(value, { freq: 4 }), { maxLength: complete.length - 3 }),
    value,
  );
  const ids = fc.constantFrom(
    (i) => String(i + 1),
    (i) => `${'0'.repeat(i)}7`,
    (i) => `Zoë, no. ${i}`,
  );
  return fc
    .tuple(fc.array(series, { minLength: 2, maxLength: 6 }), ids)
    .map(([others, id]) =>
      [complete, ...others.map((parts) => parts.flat())].map((values, i) => [id(i), values]),
    );
}

const STATES = [
  ['work', 'at school', 'chômage'],
  ['0', '1', '2'],
  ['E', 'U', 'say "N"'],
];

it('reads one panel of states back from every layout and dialect', async () => {
  const panel = fc.constantFrom(...STATES).chain((states) =>
    panels(
      fc.constantFrom(...states),
      [0, 1, 2, 2, 0, 1, 1, 0, 2, 1, 0].map((state) => states[state]),
    ),
  );
  await fc.assert(
    fc.asyncProperty(panel, clock, dialect, async (units, time, options) => {
      for (const [name, layout] of Object.entries(LAYOUTS))
        expect(seriesOf(await prepare(write(layout(units, time, options), options))), name).toEqual(
          Object.fromEntries(units),
        );
    }),
    SETTINGS,
  );
});

it('reads one panel of amounts back from every spelling of numbers', async () => {
  const amount = fc.integer({ min: -500_000, max: 900_000_000 }).map((cents) => cents / 100);
  const locale = fc.constantFrom('en-GB', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE');
  const panel = panels(amount, [1234.5, -0.25, 1000, 17.75, 2_000_000.01, 3, 45.5]);
  await fc.assert(
    fc.asyncProperty(panel, clock, dialect, locale, async (units, time, options, language) => {
      const spell = (value) =>
        value
          ?.toLocaleString(language)
          .replace('−', '-')
          .replaceAll('\u202f', '\u00a0')
          .replaceAll('’', "'") ?? null;
      const spelt = units.map(([id, values]) => [id, values.map(spell)]);
      for (const layout of [LAYOUTS.long, LAYOUTS.wide])
        expect(seriesOf(await prepare(write(layout(spelt, time, options), options)))).toEqual(
          Object.fromEntries(units),
        );
    }),
    SETTINGS,
  );
});
