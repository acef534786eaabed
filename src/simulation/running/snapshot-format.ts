// A snapshot is: the eight letters of MAGIC; the format version and the directory's length in bytes; the directory, as
// JSON in UTF-8; the numbers of every array in the directory's order; and a CRC-32 of all that. All is little-endian.
import crc32 from "crc-32";
import { fail } from "../../case/diagnostics.js";

const MAGIC = "TIEBACKS";
const VERSION = 1;
const WORD = 4;
const NUMBER = 8;
const HEAD = MAGIC.length + 2 * WORD;

/** Arrays by the name of their owner, such as `valve V-1 in LINE`, and then by their own. */
export type SavedArrays = ReadonlyMap<string, ReadonlyMap<string, Float64Array>>;
type Directory = [owner: string, arrays: [name: string, length: number][]][];

/** The name under which a run keeps the snapshot of one time, beside the latest. */
export function timedSnapshotName(latest: string, time: number): string {
  return `${latest.replace(/\.snapshot$/i, "")}.${Number(time.toPrecision(12))}s.snapshot`;
}

/** V8 compiles a function that is called often, and would run one long call slowly to its end. */
const PIECE = 4096;

function checksum(bytes: Uint8Array): number {
  const end = bytes.length - WORD;
  let sum = 0;
  for (let at = 0; at < end; at += PIECE) sum = crc32.buf(bytes.subarray(at, Math.min(end, at + PIECE)), sum);
  return sum;
}

export function encodeSnapshot(saved: SavedArrays): Uint8Array {
  const directory: Directory = [...saved].map(([owner, arrays]) => [
    owner,
    [...arrays].map(([name, { length }]) => [name, length]),
  ]);
  const listing = new TextEncoder().encode(JSON.stringify(directory));
  const arrays = [...saved.values()].flatMap((owned) => [...owned.values()]);
  const numbers = arrays.reduce((sum, { length }) => sum + length, 0);
  const bytes = new Uint8Array(HEAD + listing.length + NUMBER * numbers + WORD);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  view.setUint32(MAGIC.length, VERSION, true);
  view.setUint32(MAGIC.length + WORD, listing.length, true);
  bytes.set(listing, HEAD);
  let offset = HEAD + listing.length;
  for (const array of arrays) {
    // NaN has many bit patterns; writing one of them keeps equal states equal byte for byte.
    for (const value of array) {
      view.setFloat64(offset, Number.isNaN(value) ? NaN : value, true);
      offset += NUMBER;
    }
  }
  view.setInt32(offset, checksum(bytes), true);
  return bytes;
}

function readArrays(bytes: Uint8Array, view: DataView): SavedArrays {
  let offset = HEAD + view.getUint32(MAGIC.length + WORD, true);
  const directory = JSON.parse(new TextDecoder().decode(bytes.subarray(HEAD, offset))) as Directory;
  const readArray = (length: number): Float64Array => {
    const start = offset;
    offset += NUMBER * length;
    if (!(offset <= bytes.length - WORD)) throw new RangeError("an array runs past the end");
    return Float64Array.from({ length }, (_, index) => view.getFloat64(start + NUMBER * index, true));
  };
  return new Map(
    directory.map(([owner, arrays]) => [owner, new Map(arrays.map(([name, length]) => [name, readArray(length)]))]),
  );
}

/** Throws an `InputError` for anything but a whole snapshot that this release can read. */
export function decodeSnapshot(bytes: Uint8Array, file: string): SavedArrays {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEAD + WORD || new TextDecoder().decode(bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    fail({ file }, "this is not a Tieback snapshot");
  }
  const version = view.getUint32(MAGIC.length, true);
  if (version !== VERSION) fail({ file }, `the snapshot has format ${version}, and this release reads ${VERSION}`);
  if (view.getInt32(bytes.length - WORD, true) !== checksum(bytes)) {
    fail({ file }, "the snapshot is damaged or cut short: its checksum is wrong");
  }
  try {
    return readArrays(bytes, view);
  } catch {
    return fail({ file }, "the snapshot is damaged: its directory cannot be read");
  }
}
