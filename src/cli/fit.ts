import { resultOf } from '../engine/result';
import { RunService } from '../engine/run-service';
import { openSource, withSession } from '../library/node-session';
import { analysisOf } from './analysis';
import { listOf, wholeNumber, type Flags } from './arguments';
import { describeData } from './summary/data';
import { describeFits } from './summary/fits';
import { clearProgress, print, printJson, showProgress, warn } from './terminal';

export async function fitFile(path: string, flags: Flags): Promise<void> {
  const analysis = await analysisOf(flags);
  const workers = flags.workers === undefined ? undefined : wholeNumber('workers', flags.workers, 1, 256);
  await withSession(workers, async (session) => {
    session.source = await openSource(path, analysis);
    const runs = new RunService(session);
    const run = session.runOf((await runs.start(analysis, showProgress)).id);
    for (const comparison of listOf(flags.compare)) await runs.compare(run.id, comparison, showProgress);
    clearProgress();

    const compared = [...session.runs.values()].filter((other) => other !== run);
    if (!flags.json)
      return print([describeData(run.fileName, run), describeFits(session, run, compared)].join('\n\n'));
    const result = resultOf(run, compared);
    for (const { clusters, warnings } of result.fits)
      for (const warning of warnings) warn(`Warning (clusters: ${clusters}): ${warning}`);
    printJson(result);
  });
}
