import type { Cursor } from './cursor';

// The layout follows "System File Format" in the GNU PSPP Developers Guide.

/** Texts stay bytes until the encoding is known, which comes last. */
export interface SpssVariable {
  shortName: Uint8Array;
  /** 0 for a number. */
  width: number;
  /** The kind of display format. */
  format: number;
  /** Each of eight bytes: a number, or the start of a string. */
  missing: Cursor[];
  /** The first two of `missing` are the ends of a range. */
  hasRange: boolean;
  labels: { value: Cursor; label: Uint8Array }[];
}

export interface SpssDictionary {
  /** 0: none. 1: by codes. 2: by codes, then by zlib. */
  compression: number;
  /** -1 where the writer did not know. */
  cases: number;
  bias: number;
  variables: SpssVariable[];
  /** The extension records, by subtype. */
  extensions: Map<number, Cursor>;
}

const CONTINUATION = -1;

function readVariable(cursor: Cursor): SpssVariable {
  const [width, hasLabel, missingCount, printFormat] = cursor.list(5, 4, () => cursor.int32());
  cursor.check(width >= CONTINUATION && width <= 255 && Math.abs(missingCount) <= 3 && missingCount !== -1);
  const shortName = cursor.bytes(8);
  if (hasLabel) cursor.skip(4 * Math.ceil(cursor.int32() / 4));
  const missing = cursor.list(Math.abs(missingCount), 8, () => cursor.part(8));
  return {
    shortName,
    width,
    format: (printFormat >> 16) & 255,
    missing,
    hasRange: missingCount < 0,
    labels: [],
  };
}

function readValueLabels(cursor: Cursor, records: SpssVariable[]): void {
  const labels = cursor.list(cursor.int32(), 16, () => {
    const value = cursor.part(8);
    const length = cursor.unsigned(1);
    return { value, label: cursor.bytes(8 * Math.ceil((length + 1) / 8) - 1).subarray(0, length) };
  });
  cursor.check(cursor.int32() === 4);
  for (const index of cursor.list(cursor.int32(), 4, () => cursor.int32())) {
    cursor.check(index >= 1 && index <= records.length);
    records[index - 1].labels = labels;
  }
}

/** Leaves the cursor at the data. */
export function readSpssDictionary(cursor: Cursor): SpssDictionary {
  cursor.skip(64);
  cursor.littleEndian = cursor.bytes(4)[0] !== 0;
  const [, compression, , cases] = cursor.list(4, 4, () => cursor.int32());
  const bias = cursor.float64();
  cursor.skip(84);
  const records: SpssVariable[] = [];
  const extensions = new Map<number, Cursor>();
  for (let type = cursor.int32(); type !== 999; type = cursor.int32()) {
    cursor.check([2, 3, 6, 7].includes(type));
    if (type === 2) records.push(readVariable(cursor));
    if (type === 3) readValueLabels(cursor, records);
    if (type === 6) cursor.skip(80 * cursor.int32());
    if (type === 7) extensions.set(cursor.int32(), cursor.part(cursor.int32() * cursor.int32()));
  }
  cursor.skip(4);
  return {
    compression,
    cases,
    bias,
    variables: records.filter(({ width }) => width !== CONTINUATION),
    extensions,
  };
}
