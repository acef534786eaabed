// Where a served monitor's readings come from.
import { didYouMean, excerpt, fail, located, type Place } from "../../case/diagnostics.js";
import { type CouplingPlan, MQTT_LINK } from "../../coupling/entry.js";
import { checkAddress, isInward, NODE_ID, readLink } from "../../coupling/mapping.js";
import { type LivePlan, type Source, USUAL_TIMING } from "../../monitoring/plan.js";
import type { InstrumentPlan, MonitorPlan } from "../../online/plan.js";
import { secondsIn } from "../amounts.js";
import type { Training } from "../training/section.js";
import type { YamlFile } from "../yaml-file.js";
import type { LiveSection } from "./live-schema.js";

const LONGEST_WAIT = 3600;

type Exception = NonNullable<LiveSection["sources"]>[number] & { readonly place: Place };

const isCalled = ({ from, name }: InstrumentPlan, wanted: string): boolean =>
  [from, name].some((one) => one.toUpperCase() === wanted.toUpperCase());

function usualLink(address: string, { clients }: CouplingPlan, place: Place): string {
  if (!NODE_ID.test(address)) return MQTT_LINK;
  if (clients.size === 1) return [...clients.keys()][0];
  const remedy =
    clients.size === 0 ? "list its server under coupling.servers" : "name its server as the link under monitor.live";
  return fail(place, `${excerpt(address)} is an OPC UA node: ${remedy}`);
}

function readSource(
  instrument: InstrumentPlan,
  own: Exception | undefined,
  live: LiveSection,
  coupling: CouplingPlan,
): Source {
  const {
    address = (live.prefix ?? "") + instrument.from,
    link: named = live.link,
    place = instrument.place,
  } = own ?? {};
  const link = named === undefined ? usualLink(address, coupling, place) : readLink({ link: named, place }, coupling);
  checkAddress({ address, place }, link);
  const mapped = coupling.entries.find(
    (entry) => entry.address === address && (entry.link ?? coupling.link).toUpperCase() === link.toUpperCase(),
  );
  if (mapped)
    fail(
      place,
      `${excerpt(address)} is also mapped, at ${mapped.place.file}:${mapped.place.line ?? 1}: an instrument is only read`,
    );
  return { link, address, place };
}

/** Faults go to the file's diagnostics. */
export function readLive(
  yaml: YamlFile,
  live: LiveSection = {},
  { instruments }: MonitorPlan,
  coupling: CouplingPlan,
  { setup: { alarms } }: Training,
): LivePlan {
  const { diagnostics } = yaml;
  for (const { tag, place } of coupling.entries.filter(({ direction }) => isInward(direction))) {
    diagnostics.error(place, `a monitor is driven by its readings alone: list ${excerpt(tag)} under monitor.inputs`);
  }
  const placeOf = (...path: string[]): Place => yaml.placeOf("monitor", "live", ...path);
  const [wait, outageAfter] = (["wait", "outageAfter"] as const).map(
    (key) =>
      diagnostics.attempt(() => located(placeOf(key), () => secondsIn(live[key] ?? USUAL_TIMING[key]))) ??
      USUAL_TIMING[key],
  );
  if (wait > LONGEST_WAIT) diagnostics.error(placeOf("wait"), `the wait can be ${LONGEST_WAIT} s at most`);
  else if (outageAfter <= wait)
    diagnostics.error(placeOf("outageAfter"), `outageAfter, ${outageAfter} s, must be longer than the wait`);
  const exceptions = (live.sources ?? []).map((source, index) => ({
    ...source,
    place: placeOf("sources", String(index)),
  }));
  const names = instruments.map(({ name }) => name);
  for (const { from, place } of exceptions.filter((source) => !instruments.some((one) => isCalled(one, source.from)))) {
    diagnostics.error(place, `there is no instrument ${excerpt(from)}${didYouMean(from, names)}`);
  }
  const sources = instruments.flatMap((instrument) => {
    const [own, second] = exceptions.filter(({ from }) => isCalled(instrument, from)) as (Exception | undefined)[];
    if (second) diagnostics.error(second.place, `${instrument.name} has a source already`);
    return diagnostics.attempt(() => readSource(instrument, own, live, coupling)) ?? [];
  });
  return { wait, outageAfter, accelerated: live.accelerated ?? USUAL_TIMING.accelerated, sources, alarms };
}

/** What is left of a plant's training for the sessions beside its monitor. */
export function withoutMonitorAlarms(training: Training): Training {
  const alarms = training.setup.alarms?.filter(({ tag }) => !/^Monitor\./i.test(tag));
  return { ...training, setup: { ...training.setup, alarms } };
}
