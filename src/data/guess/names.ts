/** `PersonID`, `person_id` and `Person.Id` all give `person id`. */
function words(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** The score of a match of the whole name. One of the last word counts for 2, and one of any other word for 1. */
export const WHOLE = 3;

function matcher(alternatives: string): (name: string) => number {
  const patterns = [`^(${alternatives})$`, ` (${alternatives})$`, `(^| )(${alternatives}) `].map(
    (source) => new RegExp(source),
  );
  return (name) => {
    const at = patterns.findIndex((pattern) => pattern.test(words(name)));
    return at < 0 ? 0 : WHOLE - at;
  };
}

const key = matcher(
  'id|[pu]id|(pers|person|case|unit|subj|subject|ind|user|resp|pat|patient|firm)(id|nr|no)|id(code|pers|no|nr|num)|pidp|nr|identifier|key',
);
const unit = matcher(
  'unit|subject|subj|person|individual|respondent|participant|patient|case|user|customer|student|pupil|child|worker|employee|firm|company|country|region|household|session|name|code|iso|iso3|ticker|entity',
);

/** A name that says that it is an id ranks above one for a kind of unit. */
export const idName = (name: string): number => (key(name) > 0 ? WHOLE + key(name) : unit(name));
export const saysId = (name: string): boolean => key(name) > 0;
export const isPlainId = (name: string): boolean => key(name) === WHOLE;

const keyOfStudy = matcher(
  '(pt|pat|subj|usubj|child|kid|pupil|student|school|hh|household|fam|family|record|rec|study|part|participant|respondent|employee|customer|cust|client|member|pub|merge|r|s|h|ind|indiv)(id|nr|no|num|number)|(id|no|nr|num)(hous|house|hh|ind|pat|child)|pno|pnr|persnr|hhnr|pn|lineno|gvkey|permno|seqn|token|record|geo|ref area',
);
const group = matcher(
  'cent(er|re)|site|study|clinic|hospital|school|cohort|class|household|hh|family|country|sample',
);

/** From 0 to 1. It knows more names than `idName`, for columns whose values can bear them out. */
export function idHint(name: string): number {
  return Math.max(idName(name), keyOfStudy(name) > 0 ? WHOLE + 1 : 0) / (2 * WHOLE);
}

/** Units may be numbered anew within such a group. */
export const mayBeIdPart = (name: string): boolean => idHint(name) > 0 || group(name) > 0;

export const indicatorName = matcher(
  'series|indicators?|indic|variable|var|measure|metric|item|param|paramcd|parameter|test|testcd|element|concept|descriptor|analyte|merkmal',
);

const time = matcher(
  'time|t|year|yr|month|quarter|qtr|week|day|date|datetime|timestamp|period|wave|round|visit|occasion|timepoint|step|semester|syear|jahr|monat|quartal|datum|zeit|welle|année|annee|mois|año|mes|fecha|anno|jaar',
);
const notTime = matcher('birth|born|entry|cohort|full|part|per|of');

export function timeName(name: string): number {
  return notTime(name) > 0 ? 0 : time(name) || (words(name) === 'age' ? 1 : 0);
}

const clock = matcher(
  'days|weeks|months|years|hours?|minutes?|age|(a|)visit(n|num|no|)|viscode\\d?|event name|redcap event|session|phase|trial|assessment|follow ?up|cycle|sweep',
);

/** From 0 to 1. It also knows names that may as well be those of outcomes, such as `weeks` worked. */
export function timeHint(name: string): number {
  return notTime(name) > 0 ? 0 : Math.max(timeName(name), clock(name) > 0 ? 1 : 0) / WHOLE;
}

export const counterName = matcher(
  '(spell|episode|epi|sp)(nr|no|num|id|n|)|(spell|episode) (nr|no|num|number|id)|seq|order',
);
export const durationName = matcher(
  'duration|dur|durat|length|len|dauer|durée|duree|n?(days|weeks|months|years|periods)',
);
export const yearName = matcher('year|yr|jahr|année|annee|año|anno|jaar');
export const subperiodName = matcher('month|quarter|qtr|monat|quartal|mois|mes|week|woche|kw|half|semester');
export const fromName = matcher(
  'beg|begin|beginn|start|from|first|entry|onset|von|début|debut|(start|beg|begin)(date|year|month|time)|tstart',
);
export const toName = matcher(
  'end|ende|stop|to|until|last|exit|finish|bis|fin|(end|stop)(date|year|month|time)|tstop',
);
export const stateName = matcher(
  'states?|status|activity|occupation|category|class|stage|rating|event|page|zustand|état|etat|estado',
);
export const outcomeName = matcher('outcome|y|value|response|growth|score');
export const amountName = matcher('income|wage|earnings|price|return|sales');
export const weightName = matcher('weights?|wt|wgt|pweight');
/** A plain `weight` may be that of a body. */
export const isSurveyWeight = (name: string): boolean =>
  weightName(name) > 0 && /wgt|pweight|sampl|survey/i.test(name);
export const sequenceName = matcher('sequences?|seq|path|trajectory|history|states|clicks|string');
/** Stems of numbered columns that are different variables, not one variable over time. */
export const itemStem = matcher('x|q|item|question|var|variable|feature|pc|dim|factor');
