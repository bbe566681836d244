import type { CompleteAnalysis } from '../../analysis/schema';
import { INTERCEPT, MAX_LAG, termName } from '../../analysis/series-options';
import type { SeriesPanel } from '../../data/panel';
import { span } from '../labels';
import type { Setting } from '../setting';
import { DEFAULT_STUDENT_DF } from './defaults';
import { longestLag, priorOfTerm, termsOf } from './terms';

type Column = { name: string; kind: 'number' | 'category' };

const OFFERED_LAGS = 4;
const OFFERED_DF = [4, DEFAULT_STUDENT_DF, 30];

/** Always one lag more than is in use, so that any lag can be reached and the list stays short. */
function termItems(
  panel: SeriesPanel,
  analysis: CompleteAnalysis,
  columns: Column[],
): { value: string; label: string }[] {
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
      return span(0, Math.min(MAX_LAG, Math.max(-1, ...used) + 1) + 1).map((lag) => ({
        value: termName(lag, name),
        label: lagged(name, lag),
      }));
    },
  );
  return [
    { value: INTERCEPT, label: 'Intercept' },
    ...span(1, lags).map((lag) => ({ value: termName(lag), label: lagged(panel.outcome, lag) })),
    ...ofColumns,
  ];
}

function priorNumber(key: string, label: string, help: string): Setting {
  return { kind: 'number', path: `prior.${key}`, section: 'prior', label, help, min: 0 };
}

function ownPriors({ model, terms, prior }: CompleteAnalysis): Setting[] {
  if (model === 'switching')
    return [
      priorNumber('stay', 'Staying in a regime', 'As if each regime had been seen to go on this many times.'),
      priorNumber('move', 'Leaving a regime', 'As if each regime had been seen to end this many times.'),
    ];
  if (model !== 'random-effects') return [];
  const names = terms?.cluster ?? [];
  const diagonal = (name: string): number =>
    typeof prior.scale === 'number' ? prior.scale : (priorOfTerm(name, prior).spread ?? 1) ** 2;
  return [
    priorNumber(
      'df',
      'Weight of the prior on effects',
      'Degrees of freedom of the inverse Wishart prior of their covariance.',
    ),
    {
      kind: 'matrix',
      path: 'prior.scale',
      section: 'prior',
      label: 'Scale of the effects',
      help: "The inverse Wishart scale, on the data's own scale. Left alone, it adapts to the data.",
      rows: names,
      columns: names,
      initial: names.map((row) => names.map((column) => (row === column ? diagonal(row) : 0))),
    },
  ];
}

export function seriesSettings(panel: SeriesPanel, analysis: CompleteAnalysis, columns: Column[]): Setting[] {
  const { model, studentDf } = analysis;
  const degrees = [...new Set([...OFFERED_DF, studentDf ?? DEFAULT_STUDENT_DF])].sort((a, b) => a - b);
  return [
    {
      kind: 'roles',
      path: 'terms',
      section: 'main',
      label: 'Terms',
      help: 'What explains the outcome. Clusters differ in their own terms; a pooled term is the same for all.',
      items: termItems(panel, analysis, columns),
      roles: [
        { value: 'cluster', label: model === 'random-effects' ? 'By unit' : 'By cluster' },
        ...(model === 'switching' ? [{ value: 'switching', label: 'By regime only' }] : []),
        { value: 'pooled', label: 'Pooled' },
      ],
    },
    {
      kind: 'choice',
      path: 'studentDf',
      section: 'options',
      label: 'Errors',
      help: 'Student-t errors give each unit a variance of its own, so that volatile series count for less.',
      options: [
        ...degrees.map((df) => ({ value: df, label: `Student-t, ${df} degrees of freedom` })),
        { value: null, label: 'Normal' },
      ],
    },
    {
      kind: 'choice',
      path: 'errorVariance',
      section: 'options',
      label: 'Error variance',
      help: 'With one for each cluster, clusters also differ in how volatile they are.',
      options: [
        { value: 'shared', label: 'One for all clusters' },
        { value: 'cluster', label: 'One for each cluster' },
      ],
    },
    {
      kind: 'number',
      path: 'conditionOn',
      section: 'options',
      label: 'First values taken as given',
      help: 'Set it to the longest lag of the runs that you compare, so that all model the same values.',
      min: 0,
      max: MAX_LAG,
      whole: true,
    },
    priorNumber(
      'coefficientSd',
      'Spread of coefficients',
      "One prior standard deviation for all, on the data's own scale. Empty: each adapts to its term.",
    ),
    priorNumber(
      'varianceShape',
      'Error variance: shape',
      'Of its inverse gamma prior: half the number of observations that the prior is worth.',
    ),
    priorNumber(
      'varianceScale',
      'Error variance: scale',
      'Of its inverse gamma prior: half the sum of squares of those observations.',
    ),
    ...ownPriors(analysis),
  ];
}
