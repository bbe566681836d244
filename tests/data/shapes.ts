import { range, shuffler } from 'd3-array';
import { Random } from '../../src/math/random';

export type Row = (string | number)[];

/** A simulated panel, and the random choices with which a file of it is written. */
export interface Known {
  ids: string[];
  series: (string | number)[][];
  pick<T>(...options: T[]): T;
  shuffled<T>(items: T[]): T[];
}

export interface Shape {
  periods: number;
  holds?: 'words' | 'codes' | 'amounts';
  write(known: Known): Row[];
  /** The file does not settle the reading, so a note or a refusal that names this will do. */
  orNames?: string;
}

export function simulate(seed: number, { periods, holds = 'words' }: Shape): Known {
  const stream = Random.from(seed);
  const random = () => stream.uniform();
  const below = (size: number) => stream.integer(size);
  const pick = (...options) => options[below(options.length)];
  const states = holds === 'codes' ? [1, 2, 3, 4] : ['work', 'school', 'home'];
  const spellId = pick(
    (unit) => String(101 + unit),
    (unit) => `P${String(unit + 1).padStart(3, '0')}`,
    (unit) => `${200 + unit}${unit % 11 === 5 ? 'a' : ''}`,
  );
  const ids = range(30 + below(20)).map(spellId);
  const series = ids.map(() => {
    let state = below(states.length);
    let amount = 200 + below(300);
    return range(periods).map(() => {
      if (random() < 0.45) state = below(states.length);
      amount += below(61) - 30;
      return holds === 'amounts' ? amount / 10 : states[state];
    });
  });
  return { ids, series, pick, shuffled: (items) => shuffler(random)([...items]) };
}

const two = (number: number) => String(number).padStart(2, '0');
const idName = ({ pick }: Known) => pick('id', 'ID', 'record_id', 'subject', 'USUBJID', 'pidp', 'who');
const alphabetical = (texts: string[]) => range(texts.length).sort((a, b) => (texts[a] < texts[b] ? -1 : 1));

/** Rows by unit, by time, or with each unit's times in the order of the alphabet or of chance. */
function long(times: string[], { inAnyOrder = true, ...rest } = {}): Shape {
  const write = (known: Known) => {
    const { ids, series, pick, shuffled } = known;
    const inOrder = () => range(times.length);
    const order = inAnyOrder
      ? pick(
          inOrder,
          () => alphabetical(times),
          () => shuffled(inOrder()),
        )
      : inOrder;
    const rows = ids.flatMap((id, unit) =>
      order().map((t, at) => ({ at, cells: [id, times[t], series[unit][t]] })),
    );
    if (pick(false, false, true)) rows.sort((a, b) => a.at - b.at);
    const header = [idName(known), pick('visit', 'VISCODE', 'event_name', 'time', 'when'), 'result'];
    return [header, ...rows.map(({ cells }) => cells)];
  };
  return { periods: times.length, write, ...rest };
}

function wide(names: string[], { inAnyOrder = true, ...rest } = {}): Shape {
  const write = (known: Known) => {
    const { ids, series, pick } = known;
    const order = inAnyOrder && pick(false, true) ? alphabetical(names) : range(names.length);
    const sex = pick([], ['sex']);
    return [
      [idName(known), ...sex, ...order.map((t) => names[t])],
      ...ids.map((id, unit) => [id, ...sex.map(() => 'fm'[unit % 2]), ...order.map((t) => series[unit][t])]),
    ];
  };
  return { periods: names.length, write, ...rest };
}

interface Spell {
  state: string | number;
  from: number;
  to: number;
  number: number;
  isLast: boolean;
}

function spellsOf(values: Row): Spell[] {
  const starts = range(values.length).filter((t) => values[t] !== values[t - 1]);
  return starts.map((from, at) => ({
    state: values[from],
    from,
    to: (starts[at + 1] ?? values.length) - 1,
    number: at + 1,
    isLast: at === starts.length - 1,
  }));
}

function spells(header: string, cellsOf: (spell: Spell) => Row, rest = {}): Shape {
  const write = (known: Known) => [
    [idName(known), ...header.split(' ')],
    ...known.ids.flatMap((id, unit) => spellsOf(known.series[unit]).map((spell) => [id, ...cellsOf(spell)])),
  ];
  return { periods: 18, write, ...rest };
}

function strings(print: (values: Row) => string): Shape {
  const write = (known: Known) => [
    [idName(known), known.pick('path', 'x')],
    ...known.ids.map((id, unit) => [id, print(known.series[unit])]),
  ];
  return { periods: 7, write };
}

const words = (text: string) => text.split('|');
const yearOf = (t: number) => 2018 + Math.floor((t + 3) / 12);
const monthOf = (t: number) => ((t + 3) % 12) + 1;
const month = (t: number) => `${yearOf(t)}-${two(monthOf(t))}`;
const monthEnd = (t: number) => new Date(Date.UTC(yearOf(t), monthOf(t), 0)).toISOString().slice(0, 10);
const weeks = (year: number, last: number, spell: (year: number, week: number) => string) => [
  ...range(48, last + 1).map((week) => spell(year, week)),
  ...range(1, 12).map((week) => spell(year + 1, week)),
];
const halfHours = (spell: (hour: string, minute: string) => string) =>
  range(48).map((t) => spell(two((4 + (t >> 1)) % 24), t % 2 ? '30' : '00'));
const inFileOrder = { inAnyOrder: false };
const amounts = { holds: 'amounts' as const };
const codes = { holds: 'codes' as const };
const quoted = (values: Row, mark: string) => values.map((value) => mark + value + mark);
const runs = (values: Row, spell: (state, periods: number) => string) =>
  spellsOf(values).map(({ state, from, to }) => spell(state, to - from + 1));
const openEnded = (code: string, from: (t: number) => string, to = from) =>
  spells('state start end', (spell) => [spell.state, from(spell.from), spell.isLast ? code : to(spell.to)]);
const years = range(2010, 2016);

export const SHAPES: Record<string, Shape> = {
  'visits as codes': long(words('sc|bl|m06|m12|m24|m120')),
  'visits in words': long(words('Screening|Baseline|Week 2|Week 12|Month 6|Year 1'), amounts),
  'visits as events': long(words('baseline_arm_1|3_month_arm_1|6_month_arm_1|12_month_arm_1'), codes),
  'visits around an event': long(words('Day -14|Day -7|Day 1|Day 8|Day 15')),
  'visits in cycles': long(words('C1D1|C1D8|C1D15|C2D1|C2D8|C10D1')),
  'grades from K': long(words('K|1|2|3'), inFileOrder),
  'visits as phases': long(words('pre|mid|post|follow-up')),
  'visits as numbers and a word': long(words('baseline|1|2|3|10')),
  'visits with a close': long(words('Baseline|Week 4|Week 12|End of treatment|Follow-up 1|Follow-up 2')),
  'visits that only the rows order': long(words('spring|summer|autumn|winter'), inFileOrder),
  'months without a year': long(words('Sep|Oct|Nov|Dec|Jan|Feb'), inFileOrder),
  'a diary in rows': long(
    halfHours((hour, minute) => `${hour}:${minute}`),
    inFileOrder,
  ),
  'weeks packed with years': long(weeks(2018, 52, (year, week) => `${year}${two(week)}`)),
  'weeks of a year that has 53': long(weeks(2020, 53, (year, week) => `${year}-${two(week)}`)),
  'weeks of years that always have 52': long(weeks(2020, 52, (year, week) => `${year}w${week}`)),
  'weeks stored as decimals': long(weeks(1997, 52, (year, week) => String(Number(`${year}.${two(week)}`)))),
  'months packed with short years': long(words('9910|9911|9912|0001|0002|0003')),

  'a baseline column': wide(words('bmi_bl|bmi_3m|bmi_6m|bmi_12m'), amounts),
  'a baseline before weeks': wide(words('Baseline|Week 1|Week 2|Week 10')),
  'a baseline in front of its name': wide(words('pre_mood|w1_mood|w2_mood|w3_mood|post_mood'), codes),
  'a baseline in camel case': wide(words('painBaseline|painDay1|painDay7|painDay28'), amounts),
  'a last column': wide(words('job1|job2|job3|joblast')),
  'a last column after a mark': wide(words('y_1|y_2|y_3|y_4|y_end'), amounts),
  'a first column without a number': wide(words('job|job_2|job_3|job_4')),
  'a first column of another name': wide(words('origin|job1|job2|job3|job4'), {
    ...inFileOrder,
    orNames: 'origin',
  }),
  'a first column with another ending': wide(words('inc_k|inc_1|inc_2|inc_3|inc_4|inc_5'), {
    ...amounts,
    orNames: 'inc_k',
  }),
  'a name that is only repeated': wide(words('job|job|job|job'), inFileOrder),
  'a first amount of another name': wide(words('then|y1|y2|y3|y4|y5'), {
    ...inFileOrder,
    ...amounts,
    orNames: '"then"',
  }),
  'wave letters at the end': wide(words('status_a|status_b|status_c|status_d'), codes),
  'weeks before their years': wide(
    weeks(2018, 52, (year, week) => `wk${week}_${year}`),
    codes,
  ),
  'hours of the night': wide(words('9pm|10pm|11pm|12am|1am|2am'), { ...inFileOrder, ...codes }),
  'months beside a column that is no month': wide(words('start|Jul.93|Aug.93|Sep.93|Oct.93'), {
    ...inFileOrder,
    orNames: '"start" looks like',
  }),
  'mixed units': wide(words('s_d3|s_w2|s_w6|s_m3|s_m18|s_y2')),
  'mixed units in words': wide(words('6 hours|2 days|1 week|3 months|1 year'), amounts),
  'minus and plus': wide(words('e_m3|e_m2|e_m1|e_p0|e_p1|e_p2|e_p3')),
  'minus signs': wide(words('t-3|t-2|t-1|t0|t+1|t+2')),
  'only before an event': wide(words('job_t-3|job_t-2|job_t-1|job_t0')),
  'lags and leads': wide(words('y_lag3|y_lag2|y_lag1|y_0|y_lead1|y_lead2'), amounts),
  'before and after, counted down': wide(words('s_pre3|s_pre2|s_pre1|s_post1|s_post2|s_post3'), inFileOrder),
  'before and after, counted up': wide(words('s_pre1|s_pre2|s_pre3|s_post1|s_post2|s_post3'), {
    ...inFileOrder,
    orNames: 's_pre1',
  }),
  'wave letters': wide(
    [...'abcdef'].map((letter) => `${letter}_health`),
    codes,
  ),
  'wave letters without a mark': wide(
    [...'defgh'].map((letter) => `${letter}jbstat`),
    codes,
  ),
  'weeks within years': wide(
    weeks(2018, 52, (year, week) => `s_${year}_${week}`),
    codes,
  ),
  'weeks within years, inside a name': wide(weeks(1997, 53, (year, week) => `EMP_${year}.${two(week)}_X`)),
  'weeks within short years': wide(
    weeks(18, 52, (year, week) => `y_${year}${two(week)}`),
    codes,
  ),
  'months within short years': wide(range(14).map((t) => `act${yearOf(t) % 100}${two(monthOf(t))}`)),
  'months within counted years': wide(
    range(24).map((t) => `s_y${1 + Math.floor(t / 12)}m${(t % 12) + 1}`),
    codes,
  ),
  'quarters within years': wide(words('s_2018_3|s_2018_4|s_2019_1|s_2019_2|s_2019_3')),
  'a diary over midnight': wide(
    halfHours((hour, minute) => `act${hour}${minute}`),
    { ...inFileOrder, ...codes },
  ),
  'a diary with colons': wide(
    halfHours((hour, minute) => `${hour}:${minute}`),
    { ...inFileOrder, ...codes },
  ),
  'hours over midnight': wide(
    range(24).map((t) => `h${(t + 6) % 24}`),
    inFileOrder,
  ),

  'spells open at 999': openEnded('999', (t) => String(t + 1)),
  'spells open at -1': openEnded('-1', (t) => String(t + 1)),
  'spells open at the year 9999': openEnded('9999', (t) => String(1990 + t)),
  'spells open in a word': openEnded('ongoing', month),
  'spells open in a packed month': openEnded('999912', (t) => month(t).replace('-', '')),
  'spells open at a far date': openEnded('2099-12-31', (t) => `${month(t)}-01`, monthEnd),
  'spells open at a date of their own': {
    ...openEnded('2060-12-31', (t) => `${month(t)}-01`, monthEnd),
    orNames: '2060',
  },
  'spells by durations': spells(
    'spell state length',
    ({ number, state, from, to }) => [number, state, to - from + 1],
    codes,
  ),
  'spells by durations alone': spells('activity months', ({ state, from, to }) => [state, to - from + 1]),
  'spells by beginnings and durations': spells('state start dur', ({ state, from, to }) => [
    state,
    month(from),
    to - from + 1,
  ]),
  'spells by dates and months': spells('state start_date duration_months', ({ state, from, to }) => [
    state,
    `${month(from)}-01`,
    to - from + 1,
  ]),
  'spells by years and months': spells(
    'begy begm endy endm type',
    ({ state, from, to }) => [yearOf(from), monthOf(from), yearOf(to), monthOf(to), state],
    codes,
  ),
  'spells by years and months, open': spells(
    'StartMonth StartYear EndMonth EndYear state',
    ({ state, from, to, isLast }) => [
      monthOf(from),
      yearOf(from),
      ...(isLast ? [99, 9999] : [monthOf(to), yearOf(to)]),
      state,
    ],
  ),
  'spells with a counter and a length': spells(
    'n kind begin end dur',
    ({ number, state, from, to }) => [number, state, from, to, to - from + 1],
    codes,
  ),
  'spells that share a month': spells('state from to', ({ state, from, to, number, isLast }) => [
    state,
    month(from),
    month(to + Number(!isLast && number % 2 === 0)),
  ]),

  'a list from R': strings((values) => `c(${quoted(values, '"').join(', ')})`),
  'a list from Python': strings((values) => `[${quoted(values, "'").join(', ')}]`),
  'a tuple from Python': strings((values) => `(${quoted(values, "'").join(', ')})`),
  'an array from NumPy': strings((values) => `[${quoted(values, "'").join(' ')}]`),
  'an array from SQL': strings((values) => `{${values.join()}}`),
  'states over durations': strings((values) =>
    runs(values, (state, periods) => `${state}/${periods}`).join('-'),
  ),
  'states with durations in brackets': strings((values) =>
    runs(values, (state, periods) => `${state}(${periods})`).join(' '),
  ),

  'an id in two columns': {
    periods: 6,
    write: ({ series, pick }) => [
      [...pick(['hhid', 'pno'], ['site', 'patient'], ['farm', 'cow']), 'year', 'state'],
      ...series.flatMap((values, unit) =>
        values.map((value, t) => [1 + (unit >> 2), 1 + (unit % 4), years[t], value]),
      ),
    ],
  },
  'an id in three columns': {
    periods: 6,
    write: ({ series }) => [
      words('school|class|pupil|wave|state'),
      ...series.flatMap((values, unit) =>
        values.map((value, t) => [unit >> 3, (unit >> 2) % 2, unit % 4, t, value]),
      ),
    ],
  },
  'an id in two columns, spells': {
    periods: 18,
    write: ({ series }) => [
      words('hhid|pno|state|begin|end'),
      ...series.flatMap((values, unit) =>
        spellsOf(values).map(({ state, from, to }) => [unit >> 2, unit % 4, state, from, to]),
      ),
    ],
  },
  'an id in two columns, wide': {
    periods: 6,
    write: ({ series }) => [
      ['hhid', 'pno', ...years],
      ...series.map((values, unit) => [1 + (unit >> 1), 1 + (unit % 2), ...values]),
    ],
  },
  'a column for each unit': {
    periods: 18,
    ...amounts,
    write({ ids, series, pick }) {
      const [name, time] = pick(['Date', monthEnd], ['', month], ['year', (t) => 1990 + t]);
      const label = pick(
        (id) => `shop${id}`,
        (_, unit) => `Land ${String.fromCharCode(65 + (unit % 26), 65 + (unit >> 3))}`,
      );
      return [
        [name, ...ids.map(label)],
        ...range(18).map((t) => [time(t), ...series.map((values) => values[t])]),
      ];
    },
  },
  'a column of times for each of values': {
    periods: 6,
    ...amounts,
    write: ({ ids, series }) => [
      ['id', ...range(1, 7).flatMap((t) => [`age${t}`, `score${t}`])],
      ...ids.map((id, unit) => [
        id,
        ...series[unit].flatMap((value, t) => [(60 + unit * 0.37 + 2.1 * t).toFixed(2), value]),
      ]),
    ],
  },
  'indicators stacked, wide': {
    periods: 6,
    ...amounts,
    write: ({ ids, series, pick }) => [
      ['Country', pick('Indicator Name', 'what'), ...years],
      ...ids.flatMap((id, unit) => [
        [id, 'Rate', ...series[unit]],
        [id, 'Output', ...series[unit].map((value) => 900 * Number(value))],
      ]),
    ],
  },
  'indicators stacked, long': {
    periods: 6,
    ...amounts,
    write: ({ ids, series, pick }) => [
      ['country', 'year', pick('variable', 'what'), 'value'],
      ...['rate', 'output', 'people'].flatMap((indicator, k) =>
        ids.flatMap((id, unit) =>
          series[unit].map((value, t) => [id, years[t], indicator, Number(value) * 100 ** k]),
        ),
      ),
    ],
  },
  'a row of captions': {
    periods: 4,
    write: ({ ids, series }) => [
      words('id|q_1|q_2|q_3|q_4'),
      ['Respondent', ...range(1, 5).map((t) => `What did you do in wave ${t}?`)],
      ...ids.map((id, unit) => [id, ...series[unit]]),
    ],
  },
  'numbers with flags': {
    periods: 6,
    ...amounts,
    write: ({ ids, series, pick }) => [
      ['geo', ...years],
      ...ids.map((id, unit) => [
        id,
        ...series[unit].map((value, t) => value + (t === 5 ? ' p' : pick('', '', '', ' be', '*', ' (e)'))),
      ]),
    ],
  },
};
