import { expect, test } from "vitest";
import { codePageWarnings, decodeText, LARGEST_FILE } from "../../src/case/text.js";

const TEXT = 'CASE TITLE="Tørrgass – 4 °C"\nENDCASE\n';
const utf16 = (text: string) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a byte order mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16 LE", utf16(`\ufeff${TEXT}`)],
  ["UTF-16 BE", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16 without a mark", utf16(TEXT)],
  ["Windows-1252", Buffer.from(TEXT.replace("–", "\x96"), "latin1")],
  ["CRLF and Ctrl-Z", Buffer.from(`${TEXT.replaceAll("\n", "\r\n")}\x1a`)],
  ["CR", Buffer.from(TEXT.replaceAll("\n", "\r"))],
])("%s reads as the same text", (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT);
});

test("Unicode's separators of lines and paragraphs are blanks", () => {
  for (const encode of [Buffer.from, utf16]) expect(decodeText(encode("\ufeffA\u2028B\u2029…\r\nC"))).toBe("A B …\nC");
});

test.each([1, 2, 3])(
  "a long file is still UTF-8 if a letter starts %i bytes before the end of its first MiB",
  (before) => {
    expect(decodeText(Buffer.from(`${"a".repeat(2 ** 20 - before)}𝜌b`)).slice(-3)).toBe("𝜌b");
  },
);

test("binary and oversized files are refused", () => {
  expect(() => decodeText(Buffer.from("PK\x03\x04\0\0\x08\0some zipped content"), "a.key")).toThrow(
    "a.key: this is not a text file",
  );
  expect(() => decodeText(new Uint8Array(LARGEST_FILE + 1), "a.key")).toThrow("limit of 64 MiB");
});

test.each([
  ["PK\x03\x04", "a workbook"],
  ["\xff\xfe\0\0C\0\0\0", "in UTF-32"],
  ["CASE TITLE=A\0\nENDCASE\n", 'a zero byte, after "CASE TITLE=A"'],
  ["\n".repeat(2_000_001), "limit of 2000000 lines"],
])("what cannot be read is named: %#", (content, cause) => {
  expect(() => decodeText(Buffer.from(content, "latin1"))).toThrow(cause);
});

const warningsOf = (content: string) => codePageWarnings(Buffer.from(content, "latin1"), "a.key", "!");

test.each([
  ["Windows-1251", "\xd1\xea\xe2", "Ñêâ"],
  ["Shift-JIS", "\x95\x5c", "•\\"],
  ["GBK", "\xb0\xb2", "°²"],
  ["a label with the comment sign", "!\xd1", "!Ñ"],
])("%s gets a warning that shows how a word is read", (_, label, read) => {
  expect(warningsOf(`CASE\nVALVE LABEL="${label}"\n`)).toMatchObject([
    { line: 2, message: expect.stringContaining(`if "${read}" is wrong, save it as UTF-8`) },
  ]);
});

test("a code page does not matter in comments and units, nor does Unicode get a warning", () => {
  expect(warningsOf("NODE TEMPERATURE=4 \xb0C ! \xd1\xea\xe2\n")).toEqual([]);
  expect([Buffer.from(TEXT), utf16(TEXT)].flatMap((bytes) => codePageWarnings(bytes, "a.key"))).toEqual([]);
});
