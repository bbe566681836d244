import type { FileOptions } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import type { Contents } from '../table';
import { startsWith, type Watch } from './bytes';
import { GIVE_A_TABLE } from './faults';

// Formats are told by how their files begin. The code for each is loaded when it is first needed.

type ReadBinary = (data: Uint8Array<ArrayBuffer>, options: FileOptions, watch: Watch) => Promise<Contents>;
type Unpack = (file: Blob, watch: Watch) => AsyncGenerator<Uint8Array>;
type BySignature<T> = [signature: RegExp, value: T][];

/* eslint-disable no-control-regex */
const READERS: BySignature<() => Promise<ReadBinary>> = [
  [/^\$FL[23]/, async () => (await import('./spss')).readSpss],
  [/^(<stata_dta>|[\x66-\x73][\x01\x02]\x01)/, async () => (await import('./stata')).readStata],
  [
    /^(RD[XAB][23]\r?\n|X\n\0\0\0|B\n[\0\x02\x03]\0\0|A\r?\n[23]\r?\n\d{6}\r?\n)/,
    async () => (await import('./r/read')).readR,
  ],
  [/^PAR1[\0-\x08\x15]/, async () => (await import('./parquet/read')).readParquet],
  [/^HEADER RECORD\*{7}LIB(RARY|V8)/, async () => (await import('./sas-transport')).readSasTransport],
];

const UNPACKERS: BySignature<() => Promise<Unpack>> = [
  [/^BZh[1-9](1AY&SY|\x17rE8P\x90)/, async () => (await import('./packed/bzip2')).unpackBzip2],
  [/^\xfd7zXZ\0/, async () => (await import('./packed/xz')).unpackXz],
  [/^\x28\xb5\x2f\xfd/, async () => (await import('./packed/zstd')).unpackZstd],
];

/** What people drop by mistake, and formats that are not read. */
const REFUSALS: BySignature<string> = [
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*)/, `The file is a picture, not a table. ${GIVE_A_TABLE}`],
  [/^%PDF-/, `The file is a PDF document, not a table. ${GIVE_A_TABLE}`],
  [
    /^\xd0\xcf\x11\xe0/,
    'The file is an old or a password-protected Office file. Save it as .xlsx without a password, or as CSV.',
  ],
  [/^ARROW1\0/, 'The file is in the Arrow or Feather format. Write it as Parquet or CSV.'],
  [
    /^(\0{12}\xc2\xea\x81\x60|\*\*COMPRESSED\*\*)/,
    'The file is a SAS data set or CPORT file. In SAS, write it with the XPORT engine, or export it as CSV.',
  ],
  [
    /^(7z\xbc\xaf|Rar!\x1a|[^]{257}ustar[\0 ][0 ][0\0])/,
    'The file is a tar, 7z or RAR archive. Unpack it, and give the table that is in it.',
  ],
];
/* eslint-enable no-control-regex */

function lookUp<T>(table: BySignature<T>, head: Uint8Array): T | undefined {
  const opening = String.fromCharCode(...head.subarray(0, 512));
  return table.find(([signature]) => signature.test(opening))?.[1];
}

export function isZip(head: Uint8Array): boolean {
  return startsWith(head, 'PK\x03\x04') || startsWith(head, 'PK\x05\x06');
}

export function isGzip(head: Uint8Array): boolean {
  return startsWith(head, '\x1f\x8b');
}

export function unpackerOf(head: Uint8Array): (() => Promise<Unpack>) | undefined {
  return lookUp(UNPACKERS, head);
}

export function binaryReader(head: Uint8Array): (() => Promise<ReadBinary>) | undefined {
  return lookUp(READERS, head);
}

export function refuseOtherFormats(head: Uint8Array): void {
  const refusal = lookUp(REFUSALS, head);
  if (refusal) throw new InputError(refusal);
}
