import { create } from 'zustand';

const systemDark = globalThis.matchMedia?.('(prefers-color-scheme: dark)');

/** The system's theme, until the user picks the other. */
export const useTheme = create<{ dark: boolean; toggle(): void }>((set) => ({
  dark: systemDark?.matches ?? false,
  toggle: () => set(({ dark }) => ({ dark: !dark })),
}));

systemDark?.addEventListener('change', ({ matches }) => useTheme.setState({ dark: matches }));
useTheme.subscribe(({ dark }) => (document.documentElement.dataset.theme = dark ? 'dark' : 'light'));
