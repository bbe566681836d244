import { useState } from 'react';
import { problemOf } from '../ui/problem';

export interface Task {
  busy: boolean;
  failure: string | null;
  start(work: () => Promise<unknown>): void;
}

/** Work that a dialog waits for. A modal dialog covers the page's own messages, so it shows the failure itself. */
export function useTask(): Task {
  const [state, setState] = useState<Omit<Task, 'start'>>({ busy: false, failure: null });
  const start = async (work: () => Promise<unknown>): Promise<void> => {
    setState({ busy: true, failure: null });
    try {
      await work();
      setState({ busy: false, failure: null });
    } catch (error) {
      setState({ busy: false, failure: problemOf(error).message });
    }
  };
  return { ...state, start };
}
