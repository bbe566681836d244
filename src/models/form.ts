import { settingsOf } from '../analysis/form';
import { samplerOptions } from '../analysis/sampler-options';
import type { Setting } from '../analysis/setting';
import type { Form } from './definition';
import { membershipOptionsOf } from './membership';
import { definitionOf } from './registry';

/** The fields of the Model step: the model's own, then those of membership and the sampler. */
export function formSettings(form: Form): Setting[] {
  const { panel, analysis } = form;
  const definition = definitionOf(analysis.model);
  return [
    ...settingsOf(definition.declaration.options, analysis, definition.editors?.(form)),
    ...(definition.furtherSettings?.(form) ?? []),
    ...settingsOf({ ...membershipOptionsOf(panel, analysis), ...samplerOptions }, analysis),
  ];
}
