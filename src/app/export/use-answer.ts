import { useEffect, useState } from 'react';
import { problemOf } from '../ui/problem';

interface Answer<Value> {
  value?: Value;
  failure?: string;
}

/** Asks once, when the component is mounted. */
export function useAnswer<Value>(question: () => Promise<Value>): Answer<Value> {
  const [ask] = useState(() => question);
  const [answer, setAnswer] = useState<Answer<Value>>({});
  useEffect(() => {
    ask().then(
      (value) => setAnswer({ value }),
      (error: unknown) => setAnswer({ failure: problemOf(error).message }),
    );
  }, [ask]);
  return answer;
}
