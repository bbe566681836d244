import type { Axis } from '../../../figures';
import { choiceOfSeveral, placeAmong, type Control, type Options } from '../../../views/controls';
import type { View } from '../../../views/view';
import type { TrajectoryModel } from '../model/trajectory-model';
import type { OutcomeSpec } from '../outcomes';
import type { Context } from '../statistics/curves';

export type TrajectoryView<Data> = View<Data, TrajectoryModel>;

/** An outcome as its curves show it. */
export interface Shown {
  title: string;
  isShare: boolean;
  /** No value lies below zero. */
  isAmount: boolean;
}

export function shownAs({ name, distribution, values, valueNames, exposure, floor }: OutcomeSpec): Shown {
  const isShare = values.length === 2;
  const isAmount = floor === 0 || !['normal', 'ordinal'].includes(distribution);
  if (isShare) return { title: `Share with ${name} = ${valueNames[1]}`, isShare, isAmount };
  if (exposure !== undefined) return { title: `${name} per ${exposure}`, isShare, isAmount };
  const areWords = values.length > 0 && valueNames[0] !== String(values[0]);
  const ends = `${values[0]} = ${valueNames[0]}, ${values.at(-1)} = ${valueNames.at(-1)}`;
  return { title: areWords ? `${name} (${ends})` : name, isShare, isAmount };
}

export const valueAxis = ({ title, isShare, isAmount }: Shown): Axis => ({
  title,
  zero: isAmount,
  ...(isShare && { format: 'percent' }),
});

const outcomeNames = ({ model }: Context): string[] => model.outcomes.map(({ spec }) => spec.name);

export const outcomeControls = (context: Context): Control[] =>
  choiceOfSeveral('outcome', 'Outcome', outcomeNames(context));

export const chosenOutcome = (context: Context, { outcome }: Options): number =>
  outcome === undefined ? 0 : placeAmong(outcome, outcomeNames(context), `There is no outcome "${outcome}".`);

/** For a cell of a table, where a year must not get a thousands mark. */
export const timeCell = (time: number): string => String(Number(time.toPrecision(6)));
