import type { Analysis } from '../../../analysis/schema';
import type { Editors, Setting } from '../../../analysis/setting';
import type { CurvePanel } from '../../../data/panel';
import { ROW_NAMES } from '../../../data/table';
import type { Form } from '../../../models/definition';
import {
  DISTRIBUTION_NAMES,
  isTimeTerm,
  POWERS,
  SPLINE,
  TRAJECTORY,
  type Censor,
  type DistributionName,
} from '../options';
import { hasErrorVariance, isCount, outcomeSpecs, termsByRole, type OutcomeSpec } from '../outcomes';
import { MOST_CATEGORIES } from './checks';
import { chooseCensor, distinctOf, leastOf, mostOf, observedOf } from './choices';

type CurveForm = Form<CurvePanel>;

interface Alternative {
  label: string;
  help?: string;
  change: Analysis;
  isChosen: boolean;
}

const [LEVEL, SLOPE] = POWERS;

const CURVES = [
  { label: 'Straight line', terms: POWERS.slice(0, 2), times: 2 },
  { label: 'One bend (quadratic)', terms: POWERS.slice(0, 3), times: 3 },
  { label: 'Two bends (cubic)', terms: POWERS, times: 4 },
  { label: 'Smooth spline', terms: [LEVEL, SPLINE], times: 3 },
];

function oneOf(
  field: Pick<Setting, 'path' | 'label' | 'help' | 'section'>,
  alternatives: Alternative[],
): Setting {
  const options = alternatives.map(({ isChosen, ...option }) => option);
  return { ...field, kind: 'changes', options, chosen: alternatives.findIndex(({ isChosen }) => isChosen) };
}

const withOwn = (random: string[]): Analysis => ({
  terms: { random },
  prior: { df: undefined, scale: undefined },
});

function question({ analysis }: CurveForm): Setting {
  const hasOwn = termsByRole(analysis).random.length > 0;
  return oneOf({ path: 'terms.random', label: 'What the clusters share', help: '', section: 'main' }, [
    {
      label: 'Which courses are there?',
      help: 'Members share both the level and the shape of their curve.',
      change: withOwn([]),
      isChosen: !hasOwn,
    },
    {
      label: 'Which shapes of change are there, whatever the level?',
      help: 'Each unit has a level of its own, so high and low units can share a cluster.',
      change: withOwn([LEVEL]),
      isChosen: hasOwn,
    },
  ]);
}

function ownSlopes({ analysis }: CurveForm): Setting[] {
  const { random } = termsByRole(analysis);
  if (random.length === 0) return [];
  const help =
    'With own slopes, clusters differ only by more than units normally do. Unless the outcome is plainly normal, the fit is slow.';
  return [
    oneOf({ path: 'terms.random', label: 'Each unit has its own', help, section: 'options' }, [
      { label: 'Level', change: withOwn([LEVEL]), isChosen: !random.includes(SLOPE) },
      { label: 'Level and slope', change: withOwn([LEVEL, SLOPE]), isChosen: random.length === 2 },
    ]),
  ];
}

function curve({ panel, analysis }: CurveForm): Setting {
  const { cluster } = termsByRole(analysis);
  const current = cluster.filter(isTimeTerm).join();
  const times = distinctOf(panel.times, POWERS.length).length;
  const help = 'How each cluster may change over time.';
  return oneOf(
    { path: 'terms.cluster', label: 'Curve', help, section: 'main' },
    CURVES.filter((needed) => times >= needed.times).map(({ label, terms }) => ({
      label,
      change: {
        terms: { cluster: [...terms, ...cluster.filter((term) => !isTimeTerm(term))] },
        knots: undefined,
      },
      isChosen: terms.join() === current,
    })),
  );
}

/** The keys that go with the outcomes' types, after one outcome has changed. */
function retyped(specs: OutcomeSpec[], index: number, change: Partial<OutcomeSpec>): Analysis {
  const all = specs.with(index, { ...specs[index], ...change });
  const finite = (bound: number): number | undefined => (Number.isFinite(bound) ? bound : undefined);
  const censors = all.map(({ distribution, floor, ceiling }): Censor =>
    distribution === 'normal' ? { min: finite(floor), max: finite(ceiling) } : {},
  );
  const isBounded = censors.some(({ min, max }) => (min ?? max) !== undefined);
  const byOutcome = <Value>(values: Value[]): Value | Value[] => (values.length > 1 ? values : values[0]);
  return {
    distribution: byOutcome(all.map(({ distribution }) => distribution)),
    censor: isBounded ? byOutcome(censors) : undefined,
    ...(change.distribution && { outcomeValues: undefined, prior: { outcomes: undefined } }),
    ...(!all.some(({ distribution }) => isCount(distribution)) && {
      zeroInflated: undefined,
      exposure: undefined,
    }),
  };
}

function outcomeSettings({ panel }: CurveForm, specs: OutcomeSpec[], spec: OutcomeSpec): Setting[] {
  const measure = panel.outcomes[spec.index];
  const values = observedOf(measure);
  const least = leastOf(values);
  const grades = distinctOf(values, MOST_CATEGORIES).length;
  const mayCount = !measure.levels && least >= 0 && values.every(Number.isInteger);
  const suits: Record<DistributionName, boolean> = {
    normal: !measure.levels,
    'log-normal': !measure.levels && least > 0,
    poisson: mayCount,
    'negative-binomial': mayCount,
    binary: grades === 2,
    ordinal: grades > 2 && grades <= MOST_CATEGORIES,
  };
  const { options } = TRAJECTORY;
  const whose = (label: string): string => (specs.length > 1 ? `${label}: ${spec.name}` : label);
  const { help } = options.distribution;
  const type = oneOf(
    { path: 'distribution', label: whose(options.distribution.label), help, section: 'main' },
    (Object.keys(suits) as DistributionName[])
      .filter((distribution) => suits[distribution] || distribution === spec.distribution)
      .map((distribution) => ({
        label: DISTRIBUTION_NAMES[distribution],
        change: retyped(specs, spec.index, { distribution }),
        isChosen: distribution === spec.distribution,
      })),
  );
  if (spec.distribution !== 'normal') return [type];

  const floor = Number.isFinite(spec.floor) ? spec.floor : least;
  const ceiling = Number.isFinite(spec.ceiling) ? spec.ceiling : mostOf(values);
  const piles = chooseCensor(panel, measure);
  const bounds = oneOf(
    {
      path: 'censor',
      label: whose(options.censor.label),
      help: options.censor.help,
      section: piles ? 'main' : 'options',
    },
    [
      { label: 'None', floor: -Infinity, ceiling: Infinity },
      { label: `Floor at ${floor}`, floor, ceiling: Infinity },
      { label: `Ceiling at ${ceiling}`, floor: -Infinity, ceiling },
      { label: `Floor at ${floor}, ceiling at ${ceiling}`, floor, ceiling },
    ].map(({ label, ...ends }) => ({
      label,
      change: retyped(specs, spec.index, ends),
      isChosen: ends.floor === spec.floor && ends.ceiling === spec.ceiling,
    })),
  );
  return [type, bounds];
}

/** The choices that set several keys at once. */
export function trajectorySettings(form: CurveForm): Setting[] {
  const specs = outcomeSpecs(form.panel, form.analysis);
  return [
    question(form),
    curve(form),
    ...specs.flatMap((spec) => outcomeSettings(form, specs, spec)),
    ...ownSlopes(form),
  ];
}

export function trajectoryEditors({ panel, analysis, columns }: CurveForm): Editors {
  const types = outcomeSpecs(panel, analysis).map(({ distribution }) => distribution);
  const hasOwn = termsByRole(analysis).random.length > 0;
  const taken = [
    ROW_NAMES,
    analysis.columns.time,
    ...panel.outcomes.map(({ name }) => name),
    ...(analysis.columns.sequence ?? []),
  ];
  const numeric = columns.filter(({ name, kind }) => kind === 'number' && !taken.includes(name));
  const names = [...new Set([...numeric, ...panel.regressors].map(({ name }) => name))];
  const items = names.map((name) => ({ value: name, label: name }));
  const roles = [
    { value: 'cluster', label: 'By cluster' },
    { value: 'pooled', label: 'Pooled' },
  ];
  const onlyIf = (applies: boolean): false | undefined => (applies ? undefined : false);
  const hasVariance = types.some(hasErrorVariance);
  return {
    terms: items.length > 0 && { kind: 'roles', items, roles },
    zeroInflated: types.some(isCount) && { kind: 'toggle' },
    exposure: types.some(isCount) &&
      items.length > 0 && { kind: 'choice', options: [{ label: 'None' }, ...items] },
    errorVariance: onlyIf(hasVariance || types.includes('negative-binomial')),
    ownCovariance: onlyIf(hasOwn),
    'prior.varianceShape': onlyIf(hasVariance),
    'prior.varianceScale': onlyIf(hasVariance),
    'prior.df': onlyIf(hasOwn),
    'prior.scale': hasOwn && { kind: 'number', min: 0, isOpen: true },
  };
}
