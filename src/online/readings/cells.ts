// The values and qualities in a historian's file.
import { excerpt, fail, type Place } from "../../case/diagnostics.js";
import { GROUPED_NUMBER, PLAIN_NUMBER } from "../../results/csv.js";
import type { Reading } from "./reading.js";

const STATES = new Map([
  ...["true", "on", "open", "opened", "running"].map((word) => [word, 1] as const),
  ...["false", "off", "closed", "close", "stopped"].map((word) => [word, 0] as const),
]);
const THOUSANDS = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
/** Classic OPC counts the low byte as good from 192 and as uncertain from 64. Its historians put flags above that. */
const [CLASSIC_GOOD, CLASSIC_UNCERTAIN, CLASSIC_END] = [192, 64, 256];
/** OPC UA has the severity in the top two bits, and never a low byte from 192. */
const [UA_UNCERTAIN, UA_BAD] = [2 ** 30, 2 ** 31];

const tidy = (text: string): string =>
  text
    .normalize("NFKC")
    .replace("\u2212", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, "");

/** Reads the cells of one file, once it has surveyed them all for the decimal mark and the kind of quality code. */
export class CellReader {
  private mark?: "." | ",";
  private classicCodes = false;
  private flags = false;

  survey(value: string, quality: string): void {
    const code = Number(quality);
    if (code < UA_UNCERTAIN && code % CLASSIC_END >= CLASSIC_GOOD) this.classicCodes = true;
    if (quality === "1") this.flags = true;
    if (this.mark || !/[.,]/.test(value)) return;
    const text = tidy(value);
    if (GROUPED_NUMBER.test(text)) return;
    if (PLAIN_NUMBER.test(text) || THOUSANDS["."].test(text)) this.mark = ".";
    else if (PLAIN_NUMBER.test(text.replace(",", ".")) || THOUSANDS[","].test(text)) this.mark = ",";
  }

  /** NaN for such text as "Bad" or "I/O Timeout". */
  value(cell: string, place: Place): number {
    if (this.mark !== "," && PLAIN_NUMBER.test(cell)) return Number(cell);
    const text = tidy(cell);
    if (!this.mark && GROUPED_NUMBER.test(text) && text.includes(",")) {
      fail(
        place,
        `the comma in "${excerpt(cell)}" may mark thousands or decimals, and no other number tells; write a point`,
      );
    }
    const mark = this.mark ?? ".";
    const plain = (THOUSANDS[mark].test(text) ? text.replaceAll(mark === "." ? "," : ".", "") : text).replace(",", ".");
    return PLAIN_NUMBER.test(plain) ? Number(plain) : (STATES.get(text.toLowerCase()) ?? NaN);
  }

  /** Zero is bad in a file that has classic OPC's 192, or ones for good. Otherwise it is good, as in OPC UA. */
  quality(cell: string): Reading["quality"] {
    if (cell === "" || /^(good|ok|true|valid|normal)/i.test(cell)) return "good";
    if (/^(uncertain|questionable|suspect|doubtful)/i.test(cell)) return "uncertain";
    const code = Number(cell);
    if (code === 0) return this.classicCodes || this.flags ? "bad" : "good";
    if (code === 1) return this.classicCodes ? "bad" : "good";
    if (code >= UA_UNCERTAIN) return code < UA_BAD ? "uncertain" : "bad";
    if (code >= CLASSIC_END && !this.classicCodes) return "good";
    const classic = code % CLASSIC_END;
    return classic >= CLASSIC_GOOD ? "good" : classic >= CLASSIC_UNCERTAIN ? "uncertain" : "bad";
  }
}
