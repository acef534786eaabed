import { fail, InputError, type Place } from "../../case/diagnostics.js";
import { nameOf } from "../assembly/ledger.js";
import { CASE_OWNER } from "../assembly/probes.js";
import type { FileReader } from "../face.js";
import { readOrFail } from "../input/files.js";
import { decodeSnapshot, type SavedArrays, timedSnapshotName } from "./snapshot-format.js";

const OLGA_ENDING = /\.rsw$/i;

/** When a snapshot was taken. */
export function timeOf(saved: SavedArrays): number {
  return saved.get(nameOf(CASE_OWNER))?.get("time")?.[0] ?? NaN;
}

/** The name and the content of a snapshot. An OLGA restart file stands for the snapshot of the same name. */
function findSnapshot(read: (file: string) => SavedArrays, file: string, place: Place): [string, SavedArrays] {
  try {
    return [file, read(file)];
  } catch (error) {
    if (!(error instanceof InputError && OLGA_ENDING.test(file))) throw error;
  }
  const own = file.replace(OLGA_ENDING, ".snapshot");
  try {
    return [own, read(own)];
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostics[0].file === own) throw error;
    const advice = "OLGA's .rsw files cannot be read, so run the earlier case here, with its results in that folder";
    return fail(place, `${error.diagnostics[0].message}; ${advice}`);
  }
}

/**
 * The snapshot that a case starts from.
 * @param time if the file is not of this time, the one that was written beside it then is read
 */
export function readRestartFile(
  readFile: FileReader,
  named: string,
  time: number | undefined,
  place: Place,
): SavedArrays {
  const read = (name: string): SavedArrays => decodeSnapshot(readOrFail(readFile, name, place), name);
  const [file, saved] = findSnapshot(read, named, place);
  const isWanted = time === undefined || timedSnapshotName(file, timeOf(saved)) === timedSnapshotName(file, time);
  return isWanted ? saved : read(timedSnapshotName(file, time));
}
