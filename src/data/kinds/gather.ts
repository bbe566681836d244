export type Values = Int16Array | Int32Array | Float64Array;

/** The rows at some positions, of `width` values each. */
export function gather<V extends Values>(values: V, positions: Int32Array, width = 1): V {
  const picked = new (values.constructor as new (length: number) => V)(positions.length * width);
  for (let i = 0; i < positions.length; i++)
    for (let j = 0; j < width; j++) picked[i * width + j] = values[positions[i] * width + j];
  return picked;
}
