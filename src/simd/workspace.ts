import { BASE64 } from './generated/bytes';
import type { instantiate } from './generated/exports';

export type Kernels = Awaited<ReturnType<typeof instantiate>>;

type ArrayType =
  Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor | Uint8ArrayConstructor;
export type Layout = Record<string, readonly [type: ArrayType, length: number]>;
/** Zeroed arrays in the kernels' memory. Their `byteOffset` is the address that a kernel takes. */
export type Workspace<L extends Layout> = { [Name in keyof L]: L[Name][0]['prototype'] } & {
  kernels: Kernels;
};

const PAGE = 2 ** 16;
/** Chromium allows about 120 memories for a page and all its workers, so they must not be small. */
const SLAB = 2 ** 24;
/** The kernels' own constants and scratch space lie below. */
const FIRST_FREE = PAGE;
/** A kernel may read and write two vectors past the end of an array. */
const SLACK = 32;
const CACHE_LINE = 64;

let module: WebAssembly.Module | null | undefined;
let slab: { kernels: Kernels; buffer: ArrayBuffer; used: number } | undefined;
let wanted = true;

function compile(): WebAssembly.Module | null {
  try {
    // It reserves gigabytes of address space, which `ulimit -v` may forbid.
    new WebAssembly.Memory({ initial: 1, maximum: 1 });
    return new WebAssembly.Module(Uint8Array.from(atob(BASE64), (byte) => byte.charCodeAt(0)));
  } catch {
    // No WebAssembly, no SIMD, or a policy that forbids them: the plain path does the same work.
    return null;
  }
}

export function hasKernels(): boolean {
  if (module === undefined) module = compile();
  return wanted && module !== null;
}

/** Builds on the kernels where it can, and plainly where the host has none or grants them no more memory. */
export function simdOr<Fast, Plain>(fast: () => Fast, plain: () => Plain): Fast | Plain {
  try {
    if (hasKernels()) return fast();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return plain();
}

/** What is built and first used within `work` takes the plain TypeScript path, for tests and the benchmark. */
export function withoutSimd<T>(work: () => T): T {
  wanted = false;
  try {
    return work();
  } finally {
    wanted = true;
  }
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

function newSlab(bytes: number): NonNullable<typeof slab> {
  const pages = Math.ceil(bytes / PAGE);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  const { exports } = new WebAssembly.Instance(module!, { env: { memory } });
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer, used: FIRST_FREE };
}

/**
 * For use within `simdOr`. Small workspaces share a slab, since a memory is slow to make. No slab ever grows, so
 * arrays stay valid, and the garbage collector frees it with its last workspace.
 */
export function allocate<L extends Layout>(layout: L): Workspace<L> {
  const entries = Object.entries(layout);
  const sizes = entries.map(([, [type, length]]) =>
    roundUp(length * type.BYTES_PER_ELEMENT + SLACK, CACHE_LINE),
  );
  const bytes = sizes.reduce((a, b) => a + b, 0);
  const shared = bytes <= SLAB / 2;
  if (shared && (!slab || slab.used + bytes > SLAB)) slab = newSlab(SLAB);
  const home = shared ? slab! : newSlab(FIRST_FREE + bytes);
  const workspace: Record<string, unknown> = { kernels: home.kernels };
  entries.forEach(([name, [type, length]], i) => {
    workspace[name] = new type(home.buffer, home.used, length);
    home.used += sizes[i];
  });
  return workspace as Workspace<L>;
}

/** The same arrays for a plain path, outside the kernels' memory. */
export function allocatePlainly<L extends Layout>(
  layout: L,
): Omit<Workspace<L>, 'kernels'> & { kernels: null } {
  const arrays = Object.entries(layout).map(([name, [type, length]]) => [name, new type(length)]);
  return { ...Object.fromEntries(arrays), kernels: null };
}
