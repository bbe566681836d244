import type { ParameterName, ParameterSummary } from '../analysis/result';
import type { Fit } from '../inference/fit';
import type { Run } from '../inference/run';
import { matchLabellings } from '../math/partitions';
import { assignedClusters } from './assignment';
import { parameterKey } from './names';
import type { FitContext, ViewContext } from './view';

/** Another run's fit with the same numbers of clusters, each matched to the one on view that shares most members. */
export class MatchedRun {
  private readonly orders: number[][] = [];
  private parameters?: Map<string, ParameterSummary>;

  constructor(
    private readonly own: FitContext,
    readonly run: Run,
    readonly fit: Fit,
  ) {}

  /** For each unit on view, its most probable cluster in the other fit's numbering, or -1 where it is not there. */
  assigned(set = 0): number[] {
    return clustersById(this.own.run.ids, this.run, this.fit, set);
  }

  /** For each column on view, the other fit's. A deviant cluster is matched with a deviant one. */
  order(wave = 0): number[] {
    const { fit } = this.own;
    const { clusters, follows } = fit.labelSets[wave];
    const set = follows ? 0 : wave;
    this.orders[set] ??= [
      ...matchLabellings(assignedClusters(fit, set), this.assigned(set), clusters),
      clusters,
    ];
    return this.orders[set];
  }

  counterpart(parameter: ParameterName): ParameterSummary | undefined {
    const { cluster, to, wave = 1 } = parameter;
    this.parameters ??= new Map(this.fit.parameters.map((one) => [parameterKey(one), one]));
    const matched = {
      cluster: cluster && this.order(wave - 1)[cluster - 1] + 1,
      to: to && this.order(wave)[to - 1] + 1,
    };
    return this.parameters.get(parameterKey({ ...parameter, ...matched }));
  }
}

/** Units are found by id, since another run may have left out others. -1 where it lacks one. */
export function clustersById(ids: string[], run: Run, fit: Fit, set: number): number[] {
  const clusterOf = new Map(
    Array.from(assignedClusters(fit, set), (cluster, unit) => [run.ids[unit], cluster]),
  );
  return ids.map((id) => clusterOf.get(id) ?? -1);
}

/** The other runs on the same outcomes that have a fit with these numbers of clusters, the latest last. */
export function matchedRuns(
  context: ViewContext,
  isWanted: (run: Run) => boolean = () => true,
): MatchedRun[] {
  const countsOf = ({ labelSets }: Fit): string => labelSets.map(({ clusters }) => clusters).join();
  return context.otherRuns.flatMap((run) => {
    const fit = run.fits.find((other) => countsOf(other) === countsOf(context.fit));
    return fit && isWanted(run) && context.sharesOutcomes(run) ? new MatchedRun(context, run, fit) : [];
  });
}
