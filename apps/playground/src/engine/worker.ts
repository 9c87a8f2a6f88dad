import { lastValueFrom, tap } from "rxjs";
import { messageOf } from "../state/state.js";
import { openCode, type OpenCode } from "./open-code.js";
import type { Reply, Request } from "./protocol.js";
import { describe, drawChecks } from "./views.js";
import { Workbench } from "./workbench.js";

type Opened = OpenCode & { readonly workbench: Workbench };
type Call = Exclude<Request, { call: "open" }>;

let opening: Promise<Opened> | undefined;

function reply(message: Reply): void {
  postMessage(message);
}

function perform(request: Call, opened: Opened): unknown {
  const { workbench } = opened;
  switch (request.call) {
    case "describe":
      return describe(opened);
    case "drawChecks":
      return drawChecks(opened.code);
    case "decode":
      return workbench.decode(request.input.decoder, request.input.erased);
    case "findGap":
      return workbench.findGap(request.input.seed);
    case "compare": {
      const report = (output: unknown): void => {
        reply({ id: request.id, kind: "progress", output });
      };
      return lastValueFrom(workbench.compare(request.input).pipe(tap(report)));
    }
  }
}

async function answer(request: Call): Promise<void> {
  const { id } = request;
  try {
    if (!opening) throw new Error("No code is open.");
    reply({ id, kind: "result", output: await perform(request, await opening) });
  } catch (error) {
    reply({ id, kind: "error", message: messageOf(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.call !== "open") {
    void answer(data);
    return;
  }
  opening = openCode(data.source, data.checks).then((opened) => ({
    ...opened,
    workbench: new Workbench(opened.code),
  }));
  // Each call reports the failure for itself.
  opening.catch(() => undefined);
});
