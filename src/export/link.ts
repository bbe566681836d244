import { strFromU8, strToU8, unzlibSync, zlibSync } from 'fflate';
import { InputError } from '../analysis/errors';
import { parseAnalysis } from '../analysis/parse';
import type { Analysis } from '../analysis/schema';

const LINK_VERSION = 1;

/** The part of a link from `#` on, which a browser sends to no server: the version, then zlib in base64url. */
export function linkFragment(analysis: Analysis): string {
  const packed = zlibSync(strToU8(JSON.stringify(analysis)), { level: 9 });
  const base64 = btoa(strFromU8(packed, true));
  return `#analysis=${LINK_VERSION}.${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export function analysisOfFragment(fragment: string): Analysis {
  const [, version, base64 = ''] = /^#analysis=(\d+)\.(.*)$/.exec(fragment) ?? [];
  if (Number(version) > LINK_VERSION)
    throw new InputError('This link was made by a newer version of panelmix. Open it with that version.');
  let value: unknown;
  try {
    const packed = strToU8(atob(base64.replaceAll('-', '+').replaceAll('_', '/')), true);
    const json = unzlibSync(packed);
    if (!endsWithChecksum(packed, json)) throw new Error('The checksum differs.');
    value = JSON.parse(strFromU8(json));
  } catch {
    throw new InputError('This link is damaged or cut short. Copy the whole link, or ask for it again.');
  }
  return parseAnalysis(value);
}

/** fflate writes zlib's Adler-32 but does not check it. */
function endsWithChecksum(packed: Uint8Array, content: Uint8Array): boolean {
  return zlibSync(content, { level: 0 }).slice(-4).join() === packed.slice(-4).join();
}
