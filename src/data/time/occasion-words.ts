/** The words with which studies name their visits, as in `Week 4`, `drinks_3mo` or `baseline`. */

const MONTH = 365.25 / 12;

/** Each with its length in days. */
const UNITS: [RegExp, number][] = [
  [/^(min|mins|minutes?)$/, 1 / 1440],
  [/^(h|hrs?|hours?)$/, 1 / 24],
  [/^(d|days?|tage?|jours?)$/, 1],
  [/^(w|wks?|weeks?|wochen?|semaines?)$/, 7],
  [/^(m|mos?|mon|mths?|months?|monate?|mois|mes|meses)$/, MONTH],
  [/^(y|yrs?|years?|jahre?|ans?)$/, 365.25],
];

/** The parts of a study, in their usual order. Numbered visits are of the `course`. */
export const PHASES = { screening: -2, baseline: -1, course: 0, post: 1, end: 2, followUp: 3, final: 4 };

const ANCHORS: [RegExp, number][] = [
  [/^(screening|screen|scr|sc|enroll?ment|eligibility|consent|runin)$/, PHASES.screening],
  [
    /^(baseline|base|bl|bsl|pre|pretest|before|prior|birth|intake|initial|init|start|first|entry|admission|randomi[sz]ation|vorher)$/,
    PHASES.baseline,
  ],
  [/^(mid|during|interim)$/, PHASES.course],
  [/^(post|posttest|after|discharge|nachher)$/, PHASES.post],
  [/^(end|endline|endpoint|eot)$/, PHASES.end],
  [/^(followup|follow|fu|fup)$/, PHASES.followUp],
  [/^(final|last|latest|exit|eos|closeout)$/, PHASES.final],
];

export const daysIn = (word: string): number | undefined => UNITS.find(([names]) => names.test(word))?.[1];
export const phaseOf = (word: string): number | undefined => ANCHORS.find(([names]) => names.test(word))?.[1];
export const saysMinus = (word: string): boolean => /^(-|minus|neg|lag)$/.test(word);
export const saysPlus = (word: string): boolean => /^(p|plus|pos|lead)$/.test(word);
/** Says that a number counts visits, without saying how far apart they are. */
export const saysWave = (word: string): boolean =>
  /^(t|tp|time|timepoint|w|wv|wave|welle|v|vis|visit|r|round|period|occasion|sweep)$/.test(word);

interface Token {
  /** In lower case. */
  text: string;
  index: number;
}

/** The words and numbers of a name. A hyphen is a token where it may be a minus sign. */
export function tokensOf(name: string): Token[] {
  const found = name.matchAll(
    /follow.?up|Follow.?[Uu]p|\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{L}+|\d+|-(?=\d)/gu,
  );
  return Array.from(found, ({ 0: text, index }) => ({
    text: text.toLowerCase().replace(/^follow.up$/, 'followup'),
    index,
  }));
}

export const isDigits = (word: string): boolean => /^\d/.test(word);
