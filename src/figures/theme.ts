import type { Theme } from './canvas';

// These three faces share their widths, which is what lets `text.ts` measure without a browser.
const type = { fontFamily: 'Helvetica, Arial, "Liberation Sans", sans-serif', fontSize: 13 };

export const THEMES = {
  light: {
    background: '#ffffff',
    text: '#1c2128',
    mutedText: '#5b6470',
    axis: '#9aa2ad',
    grid: '#e7eaee',
    ...type,
  },
  dark: {
    background: '#1b1f26',
    text: '#e8ebef',
    mutedText: '#a3acb9',
    axis: '#697382',
    grid: '#2f353f',
    ...type,
  },
  print: {
    background: '#ffffff',
    text: '#000000',
    mutedText: '#404040',
    axis: '#808080',
    grid: '#e0e0e0',
    ...type,
  },
} satisfies Record<string, Theme>;

export type ThemeName = keyof typeof THEMES;

/** The size of tick labels, legends and notes. */
export function smallSize(theme: Theme): number {
  return theme.fontSize * 0.88;
}
