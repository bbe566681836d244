import type { Problem } from '../models/definition';
import type { Mixture } from '../models/mixture';
import { buildMixture } from '../models/registry';
import { Landmarks } from './relabel';
import { Search } from './search/search';

/** What a worker builds once for a problem, and keeps from task to task. */
export class Workbench {
  private whole?: Mixture;
  private lastLandmarks?: Landmarks;
  private searcher?: Search;

  constructor(readonly problem: Problem) {}

  get mixture(): Mixture {
    return (this.whole ??= buildMixture(this.problem));
  }

  landmarks(units: Int32Array): Landmarks {
    const known = this.lastLandmarks?.units;
    const isKnown = known?.length === units.length && known.every((unit, i) => unit === units[i]);
    if (!isKnown) this.lastLandmarks = new Landmarks(this.problem, units);
    return this.lastLandmarks!;
  }

  get search(): Search {
    return (this.searcher ??= Search.of(this.problem, () => this.mixture));
  }
}
