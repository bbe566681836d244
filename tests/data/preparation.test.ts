import { describe, expect, it } from 'vitest';
import { buildCovariates } from '../../src/data/covariates';
import { dropUnits } from '../../src/data/drop-units';
import { worded } from '../../src/text/phrase';
import { longCsv, notesOf, prepare, refusal, seriesOf } from './support';

const WAGES = longCsv({ 1: [10, 400, 0], 2: [20, 300, 0], 3: [30, 200, 5], 4: [40, 100, 7], 5: [0, 0, 0] });
const PEOPLE = [
  'id,age,sex,entry,w,t1,t2,t3',
  '1,20,m,1975,1,a,b,b',
  '2,30,f,1976,2,b,a,a',
  '3,,f,1977,5,c,c,a',
  '4,20,m,1975,3,a,a,b',
  '5,40,f,1978,0,b,,',
].join('\n');
const steps = async (content, given) => seriesOf(await prepare(content, { prepare: given }));
const rowsOf = ({ terms, rows, rowOfUnit }) =>
  Array.from(rowOfUnit, (row) => [...rows.subarray(row * terms.length, (row + 1) * terms.length)]);

describe('amounts into states', () => {
  it('takes quantiles within each period, with zero apart', async () => {
    expect(await steps(WAGES, { bins: { quantiles: 2, zero: true } })).toEqual({
      1: [...'120'],
      2: [...'120'],
      3: [...'211'],
      4: [...'212'],
      5: [...'000'],
    });
  });

  it('takes them over all periods', async () => {
    expect((await steps(WAGES, { bins: { quantiles: 2, zero: true, pooled: true } }))[3]).toEqual([...'121']);
  });

  it('puts a cut point in the state below it', async () => {
    expect((await steps(WAGES, { bins: { cuts: [300, 10] } }))[2]).toEqual([
      '10 to 300',
      '10 to 300',
      'up to 10',
    ]);
  });

  it('leaves filtered units out of the quantiles', async () => {
    const { coding } = await prepare(WAGES, {
      prepare: { bins: { quantiles: 2 }, filter: [{ column: 'id', max: 3 }] },
    });
    expect(coding.cuts[0]).toEqual({ period: '1', cuts: [20] });
  });
});

describe('states', () => {
  const content = longCsv({ 1: 'abbbca', 2: ['', '', 'b', '', 'b', 'c'] });

  it('renames, merges and orders them', async () => {
    const dataset = await prepare(content, {
      prepare: {
        rename: [
          { from: 'a', to: 'work' },
          { from: 'c', to: 'work' },
        ],
        order: ['b'],
      },
    });
    expect(dataset.panel.states).toEqual(['b', 'work']);
    expect(seriesOf(dataset)[1]).toEqual(['work', 'b', 'b', 'b', 'work', 'work']);
  });

  it('cuts a series after a run, which a gap breaks', async () => {
    expect(await steps(content, { cutAfter: { state: 'b', periods: 2 } })).toEqual({
      1: [...'abb'],
      2: ['b', null, 'b', 'c'],
    });
  });

  it('aligns series on their own start', async () => {
    expect([...(await prepare(content)).panel.starts]).toEqual([0, 2]);
    expect([...(await prepare(content, { prepare: { align: 'start' } })).panel.starts]).toEqual([0, 0]);
  });

  it('lists what a minimum length leaves out', async () => {
    expect((await prepare(content, { prepare: { minLength: 4 } })).excluded).toEqual([
      { id: '2', reason: 'It has 3 periods, fewer than the minimum of 4.' },
    ]);
  });

  it('refuses a state that does not occur', async () => {
    expect((await refusal(steps(content, { order: ['bb'] }))).message).toContain('Did you mean "b"?');
  });
});

describe('transformations', () => {
  const content = longCsv({ 1: [1.5, 3, 6, '', 9], 2: [4.5, 9, 6, 3, 3] });
  it.each([
    [['log'], [Math.log(1.5), Math.log(3), Math.log(6), null, Math.log(9)]],
    [['difference'], [1.5, 3]],
    [['growth'], [100, 100]],
    [
      ['log', 'difference'],
      [Math.LN2, Math.LN2],
    ],
    [['demean'], [-3.375, -1.875, 1.125, null, 4.125]],
    [['relative'], [0.5, 0.5, 1, null, 1.5]],
    [
      ['log', 'relative'],
      [-Math.log(3) / 2, -Math.log(3) / 2, 0, null, Math.log(3) / 2],
    ],
    [['standardise'], [1.5, 3, 6, null, 9].map((value) => value && (value - 5) / Math.sqrt(58.5 / 8))],
  ])('%j', async (transform, expected) => {
    expect((await steps(content, { transform }))[1]).toEqual(
      expected.map((value) => (value === null ? null : expect.closeTo(value, 12))),
    );
  });

  it('says how many values had no logarithm', async () => {
    expect(notesOf(await prepare(WAGES, { prepare: { transform: ['log'] } }))).toContain(
      '5 values of "y" became missing',
    );
  });
});

describe('covariates, weights and filters', () => {
  const withCovariates = (covariates, given = {}) =>
    prepare(PEOPLE, { columns: { covariates }, prepare: given });

  it('builds categories, squares and interactions, and shares equal rows', async () => {
    const { panel, excluded } = await withCovariates(['age', 'age^2', 'sex', 'age:sex', '(first state)']);
    expect(panel.covariates.terms.map(({ name }) => name)).toEqual([
      'age',
      'age^2',
      'sex=m',
      'age:sex=m',
      '(first state)=b',
    ]);
    expect(panel.covariates.terms[3].factors).toEqual([
      { variable: 'age' },
      { variable: 'sex', level: 'm', reference: 'f' },
    ]);
    expect(rowsOf(panel.covariates)).toEqual([
      [20, 400, 1, 20, 0],
      [30, 900, 0, 0, 1],
      [20, 400, 1, 20, 0],
    ]);
    expect(panel.covariates.rows).toHaveLength(10);
    expect(excluded[0]).toEqual({ id: '3', reason: 'Its covariate "age" is missing.' });
  });

  it('reads numbers as categories against a chosen reference, with the levels of the units that stay', async () => {
    const { panel } = await withCovariates(['entry'], { categories: [{ column: 'entry', reference: 1976 }] });
    expect(panel.covariates.terms.map(({ name }) => name)).toEqual(['entry=1975', 'entry=1977']);
  });

  it('takes the first value in time of a column that changes, and says so', async () => {
    const dataset = await prepare('id,time,y,age\n1,3,a,33\n1,1,a,\n1,2,b,32\n2,1,a,50\n2,2,b,51', {
      columns: { covariates: ['age'] },
    });
    expect(rowsOf(dataset.panel.covariates)).toEqual([[32], [50]]);
    expect(notesOf(dataset)).toContain('changes over time');
  });

  it.each([
    [['agee'], 'Did you mean "age"?'],
    [['age:sx'], 'Did you mean "sex"?'],
    [['sex^2'], 'has no square'],
  ])('refuses %j', async (covariates, cause) =>
    expect((await refusal(withCovariates(covariates))).message).toContain(cause),
  );

  it('filters by a column', async () => {
    const { ids, excluded } = await prepare(PEOPLE, {
      prepare: {
        filter: [
          { column: 'sex', values: ['f'] },
          { column: 'age', min: 25 },
        ],
      },
    });
    expect(ids).toEqual(['2']);
    expect(excluded.slice(0, 2).map(({ reason }) => worded(reason))).toEqual([
      'Filtered out: its "sex" is m.',
      'Filtered out: its "age" is missing.',
    ]);
  });

  it('keeps weights, attributes and rows in step when more units are dropped', async () => {
    const dataset = dropUnits(
      await prepare(PEOPLE, { columns: { weight: 'w' } }),
      new Map([[2, 'Too odd.']]),
    );
    expect([...dataset.panel.weights]).toEqual([0.5, 1, 1.5].map((weight) => expect.closeTo(weight, 12)));
    expect(
      Array.from(dataset.unitOfRow, (unit) => dataset.ids[unit] ?? dataset.excluded[-1 - unit].id),
    ).toEqual([...'12345']);
    expect(rowsOf(buildCovariates(dataset.attributes, ['age', '(first state)']).covariates)).toEqual([
      [20, 0],
      [30, 1],
      [20, 0],
    ]);
  });
});

describe('new cases', () => {
  const asFitted = async (content, analysis, newContent) => {
    const fit = await prepare(content, analysis);
    return prepare(newContent, fit.analysis, JSON.parse(JSON.stringify(fit.coding)));
  };

  it("get the fit's cut points and calendar", async () => {
    const dataset = await asFitted(
      WAGES,
      { prepare: { bins: { quantiles: 2, zero: true } } },
      longCsv({ 9: [undefined, 251, 6] }),
    );
    expect(seriesOf(dataset)).toEqual({ 9: ['2', '1'] });
    expect(dataset.panel).toMatchObject({
      states: [...'012'],
      periods: [...'123'],
      starts: Int32Array.of(1),
    });
  });

  it("get the fit's step, period means and scale", async () => {
    const analysis = { model: 'regression', prepare: { transform: ['relative', 'standardise'] } };
    const fit = seriesOf(await prepare(WAGES, analysis))[3];
    expect(seriesOf(await asFitted(WAGES, analysis, longCsv({ 3: [30, undefined, 5] })))[3]).toEqual([
      fit[0],
      null,
      fit[2],
    ]);
  });

  it("get the fit's states and terms, without weights or the last periods", async () => {
    const analysis = {
      columns: { covariates: ['sex', '(first state)'], weight: 'w' },
      prepare: { order: ['c'] },
    };
    const { panel } = await asFitted(PEOPLE, analysis, 'id,sex,t1,t2\n9,M,B,B');
    expect(panel).toMatchObject({ states: [...'cab'], values: Int16Array.of(2, 2), weights: null });
    expect(rowsOf(panel.covariates)).toEqual([[1, 0, 1]]);
  });

  it.each([
    ['9,m,a,z,a', 'Unit "9" has the state "z", which the fit has not seen'],
    ['9,x,a,b,a', '"sex" has the category "x", which the fit has not seen'],
  ])('are refused by name for %s', async (row, cause) => {
    expect(
      (await refusal(asFitted(PEOPLE, { columns: { covariates: ['sex'] } }, `id,sex,t1,t2,t3\n${row}`)))
        .message,
    ).toContain(cause);
  });
});
