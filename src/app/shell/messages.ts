import { create } from 'zustand';
import { problemOf } from '../ui/problem';

const TOAST_MS = 5000;

interface Messages {
  /** Stays until it is dismissed. */
  failure: string | null;
  /** Goes by itself. */
  toast: string | null;
}

export const useMessages = create<Messages>(() => ({ failure: null, toast: null }));

/** Shows a failure that has no place of its own on the page. */
export function report(error: unknown): void {
  useMessages.setState({ failure: problemOf(error).message });
}

let timer: ReturnType<typeof setTimeout>;

/** Says briefly, also to screen readers, that something was done. */
export function announce(toast: string): void {
  clearTimeout(timer);
  useMessages.setState({ toast });
  timer = setTimeout(() => useMessages.setState({ toast: null }), TOAST_MS);
}
