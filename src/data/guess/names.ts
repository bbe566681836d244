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

const time = matcher(
  'time|t|year|yr|month|quarter|qtr|week|day|date|datetime|timestamp|period|wave|round|visit|occasion|timepoint|step|semester|syear|jahr|monat|quartal|datum|zeit|welle|année|annee|mois|año|mes|fecha|anno|jaar',
);
const notTime = matcher('birth|born|entry|cohort|full|part|per|of');

export function timeName(name: string): number {
  return notTime(name) > 0 ? 0 : time(name) || (words(name) === 'age' ? 1 : 0);
}

export const yearName = matcher('year|yr|jahr|année|annee|año|anno|jaar');
export const subperiodName = matcher('month|quarter|qtr|monat|quartal|mois|mes');
export const fromName = matcher(
  'begin|beginn|start|from|first|entry|onset|von|début|debut|(start|beg|begin)(date|year|month|time)|tstart',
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
