import type { JSX } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { useEngine, useLatest } from "./engine/hooks.js";
import { CodeForm } from "./panels/code-form.js";
import { Problem } from "./panels/controls.js";
import { Summary } from "./panels/summary.js";
import { Workspace } from "./panels/workspace.js";
import { useLinkedState } from "./state/use-linked-state.js";

/** After this long, the page offers to stop building a code. */
const PATIENCE = 2000;

function Building({ onStop }: { readonly onStop: () => void }): JSX.Element {
  const [slow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setSlow, PATIENCE, true);
    return () => {
      clearTimeout(timer);
    };
  }, []);
  return (
    <p class="summary" role="status">
      Building the code… {slow && <button onClick={onStop}>Stop</button>}
    </p>
  );
}

export function App(): JSX.Element {
  const { state, problem: linkProblem, update } = useLinkedState();
  const engine = useEngine(state.source, state.checks);
  const describe = useCallback(() => engine.call("describe", null), [engine]);
  const { value: code, problem, pending } = useLatest(describe, engine);
  return (
    <main>
      <header>
        <h1>paritykit playground</h1>
        <p>
          A layered code repairs a small loss inside one row, and calls on the rows and blocks
          around it only for a larger one. <strong>Erase some symbols</strong> and see what each
          decoder gets back. The address of this page keeps what you do.
        </p>
      </header>
      <Problem text={linkProblem && `${linkProblem} The opening example is shown instead.`} />
      <section class="panel" aria-label="Code">
        <CodeForm {...{ state, update }} />
        {pending && (
          <Building
            onStop={() => {
              engine.stop("Stopped. Choose a smaller code, or use the command line.");
            }}
          />
        )}
        <Problem text={problem} />
        {code && <Summary code={code} />}
      </section>
      {code && <Workspace {...{ engine, code, state, update }} />}
    </main>
  );
}
