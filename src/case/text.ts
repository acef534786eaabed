import { type Diagnostic, excerpt, fail } from "./diagnostics.js";

export const MEBIBYTE = 2 ** 20;
export const LARGEST_FILE = 64 * MEBIBYTE;
/** For the tables of a pump, a compressor or a wax. */
export const LARGEST_DATA_FILE = 8 * MEBIBYTE;
const MOST_LINES = 2_000_000;
const LONGEST_WORD = 30;
const SNIFFED_BYTES = 512;
/** What Windows-1252 has at 0x80 to 0x9F. The rest is Latin-1. Some releases of Node get this range wrong. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
/** What people mistake for text, by the bytes that it starts with. */
const OTHER_FORMATS: readonly (readonly [start: string, what: string])[] = [
  ["PK\x03\x04", "a workbook or another zip archive; save its content as CSV or plain text"],
  ["\xd0\xcf\x11\xe0", "an Excel or Word file; save its content as CSV or plain text"],
  ["\x1f\x8b", "compressed with gzip; unpack it"],
  ["\xff\xfe\0\0", "in UTF-32; save it as UTF-8"],
  ["\0\0\xfe\xff", "in UTF-32; save it as UTF-8"],
];
const UTF8_MARK = "\xef\xbb\xbf";
const codesOf = (signs: string): number[] => Array.from(signs, (sign) => sign.charCodeAt(0));
/** The signs of units and the fixed space, which the Windows code pages mostly share. */
const SHARED_BYTES = codesOf("°²³µ·\xa0");
const WORD_BREAKS = codesOf(' \t\r\n,;=()"');
const [NEWLINE, RETURN, QUOTE, BLANK] = codesOf('\n\r" ');
const SEPARATOR_START = 0xe2;
const LAST_ASCII = 0x7f;

/** Fails for a file of more bytes than a limit, which is a whole number of MiB. */
export function limitSize(size: number, largest: number, file: string): void {
  if (size > largest) fail({ file }, `the file is larger than the limit of ${largest / MEBIBYTE} MiB`);
}

function startsWith(bytes: Uint8Array, start: string): boolean {
  return String.fromCharCode(...bytes.subarray(0, start.length)) === start;
}

/** Without a byte order mark, UTF-16 shows in the zero half of each Latin letter. */
export function sniffUtf16(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return "utf-16le";
  return zerosAt(0) > head.length / 4 ? "utf-16be" : undefined;
}

function isAscii(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] > LAST_ASCII) return false;
  return true;
}

/** Takes a piece at a time, so that no long text is made. */
function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = Math.min(start + MEBIBYTE, bytes.length);
      // A letter has up to three bytes after its first, which start with the bits 10.
      for (let extra = 0; extra < 3 && bytes[end] >> 6 === 0b10; extra++) end++;
      if (!isAscii(bytes, start, end)) decoder.decode(bytes.subarray(start, end));
    }
    return true;
  } catch {
    return false;
  }
}

function unicodeOf(bytes: Uint8Array): string | undefined {
  return sniffUtf16(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
}

/** A file in a code page may still have been given the mark of UTF-8. */
function withoutMark(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(startsWith(bytes, UTF8_MARK) ? UTF8_MARK.length : 0);
}

/** In pieces, as the decoder takes several times the memory of what it is given. */
function decodeWindows1252(bytes: Uint8Array): string {
  const decoder = new TextDecoder("utf-16le");
  const piece = (_: unknown, index: number): string => {
    const letters = new Uint16Array(bytes.subarray(index * MEBIBYTE, (index + 1) * MEBIBYTE));
    for (let at = 0; at < letters.length; at++) {
      if (letters[at] >= 0x80 && letters[at] < 0xa0) letters[at] = WINDOWS_1252.charCodeAt(letters[at] - 0x80);
    }
    return decoder.decode(letters);
  };
  return Array.from({ length: Math.ceil(bytes.length / MEBIBYTE) }, piece).join("");
}

/** In a copy of the bytes, as replacing in a long text takes many times its memory. */
function withPlainLineEnds(bytes: Uint8Array, isUnicode: boolean): Uint8Array {
  if (!bytes.includes(RETURN) && !(isUnicode && bytes.includes(SEPARATOR_START))) return bytes;
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (isUnicode && isSeparator(bytes, at)) {
      plain[length++] = BLANK;
      at += 2;
    } else if (bytes[at] !== RETURN) plain[length++] = bytes[at];
    else if (bytes[at + 1] !== NEWLINE) plain[length++] = NEWLINE;
  }
  return plain.subarray(0, length);
}

/** U+2028 and U+2029 in UTF-8. They end a line for a regular expression, but for no editor, and are read as blanks. */
function isSeparator(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === SEPARATOR_START && bytes[at + 1] === 0x80 && (bytes[at + 2] === 0xa8 || bytes[at + 2] === 0xa9);
}

function decode(bytes: Uint8Array): string {
  const unicode = unicodeOf(bytes);
  if (!unicode) return decodeWindows1252(withPlainLineEnds(withoutMark(bytes), false));
  const utf8 = unicode === "utf-8" ? bytes : new TextEncoder().encode(new TextDecoder(unicode).decode(bytes));
  return new TextDecoder().decode(withPlainLineEnds(utf8, true));
}

/** As `decodeText`, without its limits: for a reader that takes a long file a piece at a time. */
export function decodePiece(bytes: Uint8Array, file: string): string {
  const other = OTHER_FORMATS.find(([start]) => startsWith(bytes, start));
  if (other) fail({ file }, `this is not a text file that can be read: it is ${other[1]}`);
  const text = decode(bytes);
  const zero = text.indexOf("\0");
  if (zero >= 0)
    fail(
      { file },
      `this is not a text file: it has a zero byte, after "${excerpt(text.slice(Math.max(0, zero - 20), zero))}"`,
    );
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

function limitLines(bytes: Uint8Array, file: string): void {
  for (const ending of [NEWLINE, RETURN]) {
    let count = 0;
    for (let at = bytes.indexOf(ending); at >= 0; at = bytes.indexOf(ending, at + 1)) {
      if (++count > MOST_LINES) fail({ file }, `the file has more than the limit of ${MOST_LINES} lines`);
    }
  }
}

/**
 * The text of a file in UTF-8, UTF-16 or Windows-1252, with `\n` ending its lines.
 * Throws an `InputError` for a file that is too large or is not text.
 */
export function decodeText(bytes: Uint8Array, file = "input"): string {
  limitSize(bytes.length, LARGEST_FILE, file);
  limitLines(bytes, file);
  return decodePiece(bytes, file);
}

/** The first byte beyond ASCII that is not in a comment, and is not a shared sign on its own. */
function firstDoubtful(bytes: Uint8Array, commentSign?: number): { at: number; line: number } | undefined {
  let [line, isQuoted, isComment] = [1, false, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === NEWLINE || (byte === RETURN && bytes[at + 1] !== NEWLINE)) {
      line++;
      isQuoted = isComment = false;
    } else if (isComment) continue;
    else if (byte === QUOTE) isQuoted = !isQuoted;
    else if (byte === commentSign) isComment = !isQuoted;
    else if (byte > LAST_ASCII && (bytes[at + 1] > LAST_ASCII || !SHARED_BYTES.includes(byte))) return { at, line };
  }
  return undefined;
}

function wordAround(bytes: Uint8Array, at: number): string {
  const isBreak = (byte: number): boolean => WORD_BREAKS.includes(byte);
  const before = bytes.subarray(Math.max(0, at - LONGEST_WORD), at);
  const after = bytes.subarray(at, at + LONGEST_WORD);
  const [start, end] = [at - before.length + before.findLastIndex(isBreak) + 1, after.findIndex(isBreak)];
  return decodeWindows1252(bytes.subarray(start, at + (end < 0 ? after.length : end)));
}

/**
 * No file says which code page it is in. Where that matters, gives a warning that shows how a word has been read.
 * @param comment the sign that starts a comment, whose letters do not matter
 */
export function codePageWarnings(bytes: Uint8Array, file: string, comment?: "!" | "#"): Diagnostic[] {
  const content = withoutMark(bytes);
  const found = unicodeOf(bytes) ? undefined : firstDoubtful(content, comment?.charCodeAt(0));
  if (!found) return [];
  const word = excerpt(wordAround(content, found.at));
  const message = `the file is not UTF-8, and is read as Windows-1252; if "${word}" is wrong, save it as UTF-8`;
  return [{ file, line: found.line, severity: "warning", message }];
}
