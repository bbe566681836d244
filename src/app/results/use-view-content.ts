import type { ViewContent } from '../../engine/view-service';
import type { Options } from '../../views/controls';
import type { View } from '../../views/view';
import { engine } from '../../workers/client';
import { sameCount } from '../runs/counts';
import { useAsync, type Async } from '../ui/use-async';
import { useCardState } from './card-state';
import { useFit } from './fit-context';

interface Card extends Async<ViewContent> {
  /** Present while the view waits for a click. */
  request?(): void;
}

/** Computes a view while it is `wanted`, and again when its options or the fit have changed. */
export function useViewContent(view: View, fixed: Options, wanted: boolean): Card {
  const { run, fit, labels, revision } = useFit();
  const [{ chosen, requested }, update] = useCardState(fit, view.id);
  const options = { ...chosen, ...fixed };
  const sampling = run.fits.find(({ clusters }) => sameCount(clusters, fit.clusters))?.sampling;
  const question = JSON.stringify([options, sampling]);
  const waits = Boolean(view.onRequest) && requested !== question;
  // Controls list clusters and states by name, so they follow the labels.
  const inputs = [options, waits, revision, view.controls && labels];
  const content = useAsync(() => engine.views.content(fit, view.id, options, waits), wanted ? inputs : null);
  return { ...content, request: waits ? () => update({ requested: question }) : undefined };
}
