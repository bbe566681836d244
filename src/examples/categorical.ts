import type { Example } from './example';

export const categoricalExamples: Example[] = [];
