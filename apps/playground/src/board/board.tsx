import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { TALLEST_VIEW } from "./layout.js";
import { paint, type Scene } from "./paint.js";

/** How far all boards are scrolled, so that they show the same part of the word. */
export interface Scroll {
  readonly top: number;
  readonly setTop: (top: number) => void;
}

interface Props extends Scene {
  readonly scroll: Scroll;
  readonly attributes: JSX.IntrinsicElements["canvas"];
}

/** A word, drawn block within block on a canvas that stays in view as the board scrolls. */
export function Board({ scroll, attributes, ...scene }: Props): JSX.Element {
  const { layout, isData, marks, highlight, cursor } = scene;
  const view = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const height = Math.min(layout.height, TALLEST_VIEW);
  const top = Math.max(0, Math.min(scroll.top, layout.height - height));
  useLayoutEffect(() => {
    if (view.current && Math.abs(view.current.scrollTop - top) >= 1) view.current.scrollTop = top;
    if (canvas.current) paint(canvas.current, scene, top, height);
  }, [layout, isData, marks, highlight, cursor, top]);
  const wanted = cursor === undefined ? highlight?.y : layout.ys[cursor];
  useEffect(() => {
    if (wanted === undefined || (wanted >= top && wanted + layout.cell <= top + height)) return;
    scroll.setTop(Math.round(wanted - height / 3));
  }, [wanted]);
  return (
    <div
      class={layout.height > height ? "board scrolls" : "board"}
      ref={view}
      style={{ height: `${height}px` }}
      onScroll={({ currentTarget: { scrollTop } }) => {
        if (Math.abs(scrollTop - top) >= 1) scroll.setTop(Math.round(scrollTop));
      }}
    >
      <div style={{ height: `${layout.height}px` }}>
        <canvas
          {...attributes}
          ref={canvas}
          style={{ width: `${layout.width}px`, height: `${height}px` }}
        />
      </div>
    </div>
  );
}
