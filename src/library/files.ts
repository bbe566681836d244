import { openAsBlob } from 'node:fs';
import { access, constants, readFile, stat } from 'node:fs/promises';
import { InputError } from '../analysis/errors';

const CAUSES = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'a part of its path is not a folder'],
  ['EEXIST', 'a file of that name is in the way'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['ENAMETOOLONG', 'the name is too long'],
]);

/** The system's complaint about a path, in words. Anything else is passed on as it is. */
export function fileError(error: unknown, action: string, path: string): unknown {
  const cause = CAUSES.get((error as NodeJS.ErrnoException).code ?? '');
  return cause ? new InputError(`Cannot ${action} "${path}": ${cause}. Check the path.`) : error;
}

/** A file as a blob that is read as it is needed. A pipe is read at once. */
export async function openFile(path: string): Promise<Blob> {
  try {
    await access(path, constants.R_OK);
    return (await stat(path)).isFile() ? await openAsBlob(path) : new Blob([await readFile(path)]);
  } catch (error) {
    throw fileError(error, 'read', path);
  }
}
