import { unescape } from "node:querystring";
import { gunzipSync, gzipSync } from "node:zlib";
import type { RedisOptions } from "bullmq";
import { fromWire, toWire } from "../../src/jobs/wire.js";

export const QUEUE = "tieback-jobs";
export const PASSWORD_VARIABLE = "TIEBACK_REDIS_PASSWORD";
const DEFAULT_PORT = 6379;
const LONGEST_RETRY = 2000;
const LARGEST_MESSAGE = 2 ** 28;

export interface RedisSite {
  /** `redis://[user@]host[:port][/database]`, or `rediss://` for TLS. */
  readonly url: string;
  /** Tieback's own. A worker takes jobs only from the same release, whose results are the same to the bit. */
  readonly release: string;
  readonly log: (line: string) => void;
}

export interface Envelope {
  readonly release: string;
  readonly job: string;
}

/** Throws a `RangeError`, which never repeats the URL. */
export function connectionOf(text: string, environment = process.env): RedisOptions {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol) || !/^\/?\d*$/.test(url.pathname + url.search)) {
    throw new RangeError("a Redis URL is written redis://[user@]host[:port][/database], or rediss:// for TLS");
  }
  if (url.password) throw new RangeError(`put the password in ${PASSWORD_VARIABLE}, not in the URL`);
  return {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port || DEFAULT_PORT),
    db: Number(url.pathname.slice(1)),
    username: unescape(url.username) || undefined,
    password: environment[PASSWORD_VARIABLE],
    tls: url.protocol === "rediss:" ? {} : undefined,
    retryStrategy: (attempt) => Math.min(100 * attempt, LONGEST_RETRY),
  };
}

/** A listener for errors that logs each cause once a minute, since every retry raises it again. */
export function complainer({ url, log }: RedisSite): (error: Error) => void {
  const said = new Set<string>();
  return (error) => {
    const cause = error.message || String((error as NodeJS.ErrnoException).code);
    if (said.has(cause)) return;
    said.add(cause);
    setTimeout(() => said.delete(cause), 60_000).unref();
    log(`Redis at ${url}: ${cause}`);
  };
}

export const pack = (value: unknown): string => gzipSync(toWire(value), { level: 1 }).toString("base64");
export const unpack = (text: string): unknown =>
  fromWire(gunzipSync(Buffer.from(text, "base64"), { maxOutputLength: LARGEST_MESSAGE }).toString());

/** The key that tells a worker to drop a job that it has begun. */
export const cancelKey = (id: string): string => `${QUEUE}:cancelled:${id}`;
