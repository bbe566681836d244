import type { Stage } from './stage';
import type { StageMixture } from './stage-mixture';

const FEW_VALUES = 7;
const MOST_NAMED = 5;

export function quoted(names: string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  return new Intl.ListFormat('en-GB').format(
    names.length > MOST_NAMED ? [...shown, `${names.length - MOST_NAMED} more`] : shown,
  );
}

export function atWave({ wave }: Pick<Stage, 'wave'>): string {
  return wave === undefined ? '' : ` at wave ${wave}`;
}

function hasFewValues({ variables, values }: Stage, variable: number): boolean {
  const distinct = new Set<number>();
  let observed = 0;
  for (let at = variable; at < values.length && distinct.size <= FEW_VALUES; at += variables.length)
    if (!Number.isNaN(values[at])) {
      distinct.add(values[at]);
      observed++;
    }
  return distinct.size <= FEW_VALUES && observed > 2 * FEW_VALUES;
}

function smallSample({ stage, prior, patterns, normals: { count, size } }: StageMixture): string[] {
  const seen = patterns.reduce((sum, { rows }) => sum + rows.length, 0);
  const members = Math.round(prior.shared ? seen : seen / count);
  if (prior.diagonal || seen === 0 || members > 2 * size) return [];
  return [
    `Each covariance matrix${atWave(stage)} covers ${size} ${size === 1 ? 'variable' : 'variables'} but rests on about ${members} ${members === 1 ? 'unit' : 'units'}, so the prior does much of the work. ` +
      `Try ${prior.shared ? 'a diagonal covariance' : 'diagonal or shared covariances'}, or fewer variables.`,
  ];
}

export function warningsOf(stages: StageMixture[]): string[] {
  const coarse = [
    ...new Set(stages.flatMap(({ stage }) => stage.variables.filter((_, j) => hasFewValues(stage, j)))),
  ];
  const ratings = `${quoted(coarse)} ${coarse.length === 1 ? 'takes' : 'take'} ${FEW_VALUES} values or fewer, which a normal distribution only approximates. Check that no cluster is merely the units that gave one answer; a larger "prior.scale" prevents that.`;
  return [...(coarse.length > 0 ? [ratings] : []), ...stages.flatMap(smallSample)];
}
