import {
  clusterColor,
  formatEstimate,
  formatPercent,
  plotChart,
  type LegendItem,
  type PlotPanel,
} from '../../figures';
import type { Cell, TableColumn } from '../../tables/table';
import { counted } from '../../text/wording';
import type { View } from '../view';
import { hasStates, shapeOf, timeTitle } from './panel';
import { checksOf, type Check, type Checks } from './replicates';

const SIMULATED = { label: 'Simulated from the fit, with 95% range', color: clusterColor(0) };
const CHECK_COLUMNS: TableColumn[] = [
  { label: 'Observed', digits: 3 },
  { label: 'Simulated', digits: 3 },
  { label: 'Outside the 95% range' },
];
const common = { tab: 'diagnostics', needsData: true, applies: hasStates } as const;

const isOutside = ({ observed, simulated }: Check): boolean =>
  observed < simulated.q025 - 1e-9 || observed > simulated.q975 + 1e-9;
const cellsOf = (check: Check): Cell[] => [check.observed, check.simulated, isOutside(check) ? 'yes' : 'no'];
const tipOf = ({ observed, simulated }: Check, name: string): string =>
  `${name}: observed ${formatPercent(observed)}, simulated ${formatEstimate(simulated, formatPercent)}`;

function tally(checks: Check[]): string {
  const made = checks.filter(({ observed }) => !Number.isNaN(observed));
  return `${made.filter(isOutside).length} of ${made.length} observed shares lie outside the range of the simulated panels.`;
}

function method({ replicates, sampled }: Checks): string {
  const units = sampled ? ` Both are of ${counted(sampled, 'unit')} drawn at random.` : '';
  return `${counted(replicates, 'panel')} simulated from posterior draws, with the data's own first states, lengths and gaps.${units}`;
}

function simulatedLine(checks: Check[]): { y: number[]; low: number[]; high: number[] } {
  const pick = (key: 'mean' | 'q025' | 'q975'): number[] => checks.map(({ simulated }) => simulated[key]);
  return { y: pick('mean'), low: pick('q025'), high: pick('q975') };
}

function binnedPanel(checks: Checks['spells'], xTitle: string, yTitle: string): PlotPanel {
  const tips = checks.map((check) => tipOf(check, check.label));
  return {
    x: { title: xTitle, categories: checks.map(({ label }) => label) },
    y: { title: yTitle, format: 'percent', zero: true },
    marks: [
      { kind: 'bars', label: 'Observed', y: checks.map(({ observed }) => observed), opacity: 0.22, tips },
      { kind: 'points', ...simulatedLine(checks), ...SIMULATED, tips },
    ],
  };
}

export const spellCheck: View<Checks> = {
  ...common,
  id: 'check-spells',
  title: 'Does the model fit? Spells and changes',
  rank: 30,
  help: 'Where the points miss the tops of the bars, the data stay or move in a way that the model does not reproduce.',
  compute: checksOf,

  figure: (checks, canvas) =>
    plotChart(
      {
        title: 'Spell lengths and changes of state, observed and simulated',
        subtitle: tally([...checks.spells, ...checks.changes]),
        note: method(checks),
        minWidth: 24,
        height: 14,
        panels: [
          binnedPanel(checks.spells, 'Periods in a row in one state', 'Share of spells'),
          binnedPanel(checks.changes, 'Changes of state', 'Share of units'),
        ],
      },
      canvas,
    ),

  table: (checks) => ({
    title: 'Spell lengths and changes of state, observed and simulated',
    columns: [{ label: 'Share of' }, { label: 'Number' }, ...CHECK_COLUMNS],
    rows: [
      ...checks.spells.map((check) => ['Spells of this length', check.label, ...cellsOf(check)]),
      ...checks.changes.map((check) => ['Units with so many changes', check.label, ...cellsOf(check)]),
    ],
    note: method(checks),
  }),
};

export const shareCheck: View<Checks & { calendar: string[]; time: string }> = {
  ...common,
  id: 'check-shares',
  title: 'Does the model fit? States over time',
  rank: 31,
  help: 'Where the observed line leaves the band, the transitions change over time in a way that the model lacks.',
  compute: (context) => ({
    ...checksOf(context),
    calendar: shapeOf(context).periods,
    time: timeTitle(context),
  }),

  figure(checks, canvas) {
    const { periods: x, calendar, time } = checks;
    const legend: LegendItem[] = [
      { label: 'Observed', shape: 'line' },
      { ...SIMULATED, shape: 'line', variant: 1 },
    ];
    const panels = canvas.labels.states.map(({ name, index }): PlotPanel => {
      const shares = checks.shares[index];
      const tips = shares.map((check, i) => tipOf(check, calendar[x[i]]));
      return {
        title: name,
        marks: [
          { kind: 'line', x, ...simulatedLine(shares), color: SIMULATED.color, variant: 1, width: 1.2 },
          {
            kind: 'line',
            x,
            y: shares.map(({ observed }) => observed),
            width: 1.4,
            tips: x.length <= 80 ? tips : undefined,
          },
        ],
      };
    });
    return plotChart(
      {
        title: 'The share of each state over time, observed and simulated',
        subtitle: tally(canvas.labels.states.flatMap(({ index }) => checks.shares[index])),
        note: method(checks),
        legend,
        x: { title: time, periods: calendar },
        y: { title: 'Share of units', format: 'percent', zero: true },
        minWidth: panels.length > 8 ? 9.5 : 17,
        aspect: 0.55,
        panels,
      },
      canvas,
    );
  },

  table: (checks, { states }) => ({
    title: 'The share of each state over time, observed and simulated',
    columns: [{ label: 'State' }, { label: checks.time }, ...CHECK_COLUMNS],
    rows: states.flatMap(({ name, index }) =>
      checks.shares[index].flatMap((check, i) =>
        Number.isNaN(check.observed) ? [] : [[name, checks.calendar[checks.periods[i]], ...cellsOf(check)]],
      ),
    ),
    note: method(checks),
  }),
};
