import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/**
 * Imports a module, by its path from this folder. Where Node can `require` one, it reads the whole graph without a
 * promise for each file, which takes about a third less processor time. No module in it may have a top-level `await`.
 */
export async function load<Module>(path: string): Promise<Module> {
  return (process.features.require_module ? require(path) : await import(path)) as Module;
}
