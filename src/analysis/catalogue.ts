import { DECLARATIONS } from '../families/declarations';
import type { ModelDeclaration } from './option';

export type ModelName = (typeof DECLARATIONS)[number]['name'];
export type PanelKind = ModelDeclaration['kind'];

/** Every model that is known. The first of a kind is its default. */
export const MODELS: ModelDeclaration<ModelName>[] = [...DECLARATIONS];

export function declarationOf(name: string): ModelDeclaration<ModelName> {
  const declaration = MODELS.find((model) => model.name === name);
  if (!declaration) throw new Error(`The model "${name}" is not declared.`);
  return declaration;
}

/** The models that read a kind of panel, perhaps only those that treat time in one way. */
export function modelsOf(kind: PanelKind, time?: ModelDeclaration['time']): ModelName[] {
  return MODELS.filter((model) => model.kind === kind && (!time || model.time === time)).map(
    ({ name }) => name,
  );
}

/** The models that have an option. */
export function ownersOf(path: string): ModelName[] {
  return MODELS.filter(({ options }) => Object.hasOwn(options, path)).map(({ name }) => name);
}
