import type { Analysis } from '../../analysis/schema';
import type { StatePanel } from '../../data/panel';
import { listed } from '../../text/wording';
import type { Setting } from '../setting';

/** The keys that both models read. */
export const SHARED_KEYS = ['impossible', 'absorbing', 'stayers'];

export function sharedSettings({ states }: StatePanel): Setting[] {
  return [
    {
      kind: 'toggle',
      path: 'stayers',
      section: 'options',
      label: 'A cluster of stayers',
      help: 'One of the clusters holds units that never change state (the mover-stayer model).',
    },
    {
      kind: 'choices',
      path: 'absorbing',
      section: 'options',
      label: 'States with no exit',
      help: 'A unit that enters one stays there for good.',
      options: states.map((state) => ({ value: state, label: state })),
    },
    {
      kind: 'cells',
      path: 'impossible',
      section: 'options',
      label: 'Impossible moves',
      help: 'Their probability is fixed at zero. Rows are "from" and columns "to".',
      rows: states,
      columns: states,
    },
  ];
}

export function priorNumber(key: string, label: string, help: string, max?: number): Setting {
  return { kind: 'number', path: `prior.${key}`, section: 'prior', label, help, min: 0, max };
}

export function priorMatrix(
  key: string,
  label: string,
  help: string,
  states: string[],
  initial: number[][],
): Setting {
  return {
    kind: 'matrix',
    path: `prior.${key}`,
    section: 'prior',
    label,
    help,
    rows: states,
    columns: states,
    initial,
  };
}

export function matrixInWords(matrix: number[][]): string {
  return matrix.map((row) => `(${row.map((value) => Number(value.toPrecision(3))).join(', ')})`).join(', ');
}

/** Sentences of a methods section, for the options that are set. */
export function sharedMethods({ impossible, absorbing, stayers, columns }: Analysis): string[] {
  return [
    impossible?.length &&
      `The probability of moving ${listed(impossible.map(([from, to]) => `from ${from} to ${to}`))} was fixed at zero.`,
    absorbing?.length && `There was no exit from ${listed(absorbing)}.`,
    stayers && 'One cluster held stayers, whose transition matrix was the identity.',
    columns?.weight &&
      `Survey weights (${columns.weight}) were scaled to a mean of 1. Each unit was classified as without weights, and then counted with its weight in the updates of all parameters. The result is a pseudo-posterior: its means estimate the population's values, but its intervals take no account of the survey's design.`,
  ].filter((sentence) => typeof sentence === 'string');
}
