import type { Example } from './example';

export const seriesExamples: Example[] = [];
