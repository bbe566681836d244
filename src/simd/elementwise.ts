import { allocate, hasKernels, simdOr, type Workspace } from './workspace';

const LAYOUT = { chunk: [Float64Array, 2048] } as const;

let space: Workspace<typeof LAYOUT> | null | undefined;

function inPlace(
  values: Float64Array,
  kernel: 'exponentiateAll' | 'takeAllLogs',
  plain: (x: number) => number,
): void {
  const own = hasKernels()
    ? (space ??= simdOr(
        () => allocate(LAYOUT),
        () => null,
      ))
    : null;
  if (!own) {
    for (let i = 0; i < values.length; i++) values[i] = plain(values[i]);
    return;
  }
  for (let first = 0; first < values.length; first += own.chunk.length) {
    const part = values.subarray(first, first + own.chunk.length);
    own.chunk.set(part);
    own.kernels[kernel](own.chunk.byteOffset, part.length);
    part.set(own.chunk.subarray(0, part.length));
  }
}

/** For values up to 700. Those below −700 may become 0. */
export function exponentiate(values: Float64Array): void {
  inPlace(values, 'exponentiateAll', Math.exp);
}

/** For finite values from 0 up. Those below 10⁻³⁰⁷ may count as 0. */
export function takeLogs(values: Float64Array): void {
  inPlace(values, 'takeAllLogs', Math.log);
}
