import fc from "fast-check";
import { expect, it } from "vitest";
import { advanceIn, numberIn, rawValueIn } from "../../adapters/mqtt/payloads.js";
import { matches, Topics } from "../../adapters/mqtt/topics.js";

it.each([" ", "null", "true", "0x10", "Infinity", "1 2", '"1"', '{"value":"1"}', '{"value":null}', "1".repeat(2000)])(
  "does not take the payload %j for a number",
  (text) => expect(() => numberIn(Buffer.from(text))).toThrow("expected a number"),
);

it.each([
  ["\ufeff12.5\r\n", 12.5, "good"],
  ["TRUE", 1, "good"],
  ['{"value": false, "quality": "Uncertain", "unit": "-"}', 0, "uncertain"],
  ['{"value": 4, "quality": "bad"}', 4, "bad"],
  ['{"value": 4, "quality": 192}', NaN, "bad"],
  ['{"value": null}', NaN, "bad"],
  ["1e999", NaN, "bad"],
  ["1,5", NaN, "bad"],
])("reads the mapped input %j", (text, value, quality) =>
  expect(rawValueIn(Buffer.from(text))).toEqual({ value, quality }),
);

it.each(["{}", "true", '{"seconds": 1, "time": 2}', '{"seconds": "1"}', '{"time": 1, "write": {"A.B": null}}'])(
  "refuses the step %j",
  (text) => expect(() => advanceIn(Buffer.from(text))).toThrow("expected"),
);

it("finds any tag's name again in its topic, whatever the template", () => {
  const part = fc.string({ unit: fc.constantFrom(..."aÆ.%2F/+#{}$&\n\0 \\"), maxLength: 8 });
  const templates = fc.constantFrom("{root}/{tag}", "a.(b)/{session}/{variable}/x-{label}$");
  const property = fc.property(part, part, templates, (label, variable, tags) => {
    const [topics, name] = [new Topics({ tags, set: tags }, "main"), `${label}.${variable}`];
    const topic = topics.ofTag(name);
    expect([topics.tagIn("set", topic), matches(topics.filter("set"), topic), /[+#\0]/.test(topic)]).toEqual([
      name,
      true,
      false,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
