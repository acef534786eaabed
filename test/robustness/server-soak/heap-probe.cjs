// Loaded into each thread of the server. At SIGUSR2, each collects its garbage and writes what is left to the log.
const { writeSync } = process.getBuiltinModule("node:fs");
const { getHeapSpaceStatistics } = process.getBuiltinModule("node:v8");
const { BroadcastChannel, isMainThread, workerData } = process.getBuiltinModule("node:worker_threads");

const STANDARD_ERROR = 2;
const channel = new BroadcastChannel("heap-probe");

function report() {
  // The second frees what the finalisers of the first have let go.
  globalThis.gc();
  globalThis.gc();
  // Compiled code grows for a long time, and is no leak.
  const spaces = getHeapSpaceStatistics().filter(({ space_name }) => !space_name.startsWith("code"));
  const bytes = spaces.reduce((sum, space) => sum + space.space_used_size, process.memoryUsage().arrayBuffers);
  writeSync(
    STANDARD_ERROR,
    `heap of ${isMainThread ? "the main thread" : `the session ${workerData?.id}`}: ${bytes}\n`,
  );
}

channel.onmessage = report;
channel.unref();
if (isMainThread) {
  process.on("SIGUSR2", () => {
    channel.postMessage("report");
    report();
  });
}
