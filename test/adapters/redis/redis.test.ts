import { expect, it, onTestFinished, vi } from "vitest";
import { connectionOf } from "../../../adapters/redis/connection.js";
import { RedisQueue } from "../../../adapters/redis/queue.js";
import { startWorker } from "../../../adapters/redis/worker.js";
import { runJob } from "../../../src/jobs/run-job.js";
import { VERSION } from "../../../src/server/installation.js";
import { startTieback } from "../../cli/tieback.js";
import { lineJob } from "../../support/jobs.js";
import { startRedis } from "../../support/peers.js";
import { eventually, temporaryFolder } from "../../support/temporary.js";

const siteOf = ({ url }, release = VERSION) => ({ url, release, log() {} });
function queueOn(...site) {
  const queue = new RedisQueue(siteOf(...site));
  onTestFinished(() => queue.close());
  return queue;
}
function workerOn(redis, run = async (job) => runJob(job)) {
  const worker = startWorker(siteOf(redis), { width: 1, run }, 1000);
  onTestFinished(() => worker.close());
}

it("gives the local results though a worker is killed in mid-job", async (context) => {
  vi.stubEnv("TIEBACK_REDIS_PASSWORD", "open-sesame");
  onTestFinished(() => vi.unstubAllEnvs());
  const redis = await startRedis(context, ["--requirepass", "open-sesame"]);
  const jobs = [5, 10, 15].map((rate) =>
    lineJob({ duration: 1500, changes: [{ key: "FEED.MASSFLOW", value: `${rate}` }] }),
  );
  const queue = queueOn(redis);
  const results = Promise.all(jobs.map((job) => queue.run(job)));
  // Its folder is empty, so the jobs must bring their own files.
  const start = () => startTieback(temporaryFolder(), `worker --redis ${redis.url} --threads 1 --lease 2s`);
  const doomed = start();
  doomed.child.stderr.on("data", (text) => String(text).includes("begun") && doomed.child.kill("SIGKILL"));
  const { stderr } = await doomed.exited;
  expect(stderr).not.toContain("done");
  const survivor = start();
  expect(await results).toEqual(jobs.map((job) => runJob(job)));
  survivor.child.kill("SIGTERM");
  const lost = /job (\S+) begun/.exec(stderr)[1];
  expect(await survivor.exited).toEqual({ status: 0, stderr: expect.stringContaining(`job ${lost} done`) });
});

it("hands its jobs over again to a Redis that has lost them", async (context) => {
  const redis = await startRedis(context);
  const queue = queueOn(redis);
  await queue.ready();
  const result = queue.run(lineJob());
  await queue.ready();
  await redis.kill();
  await redis.start();
  workerOn(redis);
  expect(await result).toEqual(runJob(lineJob()));
});

it("stops a job that is cancelled, and refuses one of another release", async (context) => {
  const [redis, stop] = [await startRedis(context), new AbortController()];
  let wasStopped = false;
  workerOn(redis, (_, signal) => {
    stop.abort(new Error("enough"));
    return new Promise((_, reject) =>
      signal.addEventListener("abort", () => ((wasStopped = true), reject(signal.reason))),
    );
  });
  await expect(queueOn(redis).run(lineJob(), stop.signal)).rejects.toThrow("enough");
  await eventually(() => expect(wasStopped).toBe(true));
  await expect(queueOn(redis, "0.0.1").run(lineJob())).rejects.toThrow(/the job is from 0.0.1/);
});

it("says why Redis cannot be used", async (context) => {
  await expect(queueOn(await startRedis(context, ["--requirepass", "x"])).ready()).rejects.toThrow(/NOAUTH/);
  expect(() => connectionOf("redis://me:secret@127.0.0.1")).toThrow(/^put the password in TIEBACK_REDIS_PASSWORD/);
  expect(() => connectionOf("127.0.0.1:6379")).toThrow(/is written redis:/);
  expect(connectionOf("redis://100%@127.0.0.1").username).toBe("100%");
  expect(connectionOf("rediss://me@[::1]:7000/2", {})).toMatchObject({
    host: "::1",
    port: 7000,
    db: 2,
    username: "me",
    tls: {},
  });
});
