import { categoricalExamples } from './categorical';
import type { Example } from './example';
import { profileExamples } from './profiles';
import { seriesExamples } from './series';

export const EXAMPLES: Example[] = [...categoricalExamples, ...seriesExamples, ...profileExamples];
