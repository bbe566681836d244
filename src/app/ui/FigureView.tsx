import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { Figure, Labels, Theme } from '../../figures/canvas';
import { ErrorBoundary } from './ErrorBoundary';
import { HoverTips } from './HoverTips';
import { useTheme } from './theme';
import { useWidth } from './use-width';

const LEAST_WIDTH = 300;
const NO_LABELS: Labels = { clusters: [], clusterSets: [[]], states: [] };
const FONT = { fontFamily: 'Helvetica, Arial, sans-serif', fontSize: 12 };
const LIGHT: Theme = {
  ...FONT,
  background: '#fff',
  text: '#1b1d21',
  mutedText: '#5f636b',
  axis: '#888',
  grid: '#e5e5e1',
};
const DARK: Theme = {
  ...FONT,
  background: '#191b1e',
  text: '#e9eaec',
  mutedText: '#a1a6ae',
  axis: '#888',
  grid: '#2c2f34',
};

interface Props<Data> {
  /** It is drawn again whenever `figure`, `data` or `labels` is another object. */
  figure: Figure<Data>;
  data: Data;
  labels?: Labels;
  /** For screen readers. */
  label: string;
  height?: number;
  showTitle?: boolean;
  onDrawn?(svg: SVGSVGElement): void;
}

function Drawing<Data>({
  figure,
  data,
  labels = NO_LABELS,
  label,
  height,
  showTitle = false,
  onDrawn,
}: Props<Data>): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const width = useWidth(box);
  const dark = useTheme((state) => state.dark);

  useLayoutEffect(() => {
    if (width === 0) return;
    const theme = dark ? DARK : LIGHT;
    const svg = figure(data, {
      document,
      theme,
      labels,
      width: Math.max(LEAST_WIDTH, width),
      height,
      showTitle,
    });
    svg.setAttribute('aria-hidden', 'true');
    // The browser would show it over the page's own tips.
    svg.querySelector(':scope > title')?.remove();
    box.current!.replaceChildren(svg);
    onDrawn?.(svg);
  }, [figure, data, labels, width, height, showTitle, dark, onDrawn]);

  return <div ref={box} className="figure" role="img" aria-label={label} />;
}

/** Draws a figure at the width of its container, in the page's theme, with tips on hover. */
export function FigureView<Data>(props: Props<Data>): ReactNode {
  return (
    <ErrorBoundary what="This figure" resetKey={props.data}>
      <HoverTips>
        <Drawing {...props} />
      </HoverTips>
    </ErrorBoundary>
  );
}
