import { categoricalExamples } from './categorical/examples';
import type { Example } from './example';
import { profileExamples } from './profiles/examples';
import { seriesExamples } from './series/examples';
import { trajectoryExamples } from './trajectory/examples';

export const EXAMPLES: Example[] = [
  ...categoricalExamples,
  ...seriesExamples,
  ...profileExamples,
  ...trajectoryExamples,
];
