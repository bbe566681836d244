import { accessSync, constants, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, format, join, parse } from 'node:path';
import { fileError } from '../library/files';
import { warn } from './terminal';

/** The same under every name and link of a file. */
function identityOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev}:${stats.ino}`;
}

/** The folder of `--out`. A file in it is whole or absent, and never takes the place of an input. */
export class OutputFolder {
  private readonly inputs: Set<string | undefined>;

  /** Fails at once where the folder cannot be written, rather than after a long fit. */
  constructor(
    readonly path: string,
    inputs: (string | undefined)[],
  ) {
    this.inputs = new Set(inputs.flatMap((input) => (input && identityOf(input)) ?? []));
    try {
      mkdirSync(path, { recursive: true });
      accessSync(path, constants.W_OK);
    } catch (error) {
      throw fileError(error, 'write to', path);
    }
  }

  /** Synchronous, so that Ctrl-C is handled between two files and not within one. */
  write(name: string, bytes: Uint8Array): void {
    const target = this.sparingInputs(join(this.path, name));
    const partial = `${target}.${process.pid}.partial`;
    try {
      mkdirSync(dirname(target), { recursive: true });
      try {
        writeFileSync(partial, bytes);
        renameSync(partial, target);
      } finally {
        rmSync(partial, { force: true });
      }
    } catch (error) {
      throw fileError(error, 'write', target);
    }
  }

  private sparingInputs(path: string): string {
    if (!this.inputs.has(identityOf(path))) return path;
    const { dir, name, ext } = parse(path);
    const other = this.sparingInputs(format({ dir, name: `${name}-new`, ext }));
    warn(`"${path}" is an input of this command, so it stays. The new one is "${other}".`);
    return other;
  }
}
