import type { Place } from "../../case/diagnostics.js";
import type { Checked, Keys } from "../../case/schema.js";
import { TimeSeries } from "../../numerics/time-series.js";
import type {
  Behaviour,
  Device,
  FlowEnd,
  Input,
  InputDeclaration,
  Plant,
  Reading,
  SeriesOptions,
  Signal,
  Terminal,
  Variable,
} from "../../plant/contract.js";
import type { Fault } from "../../plant/faults.js";
import type { Flowpath, Location } from "../../plant/flowpath.js";
import type { TIME_KEY } from "../../plant/keys.js";
import { defaultUnit, fromSI } from "../../units/units.js";
import { readSeries, WritableInput } from "./inputs.js";
import type { Ledger, Owner } from "./ledger.js";

/** What a device is and where it stands. */
export interface DeviceSite {
  readonly owner: Owner;
  readonly place: Place;
  readonly keyword: string;
  readonly plotKind: string;
  readonly terminals?: Readonly<Record<string, Terminal>>;
  readonly flowpath?: Flowpath;
  /** The component that it stands in, unless that is a flowpath. */
  readonly within?: PlantDevice;
}

export interface Wire extends Signal {
  readonly sender: PlantDevice;
}

/** One variable of one subject, in its default unit. */
export function bindReading<Subject>(
  ledger: Ledger,
  owner: Owner,
  name: string,
  variable: Variable<Subject>,
  subject: Subject,
  plant: Plant,
): Reading {
  const { dimension, description } = variable;
  const unit = defaultUnit(dimension);
  const read = ledger.bind(owner, name, variable, [subject], plant);
  return { name, dimension, description, unit, read: () => fromSI(read(0), unit) };
}

export class PlantDevice implements Device {
  readonly label: string;
  readonly kind: string;
  readonly place: Place;
  readonly flowpath?: Flowpath;
  readonly inputs = new Map<string, WritableInput>();
  readonly readings = new Map<string, Reading>();
  /** By terminal, and then by the terminal's number. */
  readonly wires = new Map<string, Map<number, Wire>>();
  /** The names in its EXPOSE key, in upper case. */
  exposed: readonly string[] = [];
  model: Behaviour = {};
  faults: readonly Fault[] = [];
  statement?: Checked;
  /** Of a component: the flowpaths that meet in it. */
  ends: readonly FlowEnd[] = [];
  /** Of a device that measures: whose variables, and at what place if they are a pipe's. */
  probe?: { readonly owner: Owner; readonly location?: Location };

  constructor(
    readonly site: DeviceSite,
    readonly plant: Plant,
    private readonly ledger: Ledger,
  ) {
    this.label = site.owner.label;
    this.kind = site.owner.kind;
    this.place = site.place;
    this.flowpath = site.flowpath;
  }

  series<K extends Keys & typeof TIME_KEY>(statement: Checked<K>, key: string, options: SeriesOptions = {}): Input {
    const { series, declaration, sentinel } = readSeries(statement, key, options);
    return this.input(key, series, declaration, sentinel);
  }

  input(name: string, values: TimeSeries | number, declaration: InputDeclaration, sentinel?: number): Input {
    const series = typeof values === "number" ? TimeSeries.constant(values) : values;
    const input = new WritableInput(series, declaration, sentinel);
    if (series.times.length > 1) for (const time of series.times) this.ledger.events.add(time);
    this.ledger.mirror(input, "written", this.ledger.keep(this.site.owner, `written ${name}`, Float64Array.of(NaN)));
    this.inputs.set(name, input);
    return input;
  }

  keep(name: string, state: Float64Array): Float64Array {
    // The features of a flowpath share its name.
    return this.ledger.keep(this.site.owner, this.kind === "flowpath" ? `${this.site.keyword} ${name}` : name, state);
  }

  keepTimes(name: string, state: Float64Array): Float64Array {
    this.ledger.pointsInTime.add(state);
    return this.keep(name, state);
  }

  keepNumbers<Name extends string>(record: Record<Name, number>, times: readonly Name[] = []): Record<Name, number> {
    for (const name of Object.keys(record) as Name[]) {
      const kept = new Float64Array(1);
      this.ledger.mirror(record, name, times.includes(name) ? this.keepTimes(name, kept) : this.keep(name, kept));
    }
    return record;
  }

  publish(reading: Reading): void {
    this.readings.set(reading.name.toUpperCase(), reading);
  }

  signal(terminal: string): Signal | undefined {
    return this.signals(terminal).at(0);
  }

  signals(terminal: string): readonly Signal[] {
    return [...(this.wires.get(terminal) ?? [])].sort(([a], [b]) => a - b).map(([, signal]) => signal);
  }

  /** Builds its model, and offers the feature's variables of it. */
  build(make: () => Behaviour, variables: Readonly<Record<string, Variable<Behaviour>>> = {}): void {
    const { ledger, plant, site } = this;
    this.model = ledger.claim(site.owner, plant, make);
    for (const [name, variable] of Object.entries(variables)) {
      this.publish(bindReading(ledger, site.owner, name, variable, this.model, plant));
    }
  }

  link(): void {
    this.ledger.claim(this.site.owner, this.plant, () => this.model.link?.());
  }
}
