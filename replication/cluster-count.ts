import { readTable } from '../src/data/read';
import { RunService } from '../src/engine/run-service';
import { Session } from '../src/engine/session';
import { simulateCareers } from './careers';

const PANELS = 10;
const UNITS = 400;
const PERIODS = 20;
const COUNTS = [1, 2, 3, 4, 5];

async function recommendedFor(truth: number, seed: number): Promise<number> {
  const session = new Session();
  const file = new Blob([simulateCareers(truth, UNITS, PERIODS, seed).csv]);
  session.source = { file, table: await readTable(file, 'careers.csv') };
  const { recommended } = await new RunService(session).start({ clusters: COUNTS });
  return Number(recommended?.clusters);
}

/** How often the recommendation is the number of clusters that a panel was drawn from. */
export async function replicateClusterCount(): Promise<string> {
  const rows: string[] = [];
  for (const truth of [1, 2, 4]) {
    const found: number[] = [];
    for (let seed = 1; seed <= PANELS; seed++) found.push(await recommendedFor(truth, seed));
    rows.push(
      `| ${truth} | ${COUNTS.map((count) => found.filter((chosen) => chosen === count).length).join(' | ')} |`,
    );
  }
  return [
    '# Finding the number of clusters',
    '',
    `\`npm run replicate -- cluster-count\` writes this page. For each true count, ${PANELS} panels of ${UNITS} units and ${PERIODS} periods are simulated from distinct Markov chains on four states (\`replication/careers.ts\`). Each is fitted with ${COUNTS[0]} to ${COUNTS.at(-1)} clusters and default settings. A cell counts the panels for which that number was recommended.`,
    '',
    `| true count | ${COUNTS.join(' | ')} |`,
    `|${' --- |'.repeat(COUNTS.length + 1)}`,
    ...rows,
  ].join('\n');
}
