import { strFromU8 } from 'fflate';
import { expect } from 'vitest';
import { bundleOf } from '../../src/engine/bundle';

/** The bytes of a bundle's files by name, and `text(name)`. Anything that is left out fails the test. */
export async function filesOf(session, ref, options = {}) {
  const files = new Map();
  for await (const { name, bytes } of bundleOf(session, ref, { onOmission: expect.unreachable, ...options }))
    files.set(name, bytes);
  return Object.assign(files, { text: (name) => strFromU8(files.get(name)) });
}
