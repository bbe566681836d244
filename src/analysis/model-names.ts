/** The kind of panel that each model reads. The first model of a kind is its default. */
export const PANEL_KINDS = {
  markov: 'states',
  dirichlet: 'states',
  regression: 'series',
  switching: 'series',
  'random-effects': 'series',
  gaussian: 'profiles',
  longitudinal: 'profiles',
} as const;

export type ModelName = keyof typeof PANEL_KINDS;
export type PanelKind = (typeof PANEL_KINDS)[ModelName];
export const MODEL_NAMES = Object.keys(PANEL_KINDS) as [ModelName, ...ModelName[]];
