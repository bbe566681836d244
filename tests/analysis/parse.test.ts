import { expect, test } from 'vitest';
import { InputError } from '../../src/analysis/errors';
import { mergeAnalysis } from '../../src/analysis/merge';
import { parseAnalysis } from '../../src/analysis/parse';

test.each([
  [{ clustrs: 3 }, 'unknown key "clustrs". Did you mean "clusters"?'],
  [{ sampler: { warmpu: 3 } }, 'unknown key "sampler.warmpu". Did you mean "warmup"?'],
  [{ seed: 3 }, 'unknown key "seed". Did you mean "sampler.seed"?'],
  [{ columns: { spell: { from: 'a', to: 'b', zzzzzzzz: 1 } } }, 'The keys there are: from, to'],
  [JSON.parse('{"__proto__": {"model": "markov"}}'), 'unknown key "__proto__"'],
  [{ model: 'markow' }, '"model" is "markow", but must be "markov" or "dirichlet" or'],
  [{ clusters: 0 }, '"clusters" is 0, but must be at least 1'],
  [{ clusters: 2.5 }, '"clusters" is 2.5, but must be a whole number'],
  [{ clusters: [2, 'x'] }, '"clusters[1]" is "x", but must be a number or a list'],
  [{ prior: { size: -1 } }, '"prior.size" is -1, but must be above 0.'],
  [{ columns: { outcome: 'wage' } }, '"columns.outcome" is "wage", but must be a list.'],
  [
    { columns: { indicator: { column: 'a' } } },
    '"columns.indicator.value" is missing, but must be text in quotes or a number.',
  ],
  [[], 'The analysis is [], but must be an object'],
])('%j is refused by name', (value, message) => {
  expect(() => parseAnalysis(value)).toThrow(InputError);
  expect(() => parseAnalysis(value)).toThrow(message);
});

test('a change merges objects, replaces lists and removes what is undefined', () => {
  const base = { clusters: [2, 3], columns: { id: 'id', weight: 'w' }, sampler: { seed: 5 } };
  const merged = mergeAnalysis(base, { clusters: [4], columns: { weight: undefined, time: 't' } });
  expect(merged).toStrictEqual({ clusters: [4], columns: { id: 'id', time: 't' }, sampler: { seed: 5 } });
  expect(base.columns.weight).toBe('w');
});
