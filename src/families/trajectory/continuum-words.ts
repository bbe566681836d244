import { joined, phrase, type Phrase } from '../../text/phrase';
import type { Continuum } from './model/continuum/judge';

const AS_BANDS = 'They can describe the spread, but not prove that there are kinds.';

const slicesOf = (kinds: number[][]): number[][] => kinds.filter(({ length }) => length > 1);

/** In plain words. */
export function continuumInWords({ kinds }: Pick<Continuum, 'kinds'>): Phrase {
  if (kinds.length === 1)
    return `The clusters look like slices of a continuum: once each unit has a level and a slope of its own, no clear gap is left between them. ${AS_BANDS}`;
  const slices = slicesOf(kinds).map(
    (clusters) =>
      phrase`${{ clusters: clusters.map((k) => k + 1), opens: true }} shade into each other, with no clear gap between them.`,
  );
  if (slices.length === 0)
    return 'The groups are distinct: even when each unit has a level and a slope of its own, the units thin out between the clusters.';
  return joined([`The data shows ${kinds.length} distinct groups.`, ...slices, AS_BANDS]);
}

export const continuumCautions = (continuum: Continuum | null): Phrase[] =>
  continuum && slicesOf(continuum.kinds).length > 0 ? [continuumInWords(continuum)] : [];
