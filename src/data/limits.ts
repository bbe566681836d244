import { InputError } from '../analysis/errors';
import { counted } from '../text/wording';

/** Past these a file is refused, before it can exhaust the memory of a browser tab. */
export const LIMITS = {
  /** Also after unpacking. */
  bytes: 1_000_000_000,
  /** A sheet's XML takes about ten times the room of its cells. */
  workbookBytes: 4_000_000_000,
  workbookCells: 100_000_000,
  rows: 50_000_000,
  columns: 20_000,
  /** Rows × columns, and units × the periods that they span. */
  cells: 500_000_000,
  values: 100_000_000,
  units: 5_000_000,
  periods: 100_000,
  /** Different ones, before they are put into periods. */
  times: 2_000_000,
  states: 100,
  waves: 100,
  variables: 200,
  /** Of a covariate or a stratum. */
  levels: 200,
  terms: 500,
};

export function refusePast(limit: keyof typeof LIMITS, size: number, advice: string): void {
  if (size > LIMITS[limit])
    throw new InputError(
      `The data has more than ${counted(LIMITS[limit])} ${limit}, which is the limit. ${advice}`,
    );
}
