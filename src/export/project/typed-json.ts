const ARRAY_TYPES = {
  float64: Float64Array,
  float32: Float32Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array,
};
const TYPES = new Map(Object.entries(ARRAY_TYPES));

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function withKeys(value: Record<string, unknown>, rename: (key: string) => string): Record<string, unknown> {
  if (!Object.keys(value).some((key) => key.startsWith('$'))) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key.startsWith('$') ? rename(key) : key, item]),
  );
}

/**
 * JSON for values that hold typed arrays and numbers that are not finite. An array's bytes are handed to `keep`,
 * and `{"$array": "float64", "entry": <what keep returns>}` stands in its place. Other keys that begin with `$`
 * get a second one.
 */
export function toTypedJson(value: unknown, keep: (bytes: Uint8Array) => string): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'number' && !Number.isFinite(item)) return { $number: String(item) };
    if (!ArrayBuffer.isView(item)) return isObject(item) ? withKeys(item, (key) => `$${key}`) : item;
    const [type] = [...TYPES].find(([, { name }]) => name === item.constructor.name)!;
    return { $array: type, entry: keep(new Uint8Array(item.buffer, item.byteOffset, item.byteLength)) };
  });
}

export function fromTypedJson(json: string, bytesOf: (entry: string) => Uint8Array): unknown {
  return JSON.parse(json, (_, item: unknown) => {
    if (!isObject(item)) return item;
    if ('$number' in item) return Number(item.$number);
    if (!('$array' in item)) return withKeys(item, (key) => key.slice(1));
    const Type = TYPES.get(String(item.$array));
    if (!Type) throw new Error(`"${String(item.$array)}" is no type of array`);
    // The copy starts at the beginning of its buffer, as wider types need.
    return new Type(bytesOf(String(item.entry)).slice().buffer);
  });
}
