import { beforeAll, describe, expect, test } from 'vitest';
import { MODELS } from '../../src/analysis/catalogue';
import { inspect } from '../../src/engine/inspect';
import { MemberService } from '../../src/engine/member-service';
import { ModelService } from '../../src/engine/model-service';
import { membershipOf } from '../../src/engine/result';
import { ViewService } from '../../src/engine/view-service';
import { wageMobilityCsv } from '../../src/families/categorical/examples/wage-mobility';
import { EXAMPLES } from '../../src/families/examples';
import { viewsOfModel } from '../../src/views/registry';
import { fitCsv, sessionOn } from '../support/fit';

describe('on a finished fit', () => {
  let fitted;
  beforeAll(async () => (fitted = await fitCsv(wageMobilityCsv(150), { clusters: 3 })));

  const idsOf = (query, from = 0, to = 1000) =>
    new MemberService(fitted.session)
      .window(
        fitted.ref,
        { search: '', set: 0, cluster: null, below: null, sort: 'file', descending: false, ...query },
        from,
        to,
      )
      .members.map(({ id }) => id);

  test('members are filtered and sorted as the result has them', () => {
    const members = membershipOf(fitted.run.ids, fitted.fit.labelSets, fitted.fit.probabilities);
    const unsure = members.filter(({ cluster, probabilities }) => cluster === 2 && probabilities[1] < 0.9);
    expect(unsure.length).toBeGreaterThan(2);
    expect(idsOf({ cluster: 1, below: 0.9, sort: 1, descending: true })).toEqual(
      unsure.sort((a, b) => b.probabilities[1] - a.probabilities[1]).map(({ id }) => id),
    );
    expect(idsOf({ sort: 'id' }, 8, 11)).toEqual(['9', '10', '11']);
    expect(idsOf({ search: ' 15 ' })).toEqual(['15', '115', '150']);
  });

  test('a choice that is no longer on offer falls back to the default', async () => {
    const views = new ViewService(fitted.session);
    const { controls, options } = await views.content(fitted.ref, 'traces', {}, true);
    const { key } = controls.find(({ kind }) => kind === 'choice');
    expect((await views.content(fitted.ref, 'traces', { [key]: 'gone' })).options).toEqual(options);
  });

  test('cards are found by id, so no two views of a model share one', () => {
    for (const { name } of MODELS) {
      const ids = viewsOfModel(name).map(({ id }) => id);
      expect(ids).toEqual([...new Set(ids)]);
    }
  });
});

test('a text column of two values is offered as a term, and one of three is not', async () => {
  const rows = Array.from({ length: 60 }, (_, i) => {
    const [unit, year] = [Math.floor(i / 10), i % 10];
    return `u${unit},${2000 + year},${Math.sin(i)},${year > 4 ? 'yes' : 'no'},${['a', 'b', 'c'][year % 3]}`;
  });
  const models = new ModelService(await sessionOn(['id,year,wage,union,sector', ...rows].join('\n')));
  const { settings } = models.offer({
    model: 'regression',
    columns: { id: 'id', time: 'year', outcome: ['wage'] },
  });
  const terms = settings.find(({ path }) => path === 'terms').items.map(({ value }) => value);
  expect(terms).toContain('union');
  expect(terms).not.toContain('sector');
});

describe.each(EXAMPLES)('the Model step of $id', ({ csv, analysis }) => {
  let session, models;
  beforeAll(async () => {
    session = await sessionOn(await csv());
    models = new ModelService(session);
  });

  test('every model on offer can be switched to, also from an analysis with all its defaults', () => {
    const { families } = models.offer(analysis);
    expect(families.map(({ name }) => name)).toContain(analysis.model);
    for (const given of [analysis, ownAnalysis(analysis)])
      for (const { name } of families)
        expect(models.offer(models.switched(given, name)).settings.length).toBeGreaterThan(0);
  });

  test("a run's own analysis holds what the user set, and completes to the same", () => {
    const given = { ...analysis, sampler: { seed: 7 } };
    const own = ownAnalysis(given);
    expect(own.sampler).toEqual({ seed: 7 });
    expect(Object.keys(own.prior ?? {}).filter((key) => !(key in (analysis.prior ?? {})))).toEqual([]);
    expect(inspect(session.source.table, own).analysis).toEqual(
      inspect(session.source.table, given).analysis,
    );
  });

  function ownAnalysis(given) {
    return models.ownAnalysis(session.add(inspect(session.source.table, given), null).id);
  }
});
