import { gatherSlots, type Variable } from '../layouts/frame';
import { noteMissingCodes } from './missing-codes';
import { blankLeftOut, type Preparing } from './preparing';
import { transform } from './transform';

/** A numeric variable in every slot, NaN where it is missing. */
export function readNumbers({ reader, frame }: Preparing, variable: Variable): Float64Array {
  const byEntry = variable.columns.map((column) => reader.numbers(column));
  const values = gatherSlots(variable, byEntry, new Float64Array(variable.rowOfSlot.length), NaN);
  blankLeftOut(frame, values, NaN);
  noteMissingCodes(reader, variable.columns, values);
  return values;
}

export function readOutcome(preparing: Preparing, variable: Variable): Float64Array {
  const values = readNumbers(preparing, variable);
  transform(preparing, variable.name, values);
  return values;
}
