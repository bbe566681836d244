import { POWERS, SPLINE } from './options';

const POWERS_IN_WORDS = ['level', 'slope in time', 'time squared', 'time cubed'];

/** A term for the reader. */
export function termInWords(term: string): string {
  if (term === SPLINE) return 'a spline in time';
  if (term.startsWith(`${SPLINE} `)) return `spline, part ${term.slice(SPLINE.length + 1)}`;
  return POWERS_IN_WORDS[POWERS.indexOf(term)] ?? term;
}
