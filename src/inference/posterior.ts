import type { ParameterName, ParameterSummary } from '../analysis/result';
import { evenlySpaced } from '../math/estimate';
import type { Mixture } from '../models/mixture';
import type { Model } from '../models/model';
import { pooled } from './diagnostics/ranks';
import { chainsInModes } from './draws';
import type { Draws, Fit } from './fit';

export function stateAt({ count, states }: Draws, draw: number): Float64Array {
  const width = states.length / count;
  return states.subarray(draw * width, (draw + 1) * width);
}

/** One array of draws for each reported parameter. */
export function reportedDraws(mixture: Mixture, draws: Draws): Float64Array[] {
  const columns = mixture.parameters.map(() => new Float64Array(draws.count));
  const row = new Float64Array(columns.length);
  for (let draw = 0; draw < draws.count; draw++) {
    mixture.report(stateAt(draws, draw), row);
    for (let p = 0; p < row.length; p++) columns[p][draw] = row[p];
  }
  return columns;
}

/** The kept draws of a solution, as chains of one length. Every summary rests on those of the one that is shown. */
export function solutionDraws(
  { modes, chains, shown = 0 }: Pick<Fit, 'modes' | 'chains' | 'shown'>,
  solution = shown,
): Draws[] {
  return chainsInModes(
    chains.map(({ kept }) => kept),
    modes[solution],
  );
}

export const statesOf = (draws: Draws): Float64Array[] => spreadStates([draws], draws.count);

/** At most `most` states, evenly spread over the chains. They are views: copy one before changing it. */
export function spreadStates(chains: Draws[], most: number): Float64Array[] {
  const perChain = chains[0].count;
  return Array.from(evenlySpaced(chains.length * perChain, most), (at) =>
    stateAt(chains[Math.floor(at / perChain)], at % perChain),
  );
}

export function isParameter(parameter: ParameterName, wanted: ParameterName): boolean {
  return (
    (['name', 'wave', 'cluster', 'versus', 'to'] as const).every(
      (key) => wanted[key] === undefined || wanted[key] === parameter[key],
    ) && (wanted.at ?? []).every((value, i) => parameter.at?.[i] === value)
  );
}

/** A fit's draws, for whatever is derived from them. */
export class Posterior<M extends Model = Model> {
  /** The kept draws of the solution that is shown. */
  readonly chains: Draws[];
  private readonly remembered = new Map<unknown, unknown>();

  constructor(
    readonly fit: Fit,
    readonly mixture: Mixture<M>,
  ) {
    this.chains = solutionDraws(fit);
  }

  /** The index of the first parameter that has every key given, or -1. */
  indexOf(wanted: ParameterName): number {
    return this.fit.parameters.findIndex((parameter) => isParameter(parameter, wanted));
  }

  byChain(parameter: number): Float64Array[] {
    const reported = this.remember(reportedDraws, () =>
      this.chains.map((draws) => reportedDraws(this.mixture, draws)),
    );
    return reported.map((columns) => columns[parameter]);
  }

  /** The first parameter that has every key given. */
  summaryOf(wanted: ParameterName): ParameterSummary {
    return this.fit.parameters[this.indexOf(wanted)];
  }

  /** The draws of that parameter. */
  drawsOf(wanted: ParameterName): Float64Array {
    return this.draws(this.indexOf(wanted));
  }

  /** One chain after another. */
  draws(parameter: number): Float64Array {
    return pooled(this.byChain(parameter));
  }

  states(most: number): Float64Array[] {
    return spreadStates(this.chains, most);
  }

  /** What several views need is computed once. */
  remember<Value>(key: unknown, compute: () => Value): Value {
    if (!this.remembered.has(key)) this.remembered.set(key, compute());
    return this.remembered.get(key) as Value;
  }

  /** The same draws with the labels that the sampler had. */
  beforeRelabelling(draws: Draws): Draws {
    const raw = { ...draws, states: draws.states.slice() };
    let at = 0;
    for (let draw = 0; draw < draws.count; draw++)
      this.fit.labelSets.forEach(({ kinds, follows }, set) => {
        const labels = draws.rawLabels.subarray(at, at + kinds.length);
        at += kinds.length;
        const order = kinds.map((_, label) => labels.indexOf(label));
        if (!follows) this.mixture.permute(stateAt(raw, draw), set, order);
      });
    return raw;
  }
}
