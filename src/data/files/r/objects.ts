import type { Items } from './input';

type Contents =
  /** A missing value is NaN. */
  | { type: 'logical' | 'integer'; length: number; at: Items }
  | { type: 'double'; length: number; at: Items; bitsAt?(index: number): bigint }
  | { type: 'character'; length: number; at(index: number): string | null }
  | { type: 'list'; items: RObject[] }
  | { type: 'pairs'; items: RObject[]; tags: string[] }
  | { type: 'symbol'; name: string }
  /** Code, environments and all else that is not data. */
  | { type: 'other' };

/** What is kept of an object of R. */
export type RObject = Contents & { attributes?: Map<string, RObject> };
export type RVector = Extract<RObject, { length: number }>;
export type RNumbers = Exclude<RVector, { type: 'character' }>;

export const OTHER: RObject = { type: 'other' };

/** No attribute that is read whole is longer than this, however it is stored. */
const LONGEST_ATTRIBUTE = 10_000_000;

export function isVector(object: RObject | undefined): object is RVector {
  return object !== undefined && 'length' in object;
}

export function isNumbers(object: RObject | undefined): object is RNumbers {
  return isVector(object) && object.type !== 'character';
}

/** The items of a vector as text, a missing one as empty. */
export function textsOf(object: RObject | undefined): string[] {
  if (!isVector(object) || object.length > LONGEST_ATTRIBUTE) return [];
  return Array.from({ length: object.length }, (_, index) => {
    const item = object.at(index);
    return item === null || Number.isNaN(item) ? '' : String(item);
  });
}

export function attributeTexts({ attributes }: RObject, name: string): string[] {
  return textsOf(attributes?.get(name));
}

export function inherits(object: RObject, className: string): boolean {
  return attributeTexts(object, 'class').includes(className);
}
