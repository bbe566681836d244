import { groups, range } from 'd3-array';
import type { ParameterName } from '../analysis/result';
import { capitalised } from '../text/wording';
import type { Domain } from './domain';
import type { LabelSet } from './model';

/** What can be renumbered: the clusters of a label set, by its index, or labels of a model's own, by name. */
export type Labelling = number | string;

/** What an index adds to a parameter's name. `isDeviant` turns `size` into `deviantSize`. */
type Keys = Omit<ParameterName, 'name'> & { isDeviant?: true };

export interface Axis {
  size: number;
  keysOf?(index: number): Keys;
  /** Its entries trade places with these labels. */
  labelling?: Labelling;
}

/** In place of an axis that a field does not vary along. Every index falls on its one entry. */
export const COMMON: Axis = { size: 1 };

export function namedAxis(names: string[], labelling?: Labelling): Axis {
  return { size: names.length, keysOf: (index) => ({ at: [names[index]] }), labelling };
}

/** The clusters of a label set, and with `withDeviant` its deviant cluster too. */
export function clusterAxis({ clusters, kinds }: LabelSet, set = 0, withDeviant = false): Axis {
  const keysOf = (k: number): Keys => (k < clusters ? { cluster: k + 1 } : { isDeviant: true });
  return { size: withDeviant ? kinds.length : clusters, keysOf, labelling: set };
}

/** An array of parameters, with up to four axes. */
export interface FieldSpec {
  name: string;
  axes: Axis[];
  /** Simplexes and paths run along the last axis, covariances along the last two. Absent: derived, and not stored. */
  domain?: Domain['kind'];
  /** The entries that fail it are constants. */
  isFree?(...indices: number[]): boolean;
  /** Keys that all its parameters have. */
  keys?: Keys;
  /** In place of the name that the axes give. Null leaves an entry out of the results. */
  nameOf?(...indices: number[]): ParameterName | null;
  /** What is reported, laid out by the axes. Absent: the entries, or for a simplex their probabilities. */
  valuesOf?(state: Float64Array): ArrayLike<number>;
  /** Its entries are themselves such labels, as those of a hidden path are. */
  holds?: Labelling;
  /** For a field whose entries do not simply trade places. */
  permute?(state: Float64Array, labelling: Labelling, order: ArrayLike<number>): void;
}

interface Entry {
  indices: number[];
  /** In the state. */
  at: number;
}

/** A field's place in the state, and all that follows from it. */
export class Field {
  readonly size: number;
  private readonly strides: number[];
  private known?: { reported: (Entry & { name: ParameterName })[]; sources: Int32Array };

  /** `stride` is that of the first axis, where other fields lie between its entries. */
  constructor(
    readonly spec: FieldSpec,
    readonly offset: number,
    private readonly previous?: Field,
    stride?: number,
  ) {
    const { axes } = spec;
    this.size = sizeOf(axes);
    this.strides = [0, 1, 2, 3].map((a) => (axes[a]?.size > 1 ? sizeOf(axes.slice(a + 1)) : 0));
    if (stride) this.strides[0] = stride;
  }

  /** The place of an entry in the state. */
  at(first = 0, second = 0, third = 0, fourth = 0): number {
    const { strides } = this;
    return this.offset + first * strides[0] + second * strides[1] + third * strides[2] + fourth * strides[3];
  }

  /** A view of its entries, or of those with one index on the first axis. */
  of(state: Float64Array, first?: number): Float64Array {
    const from = this.at(first);
    return state.subarray(
      from,
      from + (first === undefined ? this.size : this.size / this.spec.axes[0].size),
    );
  }

  get domains(): Domain[] {
    const { domain: kind, axes, isFree } = this.spec;
    if (!kind || this.size === 0) return [];
    if (kind === 'covariance')
      return this.entriesOf(axes.slice(0, -2)).map(({ at }) => ({
        kind,
        offset: at,
        size: axes.at(-1)!.size,
      }));
    const free = this.entriesOf(axes).filter(({ indices }) => isFree?.(...indices) ?? true);
    const runsAlongRows = kind === 'logSimplex' || kind === 'binaryPath';
    const rows = groups(free, ({ indices }) => runsAlongRows && this.at(...indices.slice(0, -1)));
    return rows.map(([, entries]) => ({ kind, at: entries.map(({ at }) => at) }));
  }

  /** The entries that the results list. */
  get reported(): (Entry & { name: ParameterName })[] {
    return this.listing.reported;
  }

  /** The index of its first parameter among those of all fields. */
  get firstParameter(): number {
    return this.previous ? this.previous.firstParameter + this.previous.reported.length : 0;
  }

  /** The indices, among all parameters, of its own that meet a test. */
  parametersWhere(test: (...indices: number[]) => boolean): number[] {
    const { firstParameter } = this;
    return this.reported.flatMap(({ indices }, p) => (test(...indices) ? firstParameter + p : []));
  }

  /** Writes its parameters from `first` on, and returns where they end. */
  report(state: Float64Array, into: Float64Array, first: number): number {
    const { sources } = this.listing;
    const { valuesOf, domain } = this.spec;
    const values = valuesOf && sources.length > 0 ? valuesOf(state) : state;
    const areLogs = !valuesOf && domain === 'logSimplex';
    for (let p = 0; p < sources.length; p++)
      into[first + p] = areLogs ? Math.exp(values[sources[p]]) : values[sources[p]];
    return first + sources.length;
  }

  /** Label k takes what label `order[k]` had. Nested labels trade places `within` one index of the first axis. */
  permute(state: Float64Array, labelling: Labelling, order: ArrayLike<number>, within?: number): void {
    const { axes, domain, holds, permute } = this.spec;
    if (permute) return permute(state, labelling, order);
    if (!domain || (holds !== labelling && !axes.some((axis) => axis.labelling === labelling))) return;
    const before = state.slice();
    const oldLabels = holds === labelling ? Array.from(order) : undefined;
    const copy = (a: number, to: number, from: number): void => {
      const { size, labelling: own } = axes[a];
      const isLast = a === axes.length - 1;
      for (let i = 0; i < size; i++) {
        if (a === 0 && within !== undefined && i !== within) continue;
        const target = to + i * this.strides[a];
        const source = from + (own === labelling ? order[i] : i) * this.strides[a];
        if (!isLast) copy(a + 1, target, source);
        else state[target] = oldLabels ? oldLabels.indexOf(before[source]) : before[source];
      }
    };
    copy(0, this.offset, this.offset);
  }

  private entriesOf(axes: Axis[]): Entry[] {
    const all = axes.reduce<number[][]>(
      (heads, { size }) => heads.flatMap((head) => range(size).map((i) => [...head, i])),
      [[]],
    );
    return all.map((indices) => ({ indices, at: this.at(...indices) }));
  }

  /** Made at first use, as many models are built only to read states. */
  private get listing(): NonNullable<Field['known']> {
    if (this.known) return this.known;
    const { axes, nameOf, valuesOf } = this.spec;
    const named = this.entriesOf(axes).flatMap((entry, place) => {
      const name = nameOf ? nameOf(...entry.indices) : this.nameByAxes(entry.indices);
      return name ? { ...entry, name, place } : [];
    });
    this.known = {
      reported: named,
      sources: Int32Array.from(named, ({ at, place }) => (valuesOf ? place : at)),
    };
    return this.known;
  }

  /** A path is not reported, nor a constant, nor the lower half of a covariance matrix. */
  private nameByAxes(indices: number[]): ParameterName | null {
    const { name, axes, domain, keys, isFree } = this.spec;
    const isMirrored = domain === 'covariance' && indices.at(-2)! > indices.at(-1)!;
    if (domain === 'binaryPath' || isMirrored || isFree?.(...indices) === false) return null;
    const parts = [keys ?? {}, ...axes.map((axis, a) => axis.keysOf?.(indices[a]) ?? {})];
    const { isDeviant, at, ...others }: Keys = Object.assign({}, ...parts);
    return {
      name: isDeviant ? `deviant${capitalised(name)}` : name,
      ...others,
      ...(at && { at: parts.flatMap((part) => part.at ?? []) }),
    };
  }
}

export function sizeOf(axes: Axis[]): number {
  return axes.reduce((product, { size }) => product * size, 1);
}
