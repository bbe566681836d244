import { useLayoutEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';

const GAP = 14;
const EDGE = 8;

/** Shows the `data-tip` of whatever mark inside it is under the pointer. */
export function HoverTips({ children }: { children: ReactNode }): ReactNode {
  const [tip, setTip] = useState<{ text: string; x: number; y: number } | null>(null);
  const box = useRef<HTMLDivElement>(null);

  const follow = ({ target, clientX, clientY }: PointerEvent): void => {
    const text = (target as Element).closest('[data-tip]')?.getAttribute('data-tip');
    setTip(text ? { text, x: clientX, y: clientY } : null);
  };

  useLayoutEffect(() => {
    if (!tip || !box.current) return;
    const { offsetWidth, offsetHeight, style } = box.current;
    const fitsBelow = tip.y + GAP + offsetHeight < innerHeight - EDGE;
    style.left = `${Math.max(EDGE, Math.min(tip.x + GAP, document.body.clientWidth - offsetWidth - EDGE))}px`;
    style.top = `${fitsBelow ? tip.y + GAP : tip.y - GAP - offsetHeight}px`;
    const hide = (): void => setTip(null);
    addEventListener('scroll', hide, true);
    return () => removeEventListener('scroll', hide, true);
  }, [tip]);

  return (
    <div
      onPointerMove={follow}
      onPointerDown={follow}
      onPointerLeave={({ pointerType }) => pointerType === 'touch' || setTip(null)}
    >
      {children}
      {tip && (
        <div ref={box} role="tooltip" className="tip">
          {tip.text}
        </div>
      )}
    </div>
  );
}
