// @vitest-environment jsdom
import { render, screen } from '@testing-library/react';
import user from '@testing-library/user-event';
import { expect, test, vi } from 'vitest';
import { ClusterChoice } from '../../src/app/model/ClusterChoice';
import { SettingControl } from '../../src/app/model/SettingControl';
import '../support/page';

function show(setting, { own, usual } = {}) {
  const onChange = vi.fn();
  render(
    <SettingControl
      setting={{ path: 'prior.x', label: 'X', help: 'Help.', section: 'prior', ...setting }}
      analysis={{ prior: { x: own } }}
      completed={{ prior: { x: own ?? usual } }}
      onChange={onChange}
    />,
  );
  return () => onChange.mock.calls.map(([change]) => change.prior.x);
}

const named = (...values) => values.map((value) => ({ value, label: value }));

test('a default is only a placeholder, and a faulty number is marked and not passed on', async () => {
  const sent = show({ kind: 'number', min: 1, whole: true }, { usual: 4 });
  const box = screen.getByLabelText('X');
  expect([box.value, box.placeholder]).toEqual(['', '4']);
  for (const [typed, fault] of [
    ['1,000', 'Write it without a comma.'],
    ['2.5', 'Give a whole number.'],
    ['0', 'Give 1 or more.'],
  ]) {
    await user.clear(box);
    await user.type(box, `${typed}{Enter}`);
    expect(screen.getByRole('alert').textContent).toBe(fault);
  }
  await user.clear(box);
  await user.type(box, '7{Enter}');
  expect(sent()).toEqual([7]);
});

test('a choice keeps null apart from no value', async () => {
  const sent = show(
    {
      kind: 'choice',
      options: [{ label: 'None' }, { value: null, label: 'Normal' }, { value: 8, label: 'Eight' }],
    },
    { usual: 8 },
  );
  expect(screen.getByLabelText('X').selectedOptions[0].text).toBe('Eight');
  await user.selectOptions(screen.getByLabelText('X'), 'Normal');
  await user.selectOptions(screen.getByLabelText('X'), 'None');
  expect(sent()).toEqual([null, undefined]);
});

test('a toggle and a list of choices start from the default', async () => {
  const toggled = show({ kind: 'toggle' }, { usual: true });
  await user.click(screen.getByRole('checkbox'));
  expect(toggled()).toEqual([false]);
  const chosen = show({ kind: 'choices', options: named('a', 'b') }, { usual: ['a'] });
  await user.click(screen.getByRole('button', { name: 'b' }));
  expect(chosen()).toEqual([['a', 'b']]);
});

test('one cell of a vector or matrix gives the whole of it', async () => {
  const vector = show({ kind: 'vector', items: ['u', 'v'] }, { usual: 3 });
  await user.type(screen.getByLabelText('v'), '5{Enter}');
  expect(vector()).toEqual([[3, 35]]);
  const matrix = show({ kind: 'matrix', rows: ['a'], columns: ['b', 'c'], initial: [[1, 2]] }, { usual: 9 });
  await user.type(screen.getByLabelText('a, c'), '0{Enter}');
  expect(matrix()).toEqual([[[1, 20]]]);
});

test('cells are ticked and unticked by name', async () => {
  const sent = show({ kind: 'cells', rows: ['a', 'b'], columns: ['a', 'b'] }, { own: [['a', 'b']] });
  await user.click(screen.getByLabelText('b, a'));
  await user.click(screen.getByLabelText('a, b'));
  expect(sent()).toEqual([
    [
      ['a', 'b'],
      ['b', 'a'],
    ],
    undefined,
  ]);
});

test('an item leaves its role for another', async () => {
  const sent = show(
    { kind: 'roles', items: named('a', 'b'), roles: named('own', 'pooled') },
    { usual: { own: ['a', 'b'] } },
  );
  await user.click(screen.getByLabelText('b, pooled'));
  expect(sent()).toEqual([{ own: ['a'], pooled: ['b'] }]);
});

test('clusters are one number, a range within the units, or one number a wave', async () => {
  const onChange = vi.fn();
  const choice = (clusters) => <ClusterChoice clusters={clusters} waves={2} units={5} onChange={onChange} />;
  const { rerender } = render(choice(3));
  await user.click(screen.getByLabelText('A range'));
  expect(onChange).toHaveBeenLastCalledWith([1, 2, 3, 4, 5]);
  rerender(choice([1, 2, 3, 4, 5]));
  await user.click(screen.getByLabelText('By wave'));
  expect(onChange).toHaveBeenLastCalledWith([[3, 3]]);
  rerender(choice([[3, 3]]));
  await user.click(screen.getByLabelText('Wave 2: one fewer'));
  expect(onChange).toHaveBeenLastCalledWith([[3, 2]]);
});
