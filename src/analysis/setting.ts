export interface Choice {
  /** Without one, the choice removes the key. */
  value?: string | number | boolean | null;
  label: string;
}

/** How a value is edited. */
export type Editor =
  /** With `isOpen`, the bounds themselves are not allowed. */
  | { kind: 'number'; min?: number; max?: number; whole?: boolean; isOpen?: boolean }
  | { kind: 'toggle' }
  | { kind: 'choice'; options: Choice[] }
  /** One of some changes, each of which may set several keys. With `help`, they are shown side by side. `chosen` may be -1. */
  | { kind: 'changes'; options: { label: string; help?: string; change: object }[]; chosen: number }
  /** Any of the options, as a list. */
  | { kind: 'choices'; options: { value: string; label: string }[] }
  /** A list of numbers. */
  | { kind: 'vector'; items: string[] }
  /** A list of rows of numbers. `initial` fills the editor while the key is absent or a single number. */
  | { kind: 'matrix'; rows: string[]; columns: string[]; initial: number[][] }
  /** The ticked cells of a grid, as a list of [row, column]. */
  | { kind: 'cells'; rows: string[]; columns: string[] }
  /** Each item is in at most one of the lists at `path.<role>`. */
  | { kind: 'roles'; items: { value: string; label: string }[]; roles: { value: string; label: string }[] };

/** A field of the Model step as plain data, so that the page needs to know no model. */
export type Setting = Editor & {
  /** The key of the analysis that it edits, such as `prior.stay`. */
  path: string;
  label: string;
  help: string;
  /** `main` is always shown; the others are folded away. */
  section: 'main' | 'options' | 'prior' | 'sampler';
};

/** Editors that depend on the data, by the option's path. False leaves an option out of the form. */
export type Editors = Record<string, Editor | false | undefined>;
