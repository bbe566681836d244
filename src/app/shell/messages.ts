import { create } from 'zustand';
import type { Analysis } from '../../analysis/schema';
import { problemOf, type Problem } from '../ui/problem';

const TOAST_MS = 5000;

interface Messages {
  /** Stays until it is dismissed. */
  failure: (Problem & { onFix?(change: Analysis): void }) | null;
  /** Goes by itself. */
  toast: string | null;
}

export const useMessages = create<Messages>(() => ({ failure: null, toast: null }));

/** Shows a failure that has no place of its own on the page, with its fixes if something can apply them. */
export function report(error: unknown, onFix?: (change: Analysis) => void): void {
  useMessages.setState({ failure: { ...problemOf(error), onFix } });
}

export function dismissFailure(): void {
  useMessages.setState({ failure: null });
}

let timer: ReturnType<typeof setTimeout>;

/** Says briefly, also to screen readers, that something was done. */
export function announce(toast: string): void {
  clearTimeout(timer);
  useMessages.setState({ toast });
  timer = setTimeout(() => useMessages.setState({ toast: null }), TOAST_MS);
}
