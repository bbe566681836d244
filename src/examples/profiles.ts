import type { Example } from './example';

export const profileExamples: Example[] = [];
