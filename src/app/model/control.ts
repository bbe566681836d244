import type { Setting } from '../../analysis/setting';

export interface ControlProps<Kind extends Setting['kind']> {
  setting: Extract<Setting, { kind: Kind }>;
  /** What the user has set, if anything. */
  own: unknown;
  /** That, or else the default. */
  current: unknown;
  set(value: unknown): void;
}
