import { categoricalExamples } from './categorical/examples';
import type { Example } from './example';
import { profileExamples } from './profiles/examples';
import { seriesExamples } from './series/examples';

export const EXAMPLES: Example[] = [...categoricalExamples, ...seriesExamples, ...profileExamples];
