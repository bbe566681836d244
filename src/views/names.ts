import type { ParameterName } from '../analysis/result';
import type { ClusterCount } from '../analysis/schema';
import type { Label, Labels } from '../figures/canvas';
import { clusterColor, NEUTRAL_COLOR } from '../figures/palette';
import type { LabelSet } from '../models/model';
import { capitalised } from '../text/wording';

/** How many of the entries of `at` are states, for the parameters that have any. */
const STATES_IN_AT = new Map([
  ['transition', 2],
  ['afterGap', 2],
  ['precision', 1],
]);

/** A fit's clusters as they are before the user has named any. */
export function defaultClusters(
  { clusters, kinds }: LabelSet,
  colorIndices: (number | undefined)[] = [],
): Label[] {
  return kinds.map((_, index) =>
    index < clusters
      ? { index, name: `Cluster ${index + 1}`, color: clusterColor(colorIndices[index] ?? index) }
      : { index, name: 'Deviant', color: NEUTRAL_COLOR },
  );
}

/** "4", or "3, 3, 2" for one count a wave. */
export function countName(clusters: ClusterCount): string {
  return [clusters].flat().join(', ');
}

/** The label of a cluster that counts from 1, as those of parameters do. Undefined where it is not shown. */
export function clusterLabel(labels: Labels, cluster: number, wave = 1): Label | undefined {
  return (labels.clusterSets[wave - 1] ?? labels.clusters).find(({ index }) => index === cluster - 1);
}

/** "deviantSize" becomes "Deviant size". */
export function inWords(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return capitalised(words);
}

/**
 * A parameter as the user would say it: "Transition low to high, Cluster 2". `states` are the panel's own names,
 * by which the user's names for them are found.
 */
export function parameterName(parameter: ParameterName, labels: Labels, states: string[] = []): string {
  const { name, wave, cluster, versus, to, at = [] } = parameter;
  const clusterName = (k: number, ofWave = wave): string =>
    clusterLabel(labels, k, ofWave)?.name ?? `Cluster ${k}`;
  const stateName = (state: string): string =>
    labels.states.find(({ index }) => states[index] === state)?.name ?? state;
  const stateCount = STATES_IN_AT.get(name) ?? 0;
  const [path, rest] = [at.slice(0, stateCount).map(stateName).join(' to '), at.slice(stateCount).join(', ')];
  const what = [inWords(name), path, rest && (/^\([^()]*\)$/.test(rest) ? rest : `(${rest})`)]
    .filter(Boolean)
    .join(' ');
  const whose = [
    cluster !== undefined && clusterName(cluster),
    versus !== undefined && `against ${clusterName(versus)}`,
    to !== undefined && `to ${clusterName(to, (wave ?? 1) + 1)}`,
  ];
  return [what, whose.filter(Boolean).join(' '), wave !== undefined && `wave ${wave}`]
    .filter(Boolean)
    .join(', ');
}
