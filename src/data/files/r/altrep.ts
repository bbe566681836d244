import { damaged } from '../faults';
import { isNumbers, OTHER, type RObject } from './objects';

/** As `as.character` writes a number: in the shorter notation, so that 100000 is `1e+05`. */
function asCharacter(value: number, penalty: number): string {
  if (!Number.isFinite(value)) return value > 0 ? 'Inf' : '-Inf';
  const rounded = Number(value.toPrecision(15));
  const scientific = rounded
    .toExponential()
    .replace(/e([-+])(\d)$/, (_, sign: string, digit: string) => `e${sign}0${digit}`);
  const fixed = rounded.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 15 });
  return fixed.length <= scientific.length + penalty ? fixed : scientific;
}

function sequence(type: 'integer' | 'double', state: RObject): RObject {
  if (!isNumbers(state) || state.length !== 3) throw damaged('R');
  const [length, first, step] = [0, 1, 2].map(state.at);
  if (!(Number.isInteger(length) && length >= 0 && Math.abs(step) === 1)) throw damaged('R');
  return { type, length, at: (index: number) => first + index * step };
}

function deferredStrings(state: RObject): RObject {
  const [numbers, scipen] = state.type === 'pairs' ? state.items : [];
  if (!isNumbers(numbers)) throw damaged('R');
  const penalty = isNumbers(scipen) && scipen.length > 0 ? scipen.at(0) : 0;
  const at = (index: number): string | null => {
    const value = numbers.at(index);
    if (Number.isNaN(value)) return null;
    const isPlain =
      numbers.type !== 'double' || (Number.isInteger(value) && value % 1e4 !== 0 && Math.abs(value) < 1e15);
    return isPlain ? String(value) : asCharacter(value, penalty);
  };
  return { type: 'character', length: numbers.length, at };
}

/** A vector that R stores as a recipe (ALTREP), such as `1:1000`. The recipes of other packages are not data. */
export function expandAltrep(info: RObject, state: RObject): RObject {
  const [recipe] = info.type === 'pairs' ? info.items : [];
  const name = recipe?.type === 'symbol' ? recipe.name : '';
  if (name === 'compact_intseq') return sequence('integer', state);
  if (name === 'compact_realseq') return sequence('double', state);
  if (name === 'deferred_string') return deferredStrings(state);
  return name.startsWith('wrap_') && 'items' in state ? (state.items[0] ?? OTHER) : OTHER;
}
