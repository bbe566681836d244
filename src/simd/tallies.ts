/** For each unit, how often it has each feature. */
export interface Tallies {
  features: number;
  /** Unit i holds the entries from `offsets[i]` up to `offsets[i + 1]`. */
  offsets: Int32Array;
  /** Identical units are recognised where they list their features in the same order. */
  featureAt: Int32Array;
  /** Whole numbers from 1 up. Null where all are 1. */
  countAt: Int32Array | null;
}

/** The distinct pairs of a feature and a count, and which of them each entry is. */
export interface Terms {
  termAt: Int32Array;
  featureOf: number[];
  countOf: number[];
}

export function findTerms({ features, offsets, featureAt, countAt }: Tallies): Terms {
  const termAt = new Int32Array(offsets[offsets.length - 1]);
  const byFeature = new Array<number[] | undefined>(features);
  const featureOf: number[] = [];
  const countOf: number[] = [];
  for (let at = 0; at < termAt.length; at++) {
    const count = countAt ? countAt[at] : 1;
    const byCount = byFeature[featureAt[at]] ?? [];
    byFeature[featureAt[at]] = byCount;
    if (byCount[count] === undefined) {
      byCount[count] = featureOf.push(featureAt[at]) - 1;
      countOf.push(count);
    }
    termAt[at] = byCount[count];
  }
  return { termAt, featureOf, countOf };
}

/** For each list, the first that is equal to it. */
function findTwins(offsets: Int32Array, items: Int32Array): Int32Array {
  const lists = offsets.length - 1;
  const bits = 33 - Math.clz32(lists);
  const table = new Int32Array(2 ** bits).fill(-1);
  const twinOf = new Int32Array(lists);
  const same = (a: number, b: number): boolean => {
    const length = offsets[a + 1] - offsets[a];
    if (length !== offsets[b + 1] - offsets[b]) return false;
    for (let i = 0; i < length; i++) if (items[offsets[a] + i] !== items[offsets[b] + i]) return false;
    return true;
  };
  for (let list = 0; list < lists; list++) {
    let hash = 0;
    for (let at = offsets[list]; at < offsets[list + 1]; at++)
      hash = Math.imul((hash ^ (hash >>> 15)) + items[at] + 1, 0x9e3779b1);
    let place = hash >>> (32 - bits);
    while (table[place] >= 0 && !same(table[place], list)) place = (place + 1) & (table.length - 1);
    if (table[place] < 0) table[place] = list;
    twinOf[list] = table[place];
  }
  return twinOf;
}

/** The indices in the order of their keys, which are whole numbers from 0 up to `most`. Ties keep their order. */
export function orderByKey(keys: Int32Array, most: number): Int32Array {
  const next = new Int32Array(most + 2);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key <= most; key++) next[key + 1] += next[key];
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return order;
}

/** The distinct lists, shortest first, so that the lengths of loops over them can be predicted. */
export function findPatterns(
  offsets: Int32Array,
  items: Int32Array,
): { patternOf: Int32Array; exampleOf: number[] } {
  const twinOf = findTwins(offsets, items);
  const lengths = new Int32Array(twinOf.length);
  let longest = 0;
  for (let list = 0; list < lengths.length; list++)
    longest = Math.max(longest, (lengths[list] = offsets[list + 1] - offsets[list]));
  const byLength = orderByKey(lengths, longest);
  const patternOf = new Int32Array(twinOf.length);
  const exampleOf: number[] = [];
  for (let i = 0; i < byLength.length; i++) {
    const list = byLength[i];
    patternOf[list] = twinOf[list] === list ? exampleOf.push(list) - 1 : patternOf[twinOf[list]];
  }
  return { patternOf, exampleOf };
}
