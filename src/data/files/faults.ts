import { InputError } from '../../analysis/errors';

export const GIVE_A_TABLE = 'Give a CSV, Excel, R, Stata, SPSS, Parquet or SAS transport file.';

/** For a file that breaks the rules of its format. An error of unknown cause is never put down to this. */
export function damaged(format: string): InputError {
  return new InputError(`The ${format} file is damaged or cut short. Save it again, or export it as CSV.`);
}

export function damagedPacking(format: string): InputError {
  return new InputError(`The ${format} file is damaged or cut short. Download or pack it again.`);
}

/** For a library that could not go on, which damage, an unusual feature or a lack of memory may bring about. */
export function unreadable(format: string, error: unknown): InputError {
  const reason = error instanceof Error ? error.message : String(error);
  return new InputError(
    `The ${format} file could not be read (${reason}). Save it again, or export it as CSV.`,
  );
}

/** fflate and fzstd give a number to each fault that they find in their input. */
export function isDecoderFault(error: unknown): boolean {
  return (
    error instanceof Error && 'code' in error && typeof error.code === 'number' && error.name === 'Error'
  );
}
