import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

const FREE_PORTS = ["--port", "0", "--opcua-port", "0", "--mqtt-port", "0"];

/** Starts `serve` of a build, paused. If it exits instead, `ready` rejects with its status and what it printed. */
export function launch(entryPoint, folder, args = [], nodeFlags = []) {
  const all = [...nodeFlags, entryPoint, "serve", "--data", folder, "--paused", "--json", ...FREE_PORTS, ...args];
  const child = spawn(process.execPath, all, { stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const exited = once(child, "close").then(([status]) => status);
  const ready = new Promise((resolve, reject) => {
    createInterface(child.stdout).once("line", (line) => resolve(JSON.parse(line)));
    exited.then((status) => reject(new Error(`exited ${status}: ${log}`)));
  });
  return { ready, signal: (name) => child.kill(name), stop: (signal) => (child.kill(signal), exited), log: () => log };
}
