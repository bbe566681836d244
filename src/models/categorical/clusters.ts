import type { ParameterName } from '../../analysis/result';
import type { Analysis } from '../../analysis/schema';
import { exchangeableLabels } from '../labels';
import type { LabelSet } from '../model';
import type { Moves } from './moves';

const STAYER_KIND = 1;

/** A row that a cluster's members are expected to visit less often than this, all told, shows only the prior. */
const LEAST_VISITS = 0.5;

/** The clusters whose matrices are estimated. The stayers, who need movers beside them, come after. */
export function moverCount({ stayers }: Analysis, clusters: number): number {
  return stayers && clusters > 1 ? clusters - 1 : clusters;
}

export function moversAndStayers(movers: number, clusters: number): LabelSet {
  const labels = exchangeableLabels(clusters);
  return { ...labels, kinds: labels.kinds.fill(STAYER_KIND, movers) };
}

/** A reported number with the row that it rests on. `to` is absent for a number of the whole row. */
export interface RowParameter {
  name: ParameterName;
  cluster: number;
  row: number;
  to?: number;
}

/** Every cell of every row that can be reached, constants too, so that matrices are whole. */
export function transitionParameters({ layout }: Moves, clusters: number): RowParameter[] {
  const parameters: RowParameter[] = [];
  for (let cluster = 0; cluster < clusters; cluster++)
    layout.destinations.forEach(({ length }, row) => {
      for (let to = 0; length > 0 && to < layout.states; to++) {
        const name = { name: 'transition', cluster: cluster + 1, at: layout.nameOf(row, to) };
        parameters.push({ name, cluster, row, to });
      }
    });
  return parameters;
}

/** The indices of the estimated parameters in rows that no member of their cluster is seen to leave from. */
export function unvisited(
  moves: Moves,
  parameters: RowParameter[],
  movers: number,
  probabilities: Float32Array,
): number[] {
  const { panel, layout } = moves;
  const columns = probabilities.length / panel.units;
  const visits = new Float64Array(layout.rows.length * movers);
  let unit = 0;
  const move = (at: number): void => {
    const row = moves.rowInto(at);
    for (let k = 0; k < movers; k++) visits[row * movers + k] += probabilities[unit * columns + k];
  };
  for (; unit < panel.units; unit++) moves.walk(unit, { move });
  return parameters.flatMap(({ cluster, row, to }, index) => {
    const destinations = layout.destinations[row];
    const estimated =
      cluster < movers && destinations.length > 1 && (to === undefined || destinations.includes(to));
    return estimated && visits[row * movers + cluster] < LEAST_VISITS ? [index] : [];
  });
}
