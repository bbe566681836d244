import { clusterCounts } from '../../src/analysis/schema';
import { readTable } from '../../src/data/read';
import { selectUnits } from '../../src/data/select-units';
import { outcomeDigest } from '../../src/engine/digest';
import { offeredComparisons, RunService } from '../../src/engine/run-service';
import { Session } from '../../src/engine/session';
import { fitProblem } from '../../src/inference/fitting';
import { completeAnalysis } from '../../src/models/complete';

/** Enough for a test of what is derived from a fit, not for one of the posterior itself. */
export const SHORT = { chains: 2, warmup: 50, draws: 100 };

export async function sessionOn(csv, fileName = 'panel.csv') {
  const session = new Session();
  const file = new Blob([csv]);
  session.source = { file, table: await readTable(file, fileName) };
  return session;
}

function handlesOn(session, run) {
  const ref = { runId: run.id, clusters: run.fits[0].clusters };
  return { session, ref, run, fit: run.fits[0], context: session.contextOf(ref) };
}

/** Fits CSV text on this thread. Pass the `session` of an earlier call to have both runs open. */
export async function fitCsv(csv, analysis = {}, session = undefined) {
  session ??= await sessionOn(csv);
  const { id } = await new RunService(session).start({ sampler: SHORT, ...analysis });
  return handlesOn(session, session.runOf(id));
}

/** Fits a panel that came from no file. Its units are called 1, 2, …; `analysis.model` is needed. */
export async function fitPanel(panel, given, options = {}) {
  const analysis = completeAnalysis(panel, { columns: {}, sampler: SHORT, ...given });
  const ids = Array.from({ length: panel.units }, (_, unit) => String(unit + 1));
  const unitOfRow = Int32Array.from(ids.keys());
  const dataset = { analysis, panel, ids, excluded: [], notes: [], unitOfRow, attributes: [], coding: {} };
  const fits = [];
  for (const clusters of clusterCounts(analysis))
    fits.push(await fitProblem({ panel, analysis, clusters }, options));
  const session = new Session();
  const data = { units: panel.units, observations: fits[0].observations, excluded: [], notes: [] };
  const shape = selectUnits(panel, []);
  const run = { label: 'Test', fileName: 'panel.csv', analysis, data, ids, coding: {}, shape, dataset, fits };
  return handlesOn(session, session.add({ ...run, outcomeDigest: outcomeDigest(dataset) }, null));
}

/** The further runs that one of a run's comparisons would fit. */
export const variantsOf = (run, id) =>
  offeredComparisons(run).find((offer) => offer.id === id)?.variants ?? [];
