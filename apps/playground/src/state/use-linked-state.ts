import { useEffect, useState } from "preact/hooks";
import { fromLink, toLink } from "./link.js";
import { OPENING } from "./presets.js";
import { messageOf, type State } from "./state.js";

/** Browsers refuse to rewrite the address as often as a drag would. */
const WRITE_DELAY = 300;

export type Update = (change: Partial<State> | ((state: State) => Partial<State>)) => void;

interface Linked {
  readonly state: State;
  /** Why the link was not read. */
  readonly problem?: string;
  /** The address stays as it came until the user changes something. */
  readonly edited?: boolean;
}

function readAddress(): Linked {
  const link = location.hash.slice(1);
  try {
    return { state: link === "" ? OPENING : fromLink(link) };
  } catch (error) {
    return { state: OPENING, problem: messageOf(error) };
  }
}

/** The page's state, kept in step with its address. */
export function useLinkedState(): Linked & { update: Update } {
  const [linked, setLinked] = useState(readAddress);
  useEffect(() => {
    const follow = (): void => {
      setLinked(readAddress());
    };
    addEventListener("hashchange", follow);
    return () => {
      removeEventListener("hashchange", follow);
    };
  }, []);
  useEffect(() => {
    if (!linked.edited) return undefined;
    const timer = setTimeout(() => {
      history.replaceState(null, "", `#${toLink(linked.state)}`);
    }, WRITE_DELAY);
    return () => {
      clearTimeout(timer);
    };
  }, [linked]);
  const update: Update = (change) => {
    setLinked(({ state }) => ({
      state: { ...state, ...(typeof change === "function" ? change(state) : change) },
      edited: true,
    }));
  };
  return { ...linked, update };
}
