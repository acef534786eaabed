import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Offers, WhatIfText } from "../../../../src/online/forecast/what-ifs.js";
import type { Tag } from "../../../../src/simulation/face.js";
import { formatPlain } from "../format.js";
import { Select } from "../panels/select.js";
import { scalarOf } from "../stream.js";
import { typedValue } from "../typing.js";
import { type Display, displayOf } from "../units.js";
import type { View } from "../view.js";
import { coursePen } from "./trend.js";

const MOST_WHAT_IFS = 4;
const KINDS = { "rate-change": "Rate change", "shut-in": "Shut-in", other: "Another input" } as const;
const RATES = /\.(?:OPENING|MASSFLOW|STDFLOWRATE|SPEED)$/;
const MINUTES: Display = { unit: "min", show: (seconds) => seconds / 60, unshow: (minutes) => minutes * 60 };

type Kind = keyof typeof KINDS;
type Typed = Partial<Record<"value" | "ramp" | "drain" | "temperature", string>>;

interface Field {
  readonly key: keyof Typed;
  readonly label: string;
  readonly display: Display;
  /** What an empty field means. */
  readonly hint: string;
}

function fieldsOf(kind: Kind, tag: Tag | undefined, offers: Offers, { units, live }: View): Field[] {
  const display = (unit: string): Display => displayOf({ name: "", description: "", unit }, units);
  if (kind === "shut-in") {
    const hint = formatPlain(display("C").show(offers.temperature));
    return [{ key: "temperature", label: "Cools to", display: display("C"), hint }];
  }
  if (!tag) return [];
  const own = displayOf(tag, units);
  return [
    { key: "value", label: "To", display: own, hint: `now ${formatPlain(own.show(scalarOf(live, tag) ?? NaN), 4)}` },
    ...(tag.integer ? [] : [{ key: "ramp", label: "Over", display: MINUTES, hint: "at once" } as const]),
    ...(kind === "other"
      ? []
      : [{ key: "drain", label: "Drain rate", display: display("m3/s"), hint: "the mean" } as const]),
  ];
}

/** The what-if, or why the form does not make one. */
function whatIfOf(
  kind: Kind,
  tag: Tag | undefined,
  flowpath: string,
  fields: readonly Field[],
  typed: Typed,
): WhatIfText | string {
  const given: Partial<Record<keyof Typed, number>> = {};
  for (const { key, label, display } of fields.filter((field) => typed[field.key]?.trim())) {
    given[key] = typedValue(typed[key] ?? "", display);
    if (given[key] === undefined) return `“${label}” takes a number.`;
  }
  const { value, ramp, drain, temperature } = given;
  if (kind === "shut-in") return { type: kind, flowpath, temperature };
  if (!tag || value === undefined) return "Give the value to change to.";
  const over = ramp ? ` over ${formatPlain(MINUTES.show(ramp))} min` : "";
  const title =
    `${tag.name.replace(/\.OPENING$/, "")} to ${formatPlain(fields[0].display.show(value))} ${fields[0].display.unit}`.trim() +
    over;
  return {
    title: title.slice(-80),
    changes: [{ tag: tag.name, value, ramp }],
    ...(kind === "rate-change" && { type: kind, flowpath, drain }),
  };
}

interface Props extends View {
  readonly offers: Offers;
  readonly onCompare: (whatIfs: readonly WhatIfText[]) => void;
}

export function WhatIfPanel({ offers, onCompare, ...view }: Props): VNode {
  const { tags, info } = view.live;
  const [kind, setKind] = useState<Kind>("rate-change");
  const [name, setName] = useState<string>();
  const [flowpath, setFlowpath] = useState(offers.flowpath);
  const [typed, setTyped] = useState<Typed>({});
  const [list, setList] = useState<readonly WhatIfText[]>([]);
  const inputs = tags.filter((tag) => tag.min !== undefined && (kind === "other" || RATES.test(tag.name)));
  const tag =
    [name, offers.shutIn.at(0)].flatMap((one) => inputs.filter((input) => input.name === one)).at(0) ?? inputs.at(0);
  const fields = fieldsOf(kind, tag, offers, view);
  const add = (event: Event): void => {
    event.preventDefault();
    const whatIf = whatIfOf(kind, tag, flowpath, fields, typed);
    if (typeof whatIf === "string") view.tell(whatIf);
    else setList([...list, whatIf]);
  };
  return (
    <section class="what-if" aria-labelledby="what-if">
      <div class="bar">
        <h2 id="what-if">What if</h2>
        <Select
          label="Kind"
          value={kind}
          options={Object.keys(KINDS) as Kind[]}
          text={(one) => KINDS[one]}
          onChoose={setKind}
        />
      </div>
      <form onSubmit={add}>
        {kind === "shut-in" ? (
          <p class="unit">
            {flowpath === offers.flowpath
              ? `Sets to zero: ${offers.shutIn.join(", ") || "nothing"}`
              : `Stops the sources, and shuts the wells and ${flowpath} by the valves that no controller moves`}
          </p>
        ) : (
          <Select label="Input" labelled value={tag?.name} options={inputs.map((one) => one.name)} onChoose={setName} />
        )}
        {kind !== "other" && (
          <Select
            label="Flowpath"
            labelled
            value={flowpath}
            options={info.routes.map(({ label }) => label)}
            onChoose={setFlowpath}
          />
        )}
        {fields.map(({ key, label, display, hint }) => (
          <label key={key} class="field">
            <span>{label}</span>
            <input
              inputMode="decimal"
              placeholder={hint}
              value={typed[key] ?? ""}
              onInput={({ currentTarget }) => setTyped({ ...typed, [key]: currentTarget.value })}
            />
            <span class="unit">{display.unit}</span>
          </label>
        ))}
        <ul class="legend">
          {list.map((whatIf, index) => (
            <li>
              <i class={coursePen(index + 1)} />
              <span class="name">{whatIf.title ?? "Shut in"}</span>
              <button
                type="button"
                class="plain"
                aria-label={`Remove ${whatIf.title ?? "the shut-in"}`}
                onClick={() => setList(list.filter((other) => other !== whatIf))}
              >
                ×
              </button>
            </li>
          ))}
        </ul>
        <div class="controls">
          <button disabled={list.length >= MOST_WHAT_IFS}>Add</button>
          <button type="button" disabled={list.length === 0} onClick={() => onCompare(list)}>
            Compare
          </button>
        </div>
      </form>
    </section>
  );
}
