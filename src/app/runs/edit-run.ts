import type { RunInfo } from '../../engine/run-info';
import { showDataOf } from '../export/saved/open';
import { report } from '../shell/messages';
import { navigate } from '../shell/route';

/** Opens the Model step with a run's file and settings, which need not be the ones that are open. */
export function editRun(run: RunInfo): Promise<void> {
  return showDataOf(run).then(() => navigate({ step: 'model' }), report);
}
