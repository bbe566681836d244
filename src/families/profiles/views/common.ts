import { choice, type Control, type Options } from '../../../views/controls';
import type { ViewContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import { gapCounts } from '../stage';
import { profileFit } from '../statistics/profile-fit';

export const hasGaps = ({ panel }: ViewContext<ProfileModel>): boolean =>
  gapCounts(panel).some((count) => count > 0);

/** Which waves a view can show: with `ownClusters` those that follow no other, with `paired` those with two variables or more. */
interface WaveFilter {
  ownClusters?: boolean;
  paired?: boolean;
}

export function wavesOf(context: ViewContext<ProfileModel>, { ownClusters, paired }: WaveFilter): number[] {
  return context.panel.waves.flatMap(({ measures }, t) =>
    (ownClusters && context.fit.labelSets[t].follows) || (paired && measures.length < 2) ? [] : [t],
  );
}

/** None where only the first wave can be shown. */
export function waveChoice(context: ViewContext<ProfileModel>, filter: WaveFilter = {}): Control[] {
  const waves = wavesOf(context, filter);
  const options = waves.map((t) => [String(t + 1), profileFit(context).waves[t].name]);
  return waves.some((t) => t > 0) ? [choice('wave', 'Wave', options)] : [];
}

export const chosenWave = (options: Options): number => Number(options.wave ?? 1) - 1;

/** "Title, wave 2", or the title alone in a cross-section. */
export const titled = (title: string, wave: string): string => (wave ? `${title}: ${wave}` : title);

export const allMeasures = (stages: { measures: string[] }[]): string[] => [
  ...new Set(stages.flatMap(({ measures }) => measures)),
];
