import { useEffect, useState, type ReactNode } from 'react';
import type { View } from '../../views/view';
import { FigureView } from '../ui/FigureView';
import { useFit } from './fit-context';
import { highlight, selectMark, useSelection } from './selection';

/** What a figure's own title and subtitle say beyond the card's heading, such as an index or what its intervals are. */
function captionOf(svg: SVGSVGElement, heading: string): string {
  const text = `${svg.getAttribute('aria-label') ?? heading}. `;
  return (text.startsWith(`${heading}. `) ? text.slice(heading.length + 2) : text).replace(/\.?\. $/, '.');
}

/** A view's figure, tied to the selection. The keyboard selects through the cluster bar and the members table. */
export function ViewFigure({ view, data }: { view: View; data: unknown }): ReactNode {
  const { labels } = useFit();
  const selection = useSelection();
  const [svg, setSvg] = useState<SVGSVGElement>();

  useEffect(() => svg && highlight(svg, selection), [svg, selection]);

  return (
    <figure className="selectable" onClick={({ target }) => selectMark(target as Element)}>
      <FigureView
        figure={view.figure!}
        data={data}
        labels={labels}
        label={`${view.title}. Its values are under "Table".`}
        onDrawn={setSvg}
      />
      <figcaption className="help">{svg && captionOf(svg, view.title)}</figcaption>
    </figure>
  );
}
