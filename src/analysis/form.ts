import { mergeAnalysis } from './merge';
import type { Option, OptionSet } from './option';
import { changeAt, valueAt } from './paths';
import type { Analysis } from './schema';
import type { Editor, Editors, Setting } from './setting';
import { z } from './zod';

const isReplaced = ({ replacedBy }: Option, analysis: Analysis): boolean =>
  replacedBy !== undefined && Boolean(valueAt(analysis, replacedBy));

/** The analysis with the options' defaults, and without the options that others replace. */
export function withDefaults<Given extends Analysis>(analysis: Given, options: OptionSet): Given {
  return Object.entries(options).reduce((filled, [path, option]) => {
    const given = valueAt(analysis, path);
    const kept = given === undefined ? option.default : given;
    const value = isReplaced(option, analysis) ? undefined : kept;
    return value === given ? filled : (mergeAnalysis(filled, changeAt(path, value)) as Given);
  }, analysis);
}

/** The editor that an option's type and bounds call for. None where that takes the data to say. */
function editorOf({ schema, choices }: Option): Editor | undefined {
  if (choices) return { kind: 'choice', options: choices };
  if (schema instanceof z.ZodBoolean) return { kind: 'toggle' };
  if (!(schema instanceof z.ZodNumber)) return undefined;
  const { type, minimum, maximum, exclusiveMinimum, exclusiveMaximum } = z.toJSONSchema(schema);
  const [above, below] = [exclusiveMinimum, exclusiveMaximum].filter((bound) => typeof bound === 'number');
  return {
    kind: 'number',
    min: minimum ?? above,
    max: maximum ?? below,
    whole: type === 'integer',
    isOpen: above !== undefined,
  };
}

/** An option's field, if it has one. */
export function settingOf(path: string, option: Option, editor = editorOf(option)): Setting[] {
  const group = (['prior', 'sampler'] as const).find((name) => path.startsWith(`${name}.`));
  const section = group ?? (option.isMain ? 'main' : 'options');
  return editor ? [{ ...editor, path, section, label: option.label, help: option.help }] : [];
}

export function settingsOf(options: OptionSet, analysis: Analysis, editors: Editors = {}): Setting[] {
  return Object.entries(options).flatMap(([path, option]) => {
    const editor = editors[path];
    const isLeftOut = editor === false || (option.isHidden && !editor) || isReplaced(option, analysis);
    return isLeftOut ? [] : settingOf(path, option, editor);
  });
}
