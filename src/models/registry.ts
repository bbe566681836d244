import type { ModelName } from '../analysis/model-names';
import { categoricalFamilies } from './categorical';
import type { Family } from './family';
import { profileFamilies } from './profiles';
import { seriesFamilies } from './series';

export const FAMILIES: Family[] = [...categoricalFamilies, ...seriesFamilies, ...profileFamilies];

export function familyOf(name: ModelName): Family {
  const family = FAMILIES.find((candidate) => candidate.name === name);
  if (!family) throw new Error(`The model "${name}" is not in the registry.`);
  return family;
}
