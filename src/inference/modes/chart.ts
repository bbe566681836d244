import { groups, max, range, sum } from 'd3-array';
import { asShares } from '../../math/estimate';
import { logSumExp } from '../../math/special';
import type { Chains } from '../chains';
import { drawsInModes, joinDraws, sliceDraws, thinDraws, visitsOf } from '../draws';
import type { MarginalLikelihood } from '../evidence/bridge';
import type { Draws, Fit, Landscape } from '../fit';
import { permuteDraws, permuteProfile } from '../relabel';
import { byLikelihood, groupByMode, type Span } from './apart';
import { errorOfVisits, kinshipOf } from './kinship';
import { mergePatches, traceOf, type Patch } from './patches';
import { regionsOf, wholeRegion, type Region } from './regions';

/** Each one slows every jump and every kept draw. */
export const MOST_MODES = 16;
/** A solution with fewer of the chains' draws is not listed. */
const LEAST_VISITS = 20;
/** Below it, a mode's pilot still describes it better than the chains' draws. */
const ENOUGH_VISITS = 300;
const MOST_SHAPING_DRAWS = 3000;
const CLASSIFIED_DRAWS = 40;

export interface Mode extends Patch {
  /** By its pilot. Given only for as long as no chain has been in it. */
  logMassUnreached?: number;
}

/** The modes that are known, and the chains' draws sorted among them. With one mode it does next to nothing. */
export class Chart {
  /** Empty where there is only one. */
  private modes: Mode[] = [];
  private known: Landscape = { isScattered: false };
  private sortedBy: Region[] = [];
  /** For each mode, the first that has the same clusters. */
  private kin = [0];

  /** Each mode's mass by the draws as they are now, where it has been asked for. */
  readonly bridges = new Map<number, Promise<MarginalLikelihood | null>>();

  constructor(readonly chains: Chains) {}

  /** For chains that go on from a finished fit. */
  static async of(chains: Chains, { modes, landscape }: Fit): Promise<Chart> {
    const chart = new Chart(chains);
    chart.known = landscape ?? chart.known;
    const visited = modes.flat().map((mode) => chart.drawsIn(mode));
    const patches = visited.filter(({ count }) => count >= LEAST_VISITS).map((draws) => chart.patchOf(draws));
    const isSorted = chains.kept.some((draws) => draws.modes.some((mode) => mode > 0));
    if (isSorted) await chart.adopt(patches.length > 0 ? patches : [chart.patchOf(visited[0])]);
    return chart;
  }

  get regions(): Region[] {
    return this.modes.length > 0 ? this.sortedBy : [wholeRegion(this.chains.chains[0].position.pivot)];
  }

  get visits(): number[] {
    return visitsOf(this.chains.kept, Math.max(1, this.modes.length));
  }

  /** Of the kept draws, for each mode. */
  get shares(): number[] {
    return asShares(this.visits);
  }

  /** The modes of each solution that the chains have spent some time in, with its share of their draws, the largest first. */
  get solutions(): { modes: number[]; probability: number }[] {
    const { visits, shares, kin, chains } = this;
    const isPassed = (mode: number): boolean =>
      visits[mode] < LEAST_VISITS || Number.isFinite(errorOfVisits(chains.kept, mode));
    const visited = range(visits.length).filter((mode) => visits[mode] > 0);
    // Draws may be pooled only where the time spent in each mode reflects its mass.
    const families = groups(visited, (mode) =>
      visited.length > 1 && isPassed(mode) ? kin[mode] : -1 - mode,
    );
    return families
      .map(([, modes]) => ({ modes, probability: sum(modes, (mode) => shares[mode]) }))
      .sort((a, b) => b.probability - a.probability)
      .filter(({ modes }, place) => place === 0 || sum(modes, (mode) => visits[mode]) >= LEAST_VISITS);
  }

  get landscape(): Landscape {
    const { visits, known } = this;
    const unreached = this.modes.filter((_, mode) => visits[mode] < LEAST_VISITS);
    const logMassUnreached = logSumExp(
      [known, ...unreached].map((part) => part.logMassUnreached ?? -Infinity),
    );
    return { isScattered: known.isScattered, ...(Number.isFinite(logMassUnreached) && { logMassUnreached }) };
  }

  markScattered(): void {
    this.known = { ...this.known, isScattered: true };
  }

  /** Takes these as the modes, all under the labels of the first as far as they go, and sorts the draws among them. */
  async adopt(modes: Mode[]): Promise<void> {
    const { shape, problem, runner, landmarks } = this.chains;
    const profiles = modes.map(({ draws }) => this.chains.classifySample(draws, CLASSIFIED_DRAWS));
    const kinship = kinshipOf(shape.labelSets, profiles);
    const matched = modes.map((mode, m) => {
      const { orders } = kinship[m];
      const draws = permuteDraws(shape, thinDraws(mode.draws, MOST_SHAPING_DRAWS), () => orders);
      return { ...mode, draws, pivot: permuteProfile(mode.pivot, orders) };
    });
    const regions = regionsOf(shape, matched);
    const sort = (draws: Draws): Draws | Promise<Draws> =>
      draws.count === 0 ? draws : runner.run(problem, 'sort', { draws, landmarks, regions });
    this.chains.chains = await Promise.all(
      this.chains.chains.map(async ({ warmup, kept, position }) => ({
        warmup: await sort(warmup),
        kept: await sort(kept),
        position: { ...position, pivot: regions[0].pivot },
      })),
    );
    this.modes = modes.length > 1 ? matched : [];
    this.sortedBy = regions;
    this.kin = kinship.map(({ kin }) => kin);
    this.chains.atlas = undefined;
  }

  /** Lets the chains jump between the modes, aiming by these shares of the posterior. */
  async connect(shares = this.shares): Promise<void> {
    const { problem, runner, atlas } = this.chains;
    if (this.modes.length === 0 || atlas) return;
    const proposals = await Promise.all(
      this.modes.map(({ draws }, mode) => runner.run(problem, 'proposal', { draws, mode })),
    );
    // The root keeps a mode within reach whose share is underrated.
    const aims = asShares(shares.map((share) => Math.sqrt(Math.max(share, 0.01))));
    this.chains.atlas = { regions: this.sortedBy, proposals, aims };
  }

  /** Learns from the kept draws, which may show a mode that no search found, or that two are one. */
  async update(): Promise<void> {
    const { chains, visits } = this;
    this.bridges.clear();
    const isSingle = this.modes.length === 0;
    if (isSingle) {
      const aligned = chains.aligned();
      chains.chains = chains.roughlyOrdered(aligned, byLikelihood(aligned.map(({ kept }) => kept))[0]);
    }
    const patches = range(visits.length)
      .sort((a, b) => visits[b] - visits[a])
      .flatMap((mode): Mode[] => {
        if (!isSingle && visits[mode] === 0 && this.modes[mode].logMassUnreached === undefined) return [];
        if (!isSingle && visits[mode] < Math.min(ENOUGH_VISITS, max(visits)!)) return [this.modes[mode]];
        const parts = this.partsOf(mode);
        if (parts.length > 1) return parts.map((draws) => this.patchOf(draws));
        return isSingle ? [] : [this.patchOf(this.drawsIn(mode))];
      });
    const merged = mergePatches(chains.shape, patches).slice(0, MOST_MODES);
    if (!isSingle || merged.length > 1) await this.adopt(merged);
  }

  private drawsIn(mode: number): Draws {
    return joinDraws(this.chains.kept.map((draws) => drawsInModes(draws, [mode])));
  }

  private patchOf(draws: Draws): Patch {
    return { draws, pivot: this.chains.pivotOf(draws) };
  }

  /** The draws of a mode, in as many parts as they stay apart in, the largest first. None if they are all alike. */
  private partsOf(mode: number): Draws[] {
    const { shape, kept } = this.chains;
    const own = kept.map((draws) => drawsInModes(draws, [mode]));
    const parts = groupByMode(own.map((draws) => traceOf(shape, draws)));
    if (parts.length < 2) return [];
    const sizeOf = (spans: Span[]): number => sum(spans, ({ start, end }) => end - start);
    return parts
      .sort((a, b) => sizeOf(b) - sizeOf(a))
      .map((spans) => joinDraws(spans.map(({ chain, start, end }) => sliceDraws(own[chain], start, end))));
  }
}
