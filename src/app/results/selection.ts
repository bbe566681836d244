import { create } from 'zustand';

/** What is highlighted in every view: a cluster of the first label set, a unit, or neither. */
export interface Selection {
  cluster: number | null;
  unit: number | null;
}

const NOTHING: Selection = { cluster: null, unit: null };

export const useSelection = create<Selection>(() => NOTHING);

export function select(selection: Partial<Selection> = {}): void {
  useSelection.setState({ ...NOTHING, ...selection });
}

/** Selects what a click on a figure hit, or nothing if that was selected already. */
export function selectMark(target: Element): void {
  for (const kind of ['unit', 'cluster'] as const) {
    const hit = target.closest(`[data-${kind}]`)?.getAttribute(`data-${kind}`);
    if (hit) return select(Number(hit) === useSelection.getState()[kind] ? {} : { [kind]: Number(hit) });
  }
}

/** Dims the marks of other clusters or units. A figure that does not show the selected one is left as it is. */
export function highlight(svg: SVGSVGElement, selection: Selection): void {
  for (const mark of svg.querySelectorAll('.dimmed, .picked')) mark.classList.remove('dimmed', 'picked');
  const kind = selection.unit === null ? 'cluster' : 'unit';
  const wanted = `[data-${kind}="${selection[kind]}"]`;
  if (!svg.querySelector(wanted)) return;
  for (const mark of svg.querySelectorAll(`[data-${kind}]`)) {
    if (!mark.matches(wanted)) mark.classList.toggle('dimmed', !mark.querySelector(wanted));
    else if (kind === 'unit') mark.classList.add('picked');
  }
}
