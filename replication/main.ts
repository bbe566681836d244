// `npm run replicate -- [STUDY…]` reruns the named simulation studies, or all of them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { didYouMean } from '../src/analysis/errors';

/** Each gives the Markdown of its page in docs/replication. */
const STUDIES = new Map<string, () => Promise<string>>([
  ['categorical', async () => (await import('./categorical')).replicateCategorical()],
  ['time-series', async () => (await import('./series/study')).replicateSeries()],
  ['cluster-count', async () => (await import('./cluster-count')).replicateClusterCount()],
  ['auto-count', async () => (await import('./auto-count')).replicateAutoCount()],
  ['profiles', async () => (await import('./profiles/study')).replicateProfiles()],
]);

const FOLDER = new URL('../docs/replication/', import.meta.url);

const known = [...STUDIES.keys()];
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !STUDIES.has(name));
if (unknown !== undefined) {
  console.error(
    `There is no study "${unknown}".${didYouMean(unknown, known)} The studies are ${known.join(', ')}.`,
  );
  process.exit(2);
}

const { format, resolveConfig } = await import('prettier');
mkdirSync(FOLDER, { recursive: true });
for (const name of asked.length > 0 ? asked : known) {
  const file = new URL(`${name}.md`, FOLDER);
  const page = await STUDIES.get(name)!();
  writeFileSync(file, await format(page, { ...(await resolveConfig(file)), parser: 'markdown' }));
  console.log(`Wrote docs/replication/${name}.md`);
}
