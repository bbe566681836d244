import type { Random } from '../../../math/random';

/** A Markov chain's path. Rows are scaled to sum to 1. */
export function drawCareer(matrix: number[][], first: number, length: number, random: Random): number[] {
  const career = [first];
  while (career.length < length) career.push(random.categorical(matrix[career.at(-1)!]));
  return career;
}

/** The cells of a wide row, blank after the career ends. */
export function careerCells(career: number[], periods: number): string {
  return career.join(',') + ','.repeat(periods - career.length);
}

export function numberedColumns(stem: string, count: number, first = 0): string[] {
  return Array.from({ length: count }, (_, i) => `${stem}${first + i}`);
}

export const yearColumns = (periods: number): string[] => numberedColumns('year', periods);
