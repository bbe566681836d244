// @vitest-environment jsdom
import { act, renderHook } from '@testing-library/react';
import { expect, test } from 'vitest';
import { useAsync } from '../../src/app/ui/use-async';

test('it asks one question at a time, skips those overtaken, and keeps the last good answer', async () => {
  const asked = [];
  const ask = (n) => new Promise((resolve, reject) => asked.push({ n, resolve, reject }));
  const { result, rerender } = renderHook((n) => useAsync(() => ask(n), [n]), { initialProps: 1 });
  rerender(2);
  rerender(3);
  await act(async () => asked[0].resolve('one'));
  expect(asked.map(({ n }) => n)).toEqual([1, 3]);
  expect(result.current).toMatchObject({ value: 'one', pending: true });

  await act(async () => asked[1].reject(new Error('No.')));
  expect(result.current).toMatchObject({ value: 'one', pending: false, problem: { message: 'No.' } });

  act(() => result.current.retry());
  await act(async () => asked[2].resolve('three'));
  expect(result.current).toMatchObject({ value: 'three', pending: false, problem: undefined });
});
