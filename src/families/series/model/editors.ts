import { range } from 'd3-array';
import type { CompleteAnalysis } from '../../../analysis/schema';
import type { Editor, Editors } from '../../../analysis/setting';
import type { SeriesPanel } from '../../../data/panel';
import { diagonalMatrix } from '../../../math/linear-algebra';
import type { Form } from '../../../models/definition';
import { INTERCEPT, MAX_LAG, termName } from '../options';
import { longestLag, priorOfTerm, termsOf } from '../terms';

const OFFERED_LAGS = 4;
const OFFERED_DF = [4, 8, 30];

/** Always one lag more than is in use, so that any lag can be reached and the list stays short. */
function termItems({ panel, analysis, columns }: Form<SeriesPanel>): { value: string; label: string }[] {
  const terms = termsOf(analysis);
  const lagged = (name: string, lag: number): string => (lag === 0 ? name : `${name}, lag ${lag}`);
  const lags = Math.min(MAX_LAG, Math.max(OFFERED_LAGS, longestLag(terms) + 1));
  const numeric = columns
    .filter(({ name, kind }) => kind === 'number' && name !== panel.outcome)
    .map(({ name }) => name);
  const ofColumns = [...new Set([...numeric, ...panel.regressors.map(({ name }) => name)])].flatMap(
    (name) => {
      const used = terms.flatMap((term) =>
        term.kind === 'column' && term.column === name ? [term.lag] : [],
      );
      return range(Math.min(MAX_LAG, Math.max(-1, ...used) + 1) + 1).map((lag) => ({
        value: termName(lag, name),
        label: lagged(name, lag),
      }));
    },
  );
  return [
    { value: INTERCEPT, label: 'Intercept' },
    ...range(1, lags + 1).map((lag) => ({ value: termName(lag), label: lagged(panel.outcome, lag) })),
    ...ofColumns,
  ];
}

function scaleEditor({ terms, prior }: CompleteAnalysis): Editor {
  const names = terms?.cluster ?? [];
  const variances = names.map((name) =>
    typeof prior.scale === 'number' ? prior.scale : (priorOfTerm(name, prior).spread ?? 1) ** 2,
  );
  return { kind: 'matrix', rows: names, columns: names, initial: diagonalMatrix(variances) };
}

export function seriesEditors(form: Form<SeriesPanel>): Editors {
  const { model, studentDf } = form.analysis;
  const degrees = [...new Set([...OFFERED_DF, studentDf ?? OFFERED_DF[0]])].sort((a, b) => a - b);
  const roles = [
    { value: 'cluster', label: model === 'random-effects' ? 'By unit' : 'By cluster' },
    ...(model === 'switching' ? [{ value: 'switching', label: 'By regime only' }] : []),
    { value: 'pooled', label: 'Pooled' },
  ];
  const students = degrees.map((df) => ({ value: df, label: `Student-t, ${df} degrees of freedom` }));
  return {
    terms: { kind: 'roles', items: termItems(form), roles },
    studentDf: { kind: 'choice', options: [...students, { value: null, label: 'Normal' }] },
    'prior.scale': scaleEditor(form.analysis),
  };
}
