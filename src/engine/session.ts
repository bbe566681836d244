import type { Table } from '../data/table';
import type { Fit } from '../inference/fit';
import { fitProblem } from '../inference/fitting';
import { Posterior } from '../inference/posterior';
import type { Run } from '../inference/run';
import { LocalRunner, type Runner } from '../inference/runner';
import { showing } from '../inference/solutions';
import { buildMixture } from '../models/registry';
import type { Appearance } from '../views/appearance';
import { followMembers } from '../views/follow-members';
import { resolveLabels } from '../views/labels';
import { fitContext } from '../views/registry';
import type { ViewContext } from '../views/view';
import { shareOutcomes } from './digest';
import type { FitRef } from './run-info';

export interface Source {
  file: Blob;
  table: Table;
}

interface OpenRun {
  run: Run;
  source: Source | null;
  /** By number of clusters. */
  appearances: Map<string, Appearance>;
}

/** What is open: the file, and the runs with their files and appearances. The services all work on it. */
export class Session {
  source: Source | null = null;
  private readonly open = new Map<string, OpenRun>();
  private lastId = 0;
  /** Only the latest, as a posterior holds the panel's statistics and every reported draw. */
  private latest?: { panel: object; posterior: Posterior };

  constructor(
    readonly runner: Runner = new LocalRunner(),
    /** In bytes. */
    readonly memoryLimit = Infinity,
  ) {}

  /** By id, the oldest first. */
  get runs(): ReadonlyMap<string, Run> {
    return new Map([...this.open].map(([id, { run }]) => [id, run]));
  }

  /** Opens a run under a fresh id or, for one that is restored, under its old one if that is free. */
  add(run: Omit<Run, 'id'>, source: Source | null, oldId?: string): Run {
    const id = oldId !== undefined && !this.open.has(oldId) ? oldId : String(this.lastId + 1);
    this.lastId = Math.max(this.lastId, Number(id) || 0);
    const added = { ...run, id };
    this.open.set(added.id, { run: added, source, appearances: new Map() });
    return added;
  }

  remove(runId: string): void {
    this.open.delete(runId);
    this.latest = undefined;
  }

  runOf(runId: string): Run {
    return this.entry(runId).run;
  }

  fitOf({ runId, clusters, solution = 1 }: FitRef): Fit {
    const fit = this.runOf(runId).fits.find((candidate) => String(candidate.clusters) === String(clusters));
    if (!fit) throw new Error(`The run has no fit with ${clusters} clusters.`);
    return showing(fit, solution - 1);
  }

  sourceOf(runId: string): Source | null {
    return this.entry(runId).source;
  }

  /** Gives a run that was opened without its data the file and dataset back. */
  attach(runId: string, source: Source, dataset: Run['dataset']): void {
    const entry = this.entry(runId);
    entry.source = source;
    entry.run.dataset = dataset;
  }

  /** What the user has set for a number of clusters, in all its solutions. */
  storedAppearanceOf({ runId, clusters }: FitRef): Appearance {
    return this.entry(runId).appearances.get(String(clusters)) ?? {};
  }

  /** A further solution has the names of the first where it has the same members, until it is given its own. */
  appearanceOf(ref: FitRef): Appearance {
    const stored = this.storedAppearanceOf(ref);
    const fit = this.fitOf(ref);
    if (!fit.shown) return stored;
    const first = this.fitOf({ ...ref, solution: 1 });
    const clusters = stored.solutions?.[fit.shown + 1] ?? followMembers(stored.clusters, first, fit).clusters;
    return { clusters, states: stored.states };
  }

  setAppearance(ref: FitRef, appearance: Appearance): void {
    const stored = this.storedAppearanceOf(ref);
    const { shown } = this.fitOf(ref);
    const { clusters = [], states } = appearance;
    const whole = shown
      ? { ...stored, states, solutions: { ...stored.solutions, [shown + 1]: clusters } }
      : appearance;
    this.entry(ref.runId).appearances.set(String(ref.clusters), whole);
  }

  /** After a run has gone on, gives names and colours to the clusters that have their members now. Returns the names that none has. */
  renewAppearances(runId: string, earlier: Fit[]): string[] {
    return this.runOf(runId).fits.flatMap((fit) => {
      const ref = { runId, clusters: fit.clusters };
      const { clusters, states, solutions = {} } = this.storedAppearanceOf(ref);
      const before = earlier.find((other) => String(other.clusters) === String(fit.clusters))!;
      const first = followMembers(clusters, before, fit);
      const others = Object.entries(solutions).map(([number, choices]) => {
        const now = showing(fit, Number(number) - 1);
        const found = followMembers(choices, showing(before, Number(number) - 1), now);
        return { number, ...found, isThere: Boolean(now.shown) };
      });
      const kept = others.filter(({ isThere }) => isThere).map(({ number, clusters }) => [number, clusters]);
      this.setAppearance(ref, {
        ...(first.clusters && { clusters: first.clusters }),
        ...(states && { states }),
        ...(kept.length > 0 && { solutions: Object.fromEntries(kept) }),
      });
      return [first, ...others].flatMap(({ lost }) => lost);
    });
  }

  contextOf(ref: FitRef): ViewContext {
    const run = this.runOf(ref.runId);
    const fit = this.fitOf(ref);
    // Live views need only the draws, which spares building the model on the panel again and again.
    const panel = (fit.assessment && run.dataset?.panel) ?? run.shape;
    if (this.latest?.posterior.fit !== fit || this.latest.panel !== panel) {
      const mixture = buildMixture({ panel, analysis: run.analysis, clusters: fit.clusters });
      this.latest = { panel, posterior: new Posterior(fit, mixture) };
    }
    const { posterior } = this.latest;
    const isFinished = ({ fits }: Run): boolean =>
      fits.length > 0 && fits.every(({ assessment }) => assessment);
    return {
      ...fitContext(run, posterior),
      labels: resolveLabels(run, posterior, this.appearanceOf(ref)),
      otherRuns: [...this.runs.values()].filter((other) => other !== run && isFinished(other)),
      sharesOutcomes: (other) => posterior.remember(other.dataset ?? other, () => shareOutcomes(run, other)),
      fitAnother: (problem, options) => fitProblem(problem, options, this.runner),
    };
  }

  private entry(runId: string): OpenRun {
    const entry = this.open.get(runId);
    if (!entry) throw new Error('That run is no longer open.');
    return entry;
  }
}
