import { hcl, lab, rgb } from 'd3-color';
import { interpolateRgbBasis } from 'd3-interpolate';

// Okabe & Ito's colours, then more of middling lightness, so that each shows on white and on a dark page.
// prettier-ignore
const CLUSTER_COLORS = [
  '#1573b8', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#c8500a', '#6f4fb0', '#c9c23a', '#a03a62', '#6fcdb8',
];

// Led by Paul Tol's muted colours.
// prettier-ignore
const STATE_COLORS = [
  '#44aa99', '#ddcc77', '#5546a8', '#cc6677', '#88ccee', '#1f7a3d', '#aa4499', '#ee8844', '#8c3158', '#999933',
  '#3f7fc4', '#f2b3c4', '#8a5a2b', '#a6d98a', '#b5a2e0', '#c43c2c', '#256b78', '#f5c08a', '#7d8aa3', '#d8e04a',
];

const darkToLight = interpolateRgbBasis(['#453781', '#2f6aa6', '#2fa3a3', '#9fd28a', '#f3e38b']);

// Strong enough for thin lines, and not to be taken for the first clusters.
const CHAIN_COLORS = ['#7357c9', '#1fa394', '#e0643c', '#8a9a2b', '#c9478f', '#4c93d6'];

/** For the deviant cluster, and whatever else is no cluster or state. */
export const NEUTRAL_COLOR = '#8b919a';

/** For values below and above zero. */
export const SIGN_COLORS = { negative: CLUSTER_COLORS[5], positive: CLUSTER_COLORS[0] };

/** Past its end a palette comes round again with the hue turned and the lightness shifted. */
function pick(palette: string[], index: number): string {
  const round = Math.floor(index / palette.length);
  if (round === 0) return palette[index];
  const { h, c, l } = hcl(palette[index % palette.length]);
  const lightness = 40 + ((l - 30 + 17 * round) % 44);
  return hcl(h + 23 * round, c * 0.85, lightness).formatHex();
}

export function clusterColor(index: number): string {
  return pick(CLUSTER_COLORS, index);
}

export function chainColor(index: number): string {
  return pick(CHAIN_COLORS, index);
}

/** From dark to light where the states are ordered. */
export function stateColors(count: number, ordered: boolean): string[] {
  return Array.from({ length: count }, (_, state) =>
    ordered ? rgb(darkToLight(state / Math.max(1, count - 1))).formatHex() : pick(STATE_COLORS, state),
  );
}

/** A colour for text that lies on the given one. */
export function inkOn(color: string): string {
  return lab(color).l > 60 ? '#14171c' : '#ffffff';
}
