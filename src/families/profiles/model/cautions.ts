import { range, sum } from 'd3-array';
import { joined, phrase, type Phrase } from '../../../text/phrase';
import { atWave } from '../stage';
import type { StageMixture } from './stage-mixture';

/** A cluster has collapsed where this share of its members, and so many at least, have one value. */
const COLLAPSE = { share: 0.95, members: 10 };

/** The value that nearly all of a cluster's members have, if there is one. Boyer and Moore's vote finds the candidate. */
function soleValue(
  { stage, columns }: StageMixture,
  probabilities: Float32Array,
  cluster: number,
  variable: number,
): number | null {
  const visit = (use: (value: number, weight: number) => void): void => {
    for (let row = 0; row < stage.rows; row++) {
      const value = stage.values[row * stage.variables.length + variable];
      if (!Number.isNaN(value)) use(value, probabilities[row * columns + cluster]);
    }
  };
  let candidate = NaN;
  let lead = 0;
  let votes = 0;
  let total = 0;
  visit((value, weight) => {
    lead += value === candidate ? weight : -weight;
    if (lead < 0) [candidate, lead] = [value, -lead];
  });
  visit((value, weight) => {
    total += weight;
    if (value === candidate) votes += weight;
  });
  return votes >= Math.max(COLLAPSE.members, COLLAPSE.share * total) ? candidate : null;
}

function collapses(mixture: StageMixture, probabilities: Float32Array): Phrase[] {
  const { stage, normals } = mixture;
  return stage.variables.flatMap((name, j) => {
    const cases = range(normals.count).flatMap((k) => {
      const value = soleValue(mixture, probabilities, k, j);
      return value === null ? [] : [phrase`${value} in ${{ clusters: [k + 1], wave: stage.wave }}`];
    });
    if (cases.length === 0) return [];
    return [
      phrase`On "${name}"${atWave(stage)}, nearly all members have one value (${joined(cases, ', ')}), so only the prior keeps the variance above 0. If such a cluster is merely the units that gave one answer, raise "prior.scale", share the covariances or leave the variable out.`,
    ];
  });
}

function smallSamples(mixture: StageMixture, probabilities: Float32Array): Phrase[] {
  const { stage, prior } = mixture;
  const { count, size } = mixture.normals;
  if (prior.diagonal || size === 1) return [];
  const byPattern = mixture.members(probabilities);
  const members = range(count).map((k) => sum(byPattern, (own) => own[k]));
  if (prior.shared) {
    const units = Math.round(sum(members));
    return units - count >= size
      ? []
      : [
          `${units} units are too few for a covariance matrix of ${size} variables${atWave(stage)}, so it rests largely on the prior. Try a diagonal one, or fewer variables.`,
        ];
  }
  const small = range(count).filter((k) => members[k] >= 1 && members[k] < size + 1);
  if (small.length === 0) return [];
  const named = small.map(
    (k) => phrase`${{ clusters: [k + 1], wave: stage.wave }} has about ${Math.round(members[k])}`,
  );
  return [
    phrase`A covariance matrix of ${size} variables needs more than ${size} members, but${atWave(stage)} ${joined(named, ', ')}, so it rests largely on the prior. Try diagonal or shared covariances, or fewer variables.`,
  ];
}

/** Where a stage's covariances come from the prior more than from the data, given its rows × columns. */
export function cautionsOf(mixture: StageMixture, probabilities: Float32Array): Phrase[] {
  return [...collapses(mixture, probabilities), ...smallSamples(mixture, probabilities)];
}
