import { mean, variance, type VariableScale } from '../../../math/estimate';
import type { Points } from '../../../math/k-means';
import { observedValues, type Stage } from '../stage';

type Profiles = Pick<Stage, 'variables' | 'values'>;

/** A variable that does not vary gets a standard deviation of 1, so that one can always divide by it. */
export function scalesOf(profiles: Profiles): VariableScale[] {
  return profiles.variables.map((_, j) => {
    const observed = observedValues(profiles, j);
    return { mean: mean(observed) || 0, sd: Math.sqrt(variance(observed)) || 1 };
  });
}

/** Standard scores, with each gap at its variable's mean. */
export function standardise(profiles: Profiles, scales = scalesOf(profiles)): Points {
  const dimension = scales.length;
  const values = profiles.values.map(
    (value, at) => (value - scales[at % dimension].mean) / scales[at % dimension].sd || 0,
  );
  return { count: values.length / dimension, dimension, values };
}

/** Of the standard scores, so gaps draw it towards 0. Variables × variables. */
export function correlationsOf(profiles: Profiles): Float64Array {
  const { count, dimension, values } = standardise(profiles);
  const products = new Float64Array(dimension ** 2);
  for (let row = 0, at = 0; row < count; row++, at += dimension)
    for (let i = 0; i < dimension; i++)
      for (let j = 0; j < dimension; j++) products[i * dimension + j] += values[at + i] * values[at + j];
  return products.map((product, at) => {
    const i = Math.floor(at / dimension);
    const j = at % dimension;
    return i === j ? 1 : product / Math.sqrt(products[i * dimension + i] * products[j * dimension + j]) || 0;
  });
}
