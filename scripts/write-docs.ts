import { writeFileSync } from 'node:fs';
import { analysisReference } from './analysis-reference';

for (const [path, text] of analysisReference()) writeFileSync(path, text);
