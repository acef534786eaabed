import { connectAsync } from "mqtt";
import { expect, it, onTestFinished } from "vitest";
import { startBrowser } from "../support/browser.js";
import { writeLinePlant } from "../support/line-plant.js";
import { serve } from "../support/server.js";
import { eventually } from "../support/temporary.js";

const PLANT = `monitor:
  scan: 30 s
  maxStep: 30 s
  restrictionDetection: false
  live: { wait: 0.1 s, outageAfter: 1 h, accelerated: true }
  inputs: [{ from: FT-1, tag: FEED.MASSFLOW, unit: t/h }]
  measurements: [{ from: FT-2, tag: MIDDLE.GT, sigma: 0.1 }, { from: TT, unit: C, max: 100 }]
forecast: { every: 0, horizon: 10 min, members: 3, maxStep: 30 s, threads: 1 }
`;

it(
  "shows a monitor, compares a what-if, and tells when the server falls silent",
  { timeout: 240_000 },
  async (context) => {
    const browser = await startBrowser(context);
    const server = await serve({ args: [writeLinePlant(PLANT)] });
    const [page, client] = await Promise.all([
      browser.newPage(),
      connectAsync(server.urls.mqtt, { reconnectPeriod: 0 }),
    ]);
    onTestFinished(() => client.endAsync(true));
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    const shows = (selector, text) => eventually(async () => expect(await page.innerText(selector)).toMatch(text));

    await page.clock.install();
    await page.goto(server.urls.http);
    await shows(".found", "Waiting for readings");
    // Ten minutes of readings at once. 54 t/h is 15 kg/s.
    for (const [topic, level] of Object.entries({ "FT-1": 54, "FT-2": 15, TT: 850 })) {
      const readings = Array.from({ length: 21 }, (_, scan) => ({
        value: level + (topic === "FT-2" ? 0.001 * (-1) ** scan : 0),
        timestamp: Date.UTC(2026, 0, 1) + 30_000 * scan,
      }));
      client.publish(topic, JSON.stringify(readings));
    }
    await shows(
      ".instruments",
      /FT-1\s+drives FEED\.MASSFLOW\s+15\.00\s+15\.00\s+kg\/s.*FT-2\s+MIDDLE\.GT\s+15\.00\s+15\.00/s,
    );
    await shows(".instruments", /1 of 3 lost.*TT\s+only watched.*Out of range 21 out of range/s);
    await shows(".alarm-banner", "TT is out of its range");
    await shows(".comparison", /FT-2 against the model.*Measured\s+15\.00\s+Modelled\s+15\.00/s);

    await page.getByRole("link", { name: "All forecasts" }).click();
    await page.getByLabel("Input").selectOption({ label: "FEED.MASSFLOW" });
    await page.getByLabel(/^To/).fill("20");
    await page.getByRole("button", { name: "Add" }).click();
    await page.getByRole("button", { name: "Compare" }).click();
    await shows(".ahead", /Side by side.*As it is\s+FEED\.MASSFLOW to 20 kg\/s.*Surge from LINE/s);
    await page.getByRole("button", { name: "MIDDLE.GT", exact: true, pressed: true }).waitFor();
    await shows(
      ".outlook",
      /MIDDLE\.GT\s+at \+10 min\s+As it is.*15\.00\s+kg\/s\s+FEED\.MASSFLOW to 20.*20\.00\s+kg\/s/s,
    );

    // A server that hangs, like a cable that is pulled, closes no socket.
    void server.stop("SIGSTOP");
    await page.clock.runFor(20_000);
    await shows(".banner", "No connection");
    expect(errors).toEqual([]);
  },
);
