import { MODELS, type ModelName } from '../analysis/catalogue';
import type { ModelDeclaration } from '../analysis/option';
import { selectUnits } from '../data/select-units';
import { DEFINITIONS } from '../families/definitions';
import type { ModelDefinition, Problem } from './definition';
import { exchangeableLabels } from './labels';
import { buildMembership } from './membership';
import { Mixture } from './mixture';
import { StateLayout } from './state-layout';

export function definitionOf(name: string): ModelDefinition {
  const definition = DEFINITIONS.find(({ declaration }) => declaration.name === name);
  if (!definition) throw new Error(`The model "${name}" is not in the registry.`);
  return definition;
}

/** Adds a model that is not built in, on this thread. */
export function registerModel(definition: ModelDefinition): void {
  const { declaration } = definition;
  if (MODELS.some(({ name }) => name === declaration.name))
    throw new Error(`There is already a model "${declaration.name}".`);
  MODELS.push(declaration as ModelDeclaration<ModelName>);
  DEFINITIONS.push(definition);
}

export function buildMixture(problem: Problem): Mixture {
  const { panel, analysis, clusters } = problem;
  const definition = definitionOf(analysis.model);
  const labelSets = definition.labelSets?.(problem) ?? [exchangeableLabels(Number(clusters))];
  const setup = { panel, analysis, labelSets, layout: new StateLayout() };
  const membership = buildMembership(setup);
  const on = (units: ArrayLike<number>): Mixture =>
    buildMixture({ ...problem, panel: selectUnits(panel, units) });
  return new Mixture(setup, membership, definition.build(setup), on);
}
