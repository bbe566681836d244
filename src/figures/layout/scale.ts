import { format } from 'd3-format';
import { scaleLinear, scaleLog, type ScaleContinuousNumeric } from 'd3-scale';
import { formatNumber, type Formatter } from '../../text/numbers';

export interface Axis {
  title?: string;
  /** Absent: the range of the data, with some air. */
  domain?: [number, number];
  /** The range takes in zero. */
  zero?: boolean;
  log?: boolean;
  /** Ticks at whole numbers only. */
  whole?: boolean;
  /** Whole numbers without a thousands mark suit `year`. */
  format?: 'percent' | 'year' | Formatter;
  /** The values 0, 1, … stand for these names, all of which are shown. */
  categories?: string[];
  /** The values 0, 1, … stand for these periods, as many of which are shown as fit. */
  periods?: string[];
  /** Runs down, or to the left. */
  reverse?: boolean;
  /** No ticks or labels. */
  bare?: boolean;
  /** Each panel has a range of its own. */
  free?: boolean;
}

export type Scale = ScaleContinuousNumeric<number, number>;
export type Range = [number, number];

export interface Tick {
  value: number;
  label: string;
}

const AIR = 0.04;

/** The least and greatest finite value; the wrong way round where there is none. */
export function rangeOf(lists: (ArrayLike<number> | undefined)[]): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const list of lists)
    for (let i = 0; list && i < list.length; i++) {
      if (!Number.isFinite(list[i])) continue;
      if (list[i] < low) low = list[i];
      if (list[i] > high) high = list[i];
    }
  return [low, high];
}

function domainOf(axis: Axis, [low, high]: Range): Range {
  if (axis.domain && axis.domain[0] !== axis.domain[1]) return axis.domain;
  if (axis.categories) return [-0.5, axis.categories.length - 0.5];
  if (axis.log) {
    const logs: Range = [Math.log(Math.max(low, 1e-300)), Math.log(Math.max(high, 1e-300))];
    return domainOf({}, low <= high ? logs : [0, 0]).map(Math.exp) as Range;
  }
  if (axis.zero) [low, high] = [Math.min(low, 0), Math.max(high, 0)];
  if (low > high || (axis.zero && low === high)) return [0, 1];
  if (high - low <= Math.abs(low) * 1e-12) {
    const half = axis.whole || axis.periods ? 0.5 : Math.abs(low) * 0.05 || 1;
    return [low - half, high + half];
  }
  const air = axis.periods ? 0 : (high - low) * AIR;
  return [axis.zero && low === 0 ? 0 : low - air, axis.zero && high === 0 ? 0 : high + air];
}

/** Maps the data's range to pixels. What lies outside a given domain is held at its edge. */
export function scaleOf(axis: Axis, data: Range, pixels: Range): Scale {
  return (axis.log ? scaleLog() : scaleLinear())
    .domain(domainOf(axis, data))
    .range(axis.reverse ? pixels.toReversed() : pixels)
    .clamp(true);
}

/** The roundest stride through the periods that leaves at most `count`: years among months, where there are many. */
function strideOf(periods: string[], span: number, count: number): number {
  const strides = periods.every((period) => /^-?\d+$/.test(period)) ? [1, 2, 5] : [1, 2, 3, 4, 6, 12, 24, 60];
  for (let factor = 1; ; factor *= 10)
    for (const stride of strides) if (span / (stride * factor) <= count) return stride * factor;
}

function namedTicks(names: string[], [low, high]: number[], count: number): Tick[] {
  const stride = strideOf(names, high - low, count);
  const round = names.slice(0, stride).findIndex((name) => Number(name) % stride === 0);
  return names
    .map((label, value) => ({ value, label }))
    .filter(({ value }) => value >= low && value <= high && value % stride === Math.max(0, round));
}

function logTicks([low, high]: number[], count: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.8) return scaleLinear([low, high], [0, 1]).ticks(count);
  const stride = Math.ceil(decades / count);
  const leads = [
    [1, 2, 5],
    [1, 3],
  ].find(({ length }) => decades * length <= count + 1) ?? [1];
  const values: number[] = [];
  for (let power = Math.floor(Math.log10(low) / stride) * stride; 10 ** power <= high; power += stride)
    values.push(...leads.map((lead) => Number(`${lead}e${power}`)));
  return values.filter((value) => value >= low && value <= high);
}

function formatterOf(axis: Axis, scale: Scale, count: number): Formatter {
  if (typeof axis.format === 'function') return axis.format;
  if (axis.format === 'year') return format('d');
  if (axis.log) return formatNumber;
  if (axis.format === 'percent') return scale.tickFormat(count, '%');
  const [low, high] = scale.domain();
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size >= 1e7 || size < 1e-4)
    return (value) => (value === 0 ? '0' : scale.tickFormat(count, '~e')(value));
  return axis.whole ? format(',d') : scale.tickFormat(count, ',f');
}

/** About `count` ticks at round values. */
export function ticksOf(axis: Axis, scale: Scale, count: number): Tick[] {
  if (axis.bare) return [];
  if (axis.categories) return axis.categories.map((label, value) => ({ value, label }));
  if (axis.periods) return namedTicks(axis.periods, scale.domain(), count);
  const values = axis.log ? logTicks(scale.domain(), count) : scale.ticks(count);
  const show = formatterOf(axis, scale, count);
  return values
    .filter((value) => !(axis.whole || axis.format === 'year') || Number.isInteger(value))
    .map((value) => ({ value, label: show(value) }));
}
