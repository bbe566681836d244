import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { problemOf, type Problem } from './problem';

export interface Async<Value> {
  /** The last good answer, which stays while the next is awaited or has failed. */
  value?: Value;
  problem?: Problem;
  pending: boolean;
  retry(): void;
}

interface Answer<Value> extends Pick<Async<Value>, 'value' | 'problem'> {
  key: string | null;
}

/**
 * Asks again whenever `inputs` change, as JSON, and not at all while they are null. It asks one question at a time
 * and then only the latest, so that a live figure or fast typing never builds a queue in the worker.
 */
export function useAsync<Value>(ask: () => Promise<Value>, inputs: unknown[] | null): Async<Value> {
  const key = inputs && JSON.stringify(inputs);
  const [answer, setAnswer] = useState<Answer<Value>>({ key: null });
  const isAsking = useRef(false);
  const askLatest = useEffectEvent(ask);

  useEffect(() => {
    if (key === null || key === answer.key || isAsking.current) return;
    isAsking.current = true;
    const settle = (outcome: Partial<Answer<Value>>): void => {
      isAsking.current = false;
      setAnswer(({ value }) => ({ key, value, ...outcome }));
    };
    askLatest().then(
      (value) => settle({ value }),
      (error: unknown) => settle({ problem: problemOf(error) }),
    );
  }, [key, answer]);

  const pending = key !== null && key !== answer.key;
  const retry = (): void => setAnswer({ key: null, value: answer.value });
  return { value: answer.value, problem: pending ? undefined : answer.problem, pending, retry };
}
