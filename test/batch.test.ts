import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { output, root, userFolder } from "./user-folder.js";

const EXPERIMENT = `kind: simulate
codes: [{ family: hamming, n: 63 }]
channel: awgn
at: 3
decoders: [min-sum]
stop: { maxFrames: 40000 }
`;

test("the Slurm script's shares, one killed and requeued, merge into the whole run", async () => {
  const folder = userFolder();
  const bin = join(root, "entry/bin.js");
  const shim = `#!/bin/sh\nexec "${process.execPath}" "${bin}" "$@"\n`;
  writeFileSync(join(folder, "paritykit"), shim, { mode: 0o755 });
  writeFileSync(join(folder, "my run.yaml"), EXPERIMENT);
  const task = (id) => {
    const PATH = folder + delimiter + process.env.PATH;
    const env = { PATH, SLURM_ARRAY_TASK_ID: `${id}`, SLURM_CPUS_PER_TASK: `${id}` };
    const child = execFile("bash", ["examples/slurm-array.sh", "my run.yaml", "2"], {
      cwd: folder,
      env,
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    return child;
  };
  const files = [1, 2].map((id) => join(folder, `my run-shares/${id}.json`));
  const killed = task(1);
  await vi.waitUntil(() => existsSync(files[0]), { timeout: 30_000, interval: 5 });
  killed.kill("SIGKILL");
  await once(killed, "exit");
  expect(JSON.parse(readFileSync(files[0], "utf8")).done).toBe(false);
  for (const id of [1, 2]) expect((await once(task(id), "exit"))[0]).toBe(0);
  const counts = async (...argv) =>
    JSON.parse(await output(folder, process.execPath, bin, ...argv, "--json"), (key, value) =>
      key === "seconds" ? undefined : value,
    );
  expect(await counts("merge", ...files)).toEqual(
    await counts("run", "my run.yaml", "--threads", "1"),
  );
}, 60_000);
