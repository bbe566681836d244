import { describe, expect, it } from 'vitest';
import { describeDataset } from '../../src/data/describe';
import { proposeColumns } from '../../src/data/guess';
import { summariseData } from '../../src/data/summary';
import { fixed, longCsv, notesOf, prepare, refusal, seriesOf, tableOf } from './support';

const AB = { 1: [...'aabb'], 2: [...'baaa'] };
const lines = (...rows) => rows.join('\n');
const WORKERS = lines(
  'nr,year,school,exper,union,wage',
  ...[13, 17, 18].flatMap((nr, i) =>
    [0, 1, 2, 3, 4, 5].map((t) =>
      [nr, 1980 + t, 10 + i, i + t, (i + t) % 3 ? 'no' : 'yes', 1.5 + i + t / 8].join(),
    ),
  ),
);

describe('guesses', () => {
  it.each([
    [
      'long, with the columns in another order',
      lines(
        'status,wave,person',
        ...Object.entries(AB).flatMap(([id, values]) => values.map((value, t) => `${value},${t},${id}`)),
      ),
    ],
    ['long, with names that say nothing', longCsv(AB, undefined, 'kenn,runde,lage')],
    ['long, without a header', longCsv(AB).split('\n').slice(1).join('\n')],
    [
      'long, without a time',
      lines(
        'id,status',
        ...Object.entries(AB).flatMap(([id, values]) => values.map((value) => `${id},${value}`)),
      ),
    ],
    ['wide, sorted as text', 'id,t10,t11,t8,t9\n1,b,b,a,a\n2,a,a,b,a'],
    [
      'wide, among other columns',
      ',id,kid1,kid2,emp_1998,emp_2000,emp_2002,emp_2004,weight\n5,1,3,4,a,a,b,b,1.5\n6,2,1,,b,a,a,a,0.5',
    ],
    [
      'wide, beside a start and an end',
      'id,region,start,end,t1,t2,t3,t4\n1,n,1990,1995,a,a,b,b\n2,n,1991,1999,b,a,a,a',
    ],
    ['wide, latest first', 'id,Feb 2020,Jan 2020,Dec 2019,Nov 2019\n1,b,b,a,a\n2,a,a,a,b'],
    ['wide, over the turn of the century', 'id,s00,s01,s98,s99\n1,b,b,a,a\n2,a,a,b,a'],
    ['wide, by months alone', 'id,Nov,Dec,Jan,Feb\n1,a,a,b,b\n2,b,a,a,a'],
    ['wide, by words alone', 'id,spring,summer,autumn,winter\n1,a,a,b,b\n2,b,a,a,a'],
    ['wide, without header or id', 'a,a,b,b\nb,a,a,a'],
    ['wide, without a header', '1,a,a,b,b\n2,b,a,a,a'],
    ['strings with dashes', 'id,x\n1,a-a-b-b\n2,b-a-a-a'],
    ['strings with arrows', 'id,x\n1,a > a > b > b\n2,b > a > a > a'],
    ['strings with commas', 'id,x\n1,"a,a,b,b"\n2,"b,a,a,a"'],
    ['strings of letters', 'id,sequence\n1,aabb\n2,baaa'],
    ['strings with blanks, alone', 'sequence\na a b b\nb a a a'],
    ['strings of runs', 'id,x\n1,"(a,2)-(b,2)"\n2,"(b,1)-(a,3)"'],
    ['spells', 'id,from,to,state\n1,3,4,b\n1,1,2,a\n2,1,1,b\n2,2,4,a'],
    ['spells with names that say nothing', 'who,p,q,what\n1,1,2,a\n1,3,4,b\n2,1,1,b\n2,2,4,a'],
    [
      'long, with a start and an end on every row',
      longCsv(
        { 1: AB[1].map((state) => `${state},1,4`), 2: AB[2].map((state) => `${state},0,5`) },
        undefined,
        'id,t,state,start,end',
      ),
    ],
    ['spells that end where the next begins', 'id,start,end,state\n1,0,2,a\n1,2,4,b\n2,0,1,b\n2,1,4,a'],
    [
      'spells of dates',
      'id,start_date,end_date,state\n1,2020-01-01,2020-02-29,a\n1,2020-03-01,2020-04-30,b\n2,2020-01-01,2020-01-31,b\n2,2020-02-01,,a',
    ],
  ])('%s', async (_, content) => {
    const dataset = await prepare(content);
    expect(seriesOf(dataset)).toEqual(AB);
    expect(dataset.analysis.model).toBe('markov');
    const again = await prepare(content, dataset.analysis);
    expect([again.analysis, again.panel]).toEqual([dataset.analysis, dataset.panel]);
  });

  it('cuts strings at the mark between the states, not at one inside them', async () => {
    const content =
      'id,sequence\n1,part-time full-time part-time part-time\n2,full-time full-time part-time full-time';
    expect((await prepare(content)).panel.states).toEqual(['full-time', 'part-time']);
  });

  it('passes over constants and clocks for the outcome, and offers the other candidates', async () => {
    const dataset = await prepare(WORKERS);
    expect(dataset.analysis.columns).toEqual({ id: 'nr', time: 'year', outcome: ['union'] });
    expect(dataset.notes[0].fixes.map(({ label }) => label)).toEqual(['Cluster wage']);
    expect(describeDataset(dataset)).toBe('3 units, 6 years, 2 states');
  });

  it('follows a weight that is all that changes', async () => {
    const content = 'weight,Time,Chick,Diet\n42.5,0,1,a\n51,2,1,a\n40,0,2,b\n49,2,2,b';
    expect((await prepare(content)).analysis.columns).toEqual({
      id: 'Chick',
      time: 'Time',
      outcome: ['weight'],
    });
  });

  it('finds unsorted ids before states in a file without a header', async () => {
    const rows = Array.from({ length: 40 }, (_, i) => [(i * 7919) % 1009, i % 2, i % 3, i % 4].join());
    expect((await prepare(rows.join('\n'))).analysis.columns).toEqual({
      id: 'V1',
      sequence: ['V2', 'V3', 'V4'],
    });
  });

  it('lets a hint guide the rest', async () => {
    const expected = { model: 'regression', columns: { id: 'nr', time: 'year', outcome: ['wage'] } };
    expect((await prepare(WORKERS, { model: 'regression' })).analysis).toEqual(expected);
    expect((await prepare(WORKERS, { columns: { outcome: ['WAGE'] } })).analysis).toEqual(expected);
  });

  it('lets a hint overrule the layout', async () => {
    const content = 'k,when,x1,x2,x3\n1,5,a,b,a\n1,6,b,b,a';
    expect(seriesOf(await prepare(content, { columns: { time: 'when', outcome: ['x1'] } }))).toEqual({
      1: ['a', 'b'],
    });
  });

  it('takes numbered amounts for variables, and dated ones for a series', async () => {
    const rows = '\n1.5,2.5,3.5\n4.5,5.25,6';
    expect((await prepare(`x1,x2,x3${rows}`)).analysis).toEqual({
      model: 'gaussian',
      columns: { outcome: ['x1', 'x2', 'x3'] },
    });
    expect((await prepare(`gdp2001,gdp2002,gdp2003${rows}`)).panel).toMatchObject({
      kind: 'series',
      outcome: 'gdp',
      periods: ['2001', '2002', '2003'],
    });
  });

  it('proposes roles in a layout that the user picks, and keeps the covariates', async () => {
    const table = await tableOf('name,sex,x1,x2,x3\nAl,m,1.5,2,3\nBo,f,4,5,6.5');
    expect(proposeColumns(table, { columns: { covariates: ['sex'] } }, 'wide')).toEqual({
      id: 'name',
      sequence: ['x1', 'x2', 'x3'],
      covariates: ['sex'],
    });
  });
});

describe('profiles', () => {
  const expected = [
    { label: '1', measures: ['a', 'b'], values: Float64Array.of(1.5, 2.5, 5.5, NaN) },
    { label: '2', measures: ['a', 'b', 'c'], values: Float64Array.of(3.5, 4.5, 0.5, NaN, NaN, NaN) },
  ];
  const long = 'id,wave,a,b,c\np,1,1.5,2.5,\np,2,3.5,4.5,0.5\nq,1,5.5,,';

  it('reads waves alike from wide and long files, and keeps a unit that missed one', async () => {
    for (const content of ['id,a_w1,a_w2,b_w1,b_w2,c_w2\np,1.5,3.5,2.5,4.5,0.5\nq,5.5,,,,', long]) {
      const { panel, analysis } = await prepare(content);
      expect(analysis.model).toBe('longitudinal');
      expect(panel.waves).toMatchObject(expected);
    }
  });

  it('lays the waves side by side for the gaussian model', async () => {
    const { panel } = await prepare(long, { model: 'gaussian' });
    expect(panel.waves.map(({ variables }) => variables)).toEqual([['a_1', 'b_1', 'a_2', 'b_2', 'c_2']]);
  });

  it('numbers the rows of a cross-section, counting those without a value', async () => {
    const dataset = await prepare('x,y,kind\n1.5,2,u\n,,\nNA,NA,v\n\n3,,u\n4,7,v\n5,1,v\n,,');
    expect(dataset.ids).toEqual(['1', '4', '5', '6']);
    expect(dataset.excluded.map(({ id }) => id)).toEqual(['2', '3']);
    expect([...dataset.unitOfRow]).toEqual([0, -2, 1, 2, 3]);
    expect(summariseData(dataset)).toMatchObject({ units: 4, observations: 7, means: { x: 3.375 } });
  });
});

describe('series', () => {
  it('counts no transition across a gap, and names the units without any', async () => {
    const dataset = await prepare(
      longCsv({ 1: ['a', 'b', undefined, 'b', 'b'], 2: ['', 'a'], 3: ['c', '', 'a'], 4: ['', 'b', 'a'] }),
    );
    expect(summariseData(dataset)).toMatchObject({
      units: 2,
      observations: 6,
      states: ['a', 'b'],
      transitions: [
        [0, 1],
        [1, 1],
      ],
    });
    expect([...dataset.panel.starts]).toEqual([0, 1]);
    expect(dataset.excluded).toEqual([
      { id: '2', reason: expect.stringContaining('only once') },
      { id: '3', reason: expect.stringContaining('never seen in two periods in a row') },
    ]);
    expect([...dataset.unitOfRow]).toEqual([0, 0, 0, 0, -1, -1, -2, -2, -2, 1, 1, 1]);
  });

  it('keeps regressors of periods to come, and reads two words as 0 and 1', async () => {
    const content = longCsv({ 1: ['1.5,no', '2.5,yes', ',yes', ','] }, undefined, 'id,time,y,union');
    const { panel } = await prepare(content, { terms: { cluster: ['lag1(union)'] } });
    expect([[...panel.values], [...panel.regressors[0].values]]).toEqual([
      [1.5, 2.5, NaN],
      [0, 1, 1],
    ]);
  });

  it('lays a stratum beside each state', async () => {
    const { panel } = await prepare(
      longCsv({ 1: [',x', 'a,y', 'b,'], 2: ['b,x', 'b,y'] }, undefined, 'id,time,state,zone'),
      { varyBy: 'zone' },
    );
    expect(panel.strata).toEqual({ name: 'zone', levels: ['x', 'y'], values: Int16Array.of(1, -1, 0, 1) });
  });

  it('skips a row that only repeats another, and says so', async () => {
    const dataset = await prepare(`${longCsv(AB)}\n1,2,a`);
    expect(seriesOf(dataset)).toEqual(AB);
    expect(notesOf(dataset)).toContain('row 10');
  });
});

describe('bad input', () => {
  it.each([
    [`${longCsv(AB)}\n1,2,b`, {}, 'Unit "1" has two rows for time 2 (rows 3 and 10)'],
    ['id,t1,t2\n1,a,b\n2,a,a\n3,b,b\n1,b,a', {}, 'Unit "1" has two rows (rows 2 and 5)'],
    ['id,from,to,state\n1,1,3,a\n1,2,4,b\n2,1,4,a', {}, 'two spells in period 2'],
    [longCsv({ 1: 'aa', 2: 'aa' }), {}, 'only one state, "a"'],
    [longCsv(AB), { columns: { time: 'tiem' } }, 'no column "tiem". Did you mean "time"?'],
    [longCsv(AB), { columns: { id: 'time', time: 'time' } }, 'two roles'],
    [longCsv(AB), { columns: { time: 'time', sequence: ['y'] } }, 'different layouts'],
    [longCsv(AB), { model: 'regression' }, '"a", which is not a number'],
    [longCsv({ 1: 'a', 2: 'b' }), { columns: { time: 'time' } }, 'No unit is left'],
    ['id,month\n1,1\n1,2\n2,1\n2,2', {}, 'No panel was found'],
    [
      longCsv(
        { 1: Array(9).fill(''), 2: ['', ''] },
        [...'123456789'].map((year) => `201${year}Q1`),
      ),
      {},
      'no values in "y"',
    ],
    ['x,y\n1.5,2\n3,4.5', { model: 'markov' }, 'needs series over time'],
    ['id,time,y\n1,1,a\n1,2,b\n1,3,b\n1,9000000,a', {}, 'Look for a mistyped time'],
  ])('%#: $2', async (content, analysis, cause) =>
    expect((await refusal(prepare(content, analysis))).message).toContain(cause),
  );

  it('suggests bins for hundreds of states', async () => {
    const content = longCsv(
      Object.fromEntries(Array.from({ length: 100 }, (_, i) => [i, [i + 0.25, i + 0.5, 0]])),
    );
    const error = await refusal(prepare(content, { model: 'markov' }));
    expect(error.message).toContain('201 different values');
    expect((await prepare(content, fixed({ model: 'markov' }, error, 'quintiles'))).panel.states).toEqual([
      ...'012345',
    ]);
  });
});
