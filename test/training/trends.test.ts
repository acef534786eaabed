import { expect, it } from "vitest";
import { sampleTrends } from "../../src/training/trends.js";

it.each([0.5, 60, 7200])("spreads a trend's samples over the whole of a long run, in steps of %d s", (step) => {
  const record = { tags: ["A"], interval: 1, samples: [] };
  for (let count = 0; count <= 5000; count++) sampleTrends(record, { time: count * step, read: () => 1 });
  const gaps = record.samples.slice(1).map(([time], index) => time - record.samples[index][0]);
  expect(record.samples.length).toBeLessThanOrEqual(480);
  expect(Math.max(...gaps)).toBeLessThan((5000 * step) / 200);
});
