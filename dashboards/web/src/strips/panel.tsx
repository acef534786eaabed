import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatMoment } from "../clock.js";
import type { Desk } from "../desk.js";
import { formatSpan } from "../format.js";
import { plateTags } from "../mimic/from-topology.js";
import { Select } from "../panels/select.js";
import { firstPens, usePens } from "../pens.js";
import { usePreference } from "../preferences.js";
import { displayFor, titleOf, valueOf } from "../readings.js";
import type { Pens } from "../view.js";
import { latest, usePast } from "./past.js";
import { type Range, Strips } from "./strips.js";

const SPANS = [120, 600, 1800, 3600, 3 * 3600, 12 * 3600, 48 * 3600];
const USUAL_SPAN = 1800;
const SHORTEST_ZOOM = 5;
const PENS_OF_A_UNIT = 2;

/** What the instruments measure or, without any, whatever the mimic shows. */
function usualPens(desk: Desk): string[] {
  const { devices } = desk.plant;
  const measured = devices.filter(({ measurements }) => measurements).flatMap(plateTags);
  const unitOf = (name: string): string => displayFor({ ...desk, units: "metric" }, name).unit;
  return firstPens(measured.length > 0 ? measured : devices.flatMap(plateTags), unitOf, PENS_OF_A_UNIT);
}

export function useConsolePens(desk: Desk): Pens {
  return usePens(desk, `console.pens.${desk.live.info.title}.${desk.plant.devices.length}`, () => usualPens(desk));
}

interface Props extends Desk {
  readonly pens: Pens;
}

function AddPen({ plant, pens }: Props): VNode {
  const offered = plant.devices.flatMap(plateTags).filter((name) => !pens.names.includes(name));
  return (
    <Select
      label="Add a pen"
      value=""
      options={["", ...offered.sort()]}
      text={(name) => (name ? titleOf(plant, name) : "Add a pen")}
      onChoose={pens.toggle}
    />
  );
}

/** Trends that follow the present until the operator zooms or goes back. */
export function StripPanel(props: Props): VNode {
  const { live, plant, pens, theme } = props;
  const [span = USUAL_SPAN, setSpan] = usePreference<number>("console.span");
  const [zoomed, setZoomed] = useState<Range>();
  const range = zoomed ?? latest(live, span);
  const drawn = pens.names.map((name) => ({
    name,
    title: titleOf(plant, name),
    display: displayFor(props, name),
    present: valueOf(props, name),
  }));
  const trends = usePast(live, drawn, range, String(zoomed ?? span));
  const timeText = (time: number): string => formatMoment(live, time);
  const shift = (share: number): void => {
    const by = Math.max(share * (range[1] - range[0]), live.info.startTime - range[0]);
    setZoomed([range[0] + by, range[1] + by]);
  };
  const chooseSpan = (seconds: number): void => {
    setZoomed(undefined);
    setSpan(seconds);
  };
  return (
    <section class="strip-panel" aria-label="Trends">
      <div class="bar">
        <h2 title="Drag across a chart to zoom">Trends</h2>
        {zoomed && (
          <button
            class="chip"
            title={`Held at ${zoomed.map(timeText).join(" to ")}`}
            onClick={() => setZoomed(undefined)}
          >
            Back to live
          </button>
        )}
        <button aria-label="Earlier" disabled={range[0] <= live.info.startTime} onClick={() => shift(-0.5)}>
          ‹
        </button>
        <button aria-label="Later" disabled={range[1] >= live.status.time} onClick={() => shift(0.5)}>
          ›
        </button>
        <Select label="Span" value={span} options={SPANS} text={formatSpan} onChoose={chooseSpan} />
        <AddPen {...props} />
      </div>
      <Strips
        key={live.status.startDate}
        pens={drawn}
        trends={trends}
        range={range}
        theme={theme}
        timeText={timeText}
        onZoom={([from, to]) => setZoomed([from, Math.max(to, from + SHORTEST_ZOOM)])}
        onRemove={pens.toggle}
      />
    </section>
  );
}
