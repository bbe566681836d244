import { groups } from 'd3-array';
import type { ParameterSummary } from '../../analysis/result';
import type { Fit } from '../../inference/fit';
import { aligned, sideBySide } from './text';

const MOST_ROWS = 24;
const MOST_MATRIX_LINES = 36;
const LONGEST_NAME = 16;
const MATRICES = new Set(['transition', 'move']);

function estimateInWords({ mean, sd, priorOnly }: ParameterSummary): string {
  const digits = sd > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 2;
  return `${mean.toFixed(digits)} (${sd.toFixed(digits)})${priorOnly ? '*' : ''}`;
}

/** A row for each parameter, and a column for each cluster. */
function tableOf(parameters: ParameterSummary[]): string[] {
  const columns = [...new Set(parameters.map(({ cluster }) => cluster ?? 0))].sort((a, b) => a - b);
  const rows = groups(parameters, ({ name, wave, versus, at = [] }) =>
    [wave && `wave ${wave}`, name, at.join(', '), versus && `against ${versus}`].filter(Boolean).join(' '),
  ).map(([label, own]) => [
    label,
    ...columns.map((column) =>
      own
        .filter(({ cluster = 0 }) => cluster === column)
        .map(estimateInWords)
        .join(),
    ),
  ]);
  const header = ['', ...columns.map((cluster) => (cluster === 0 ? 'shared' : `cluster ${cluster}`))];
  return [
    'Posterior means (standard deviations)',
    aligned([header, ...rows.slice(0, MOST_ROWS)]),
    ...(rows.length > MOST_ROWS ? [`  and ${rows.length - MOST_ROWS} more rows, in --json and --out`] : []),
  ];
}

function placeOf({ cluster, wave, to, at }: ParameterSummary): { title: string; from: string; to: string } {
  if (!at) return { title: `wave ${wave} to ${wave! + 1}`, from: String(cluster), to: String(to) };
  return { title: [`cluster ${cluster}`, ...at.slice(2)].join(', '), from: at[0], to: at[1] };
}

/** In percent. Where states have long names, the columns are numbered as the rows are. */
function matrixLines(title: string, cells: ParameterSummary[]): string[] {
  const rows = groups(cells, (cell) => placeOf(cell).from);
  const targets = rows[0][1].map((cell) => placeOf(cell).to);
  const isNumbered = targets.some(({ length }) => length > 3);
  const nameOf = (state: string): string =>
    isNumbered ? `${targets.indexOf(state) + 1} ${state.slice(0, LONGEST_NAME)}` : state;
  const percent = ({ mean, priorOnly }: ParameterSummary): string =>
    `${mean < 0.005 ? '.' : (100 * mean).toFixed(0)}${priorOnly ? '*' : ''}`;
  const header = ['', ...targets.map((state, at) => (isNumbered ? String(at + 1) : state))];
  const body = aligned([header, ...rows.map(([from, own]) => [nameOf(from), ...own.map(percent)])]);
  return [`  ${title}`, ...body.split('\n')];
}

function matricesOf(cells: ParameterSummary[]): string[] {
  const bands = sideBySide(
    groups(cells, (cell) => placeOf(cell).title).map(([title, own]) => matrixLines(title, own)),
  );
  const shown = bands.slice(0, Math.floor(MOST_MATRIX_LINES / bands[0].length));
  return [
    'Chances of moving from row to column, in percent (a dot is under 0.5)',
    ...shown.flat(),
    ...(shown.length < bands.length
      ? [`  ${shown.length > 0 ? 'More' : 'They'} are in --json and --out`]
      : []),
  ];
}

export function describeParameters({ parameters }: Fit): string {
  const cells = parameters.filter(({ name }) => MATRICES.has(name));
  return [
    ...tableOf(parameters.filter(({ name }) => !MATRICES.has(name))),
    ...(cells.length > 0 ? ['', ...matricesOf(cells)] : []),
    ...(parameters.some(({ priorOnly }) => priorOnly) ? ['  * shows the prior alone'] : []),
  ].join('\n');
}
