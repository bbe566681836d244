import { range, sum } from 'd3-array';
import type { Fit } from '../inference/fit';
import { crossTable } from '../math/partitions';
import type { LabelChoices } from './appearance';
import { assignedClusters, columnsOf } from './assignment';

/** For each column of `to`, the column of `from` with which it shares most of its members and of theirs, or -1. */
function counterparts(from: Fit, to: Fit, set: number): number[] {
  const [rows, columns] = [from, to].map((fit) => columnsOf(fit, set));
  const shared = crossTable(assignedClusters(from, set), assignedClusters(to, set), rows, columns);
  return range(columns).map((k) => {
    const members = sum(shared, (row) => row[k]);
    return shared.findIndex((row) => 2 * row[k] > Math.max(members, sum(row)));
  });
}

export interface Followed {
  clusters: LabelChoices[] | undefined;
  /** The user's names that no cluster has taken over. */
  lost: string[];
}

/** The names and colours of one finished fit's clusters, for those of another on the same units that are clearly the same. */
export function followMembers(choices: LabelChoices[] | undefined, from: Fit, to: Fit): Followed {
  if (!choices || !from.assessment || !to.assessment) return { clusters: undefined, lost: [] };
  const lost: string[] = [];
  const clusters = Array.from(choices, (ofSet, set): LabelChoices => {
    const { names, colors, order } = ofSet ?? {};
    const earlier = counterparts(from, to, set);
    lost.push(...(names ?? []).flatMap((name, k) => (name && !earlier.includes(k) ? name : [])));
    return {
      ...(names && { names: earlier.map((k) => names[k] ?? null) }),
      ...(colors && { colors: earlier.map((k) => colors[k] ?? null) }),
      ...(order && { order: order.map((k) => earlier.indexOf(k)).filter((k) => k >= 0) }),
    };
  });
  return { clusters, lost };
}
