type Scalar = string | number | boolean | null;

interface Common {
  /** The key of the analysis that it edits, such as `prior.stay`. */
  path: string;
  label: string;
  /** One line. */
  help: string;
  /** `main` is always shown; the others are folded away. */
  section: 'main' | 'options' | 'prior' | 'sampler';
}

/** A control of the Model step as plain data, so that the page needs to know no model. */
export type Setting = Common &
  (
    | { kind: 'number'; min?: number; max?: number; whole?: boolean }
    | { kind: 'toggle' }
    /** An option without a value removes the key. */
    | { kind: 'choice'; options: { value?: Scalar; label: string }[] }
    /** Any of the options, as a list. */
    | { kind: 'choices'; options: { value: string; label: string }[] }
    /** A list of numbers. */
    | { kind: 'vector'; items: string[] }
    /** A list of rows of numbers. `initial` fills the editor while the key is absent or a single number. */
    | { kind: 'matrix'; rows: string[]; columns: string[]; initial: number[][] }
    /** The ticked cells of a grid, as a list of [row, column]. */
    | { kind: 'cells'; rows: string[]; columns: string[] }
    /** Each item is in at most one of the lists at `path.<role>`. */
    | { kind: 'roles'; items: { value: string; label: string }[]; roles: { value: string; label: string }[] }
  );
