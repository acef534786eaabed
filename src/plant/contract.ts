// What a feature declares, and what it is given to build with. docs/extending.md has an example.
import type { Diagnostics, Place } from "../case/diagnostics.js";
import type { NameAndUnit } from "../case/keys.js";
import type { Checked, Keys, Keyword } from "../case/schema.js";
import type { Fluid } from "../fluids/fluid.js";
import type { TimeSeries } from "../numerics/time-series.js";
import type { Port } from "../solver/laws.js";
import type { Network } from "../solver/network.js";
import type { Readings } from "../solver/readings.js";
import type { Solver } from "../solver/solver.js";
import type { Dimension, Unit } from "../units/units.js";
import type { Inhibitor, InhibitorName, Injection, TRACER_KEYS } from "./additives.js";
import type { Feeds } from "./black-oil.js";
import type { Fault } from "./faults.js";
import type { Flowpath, Layout, Location, Section } from "./flowpath.js";
import type { LOCATION_KEYS, PROBE_KEYS, TIME_KEY } from "./keys.js";

/** What OPTIONS and INTEGRATION say that features may need. Times in seconds. */
export interface PlantOptions {
  readonly temperature: "WALL" | "FASTWALL" | "UGIVEN" | "ADIABATIC" | "OFF";
  readonly steadyState: "ON" | "OFF" | "NOTEMP";
  readonly elasticWalls: boolean;
  readonly waterFlash: boolean;
  readonly inhibitor?: InhibitorName;
  readonly tracerTracking: boolean;
  readonly wax: boolean;
  readonly startTime: number;
  readonly minStep: number;
  readonly maxStep: number;
}

/** The model under construction, and later the model that runs. A look-up that fails throws an `InputError`. */
export interface Plant {
  readonly options: PlantOptions;
  readonly network: Network;
  readonly diagnostics: Diagnostics;
  readonly flowpaths: readonly Flowpath[];
  /** With COMPOSITIONAL=BLACKOIL. Every cell then has the one fluid that mixes them: see `fluidIn`. */
  readonly feeds?: Feeds;
  /** If OPTIONS names one. */
  readonly inhibitor?: Inhibitor;
  readonly tracers: Tracers;
  /** These two exist from `initialise` on. */
  readonly solver: Solver;
  readonly readings: Readings;
  /** The time of the state that stands, in seconds. */
  readonly time: number;

  fluid(label: string, place: Place): Fluid;
  /** A library statement by its label, wherever in the case it stands. */
  lookUp<Item>(library: Library<Keys, Item>, label: string, place: Place): Item;
  /** The paths that FILES gives under a key, and where it gives them. */
  files(key: "COMPRESSORFILE" | "PUMPFILE" | "WAXFILE"): { readonly paths: readonly string[]; readonly place: Place };
  /** The bytes of a file that the case names, and its name for messages. */
  readFile(path: string, place: Place): { readonly file: string; readonly bytes: Uint8Array };
  /** The place that a statement names with POSITION, ABSPOSITION, or PIPE and SECTION or SECTIONBOUNDARY. */
  locate(statement: Checked<typeof LOCATION_KEYS>, flowpath: Flowpath): Location;
  /** A POSITION on any flowpath. */
  position(label: string, place: Place): Location;
  /**
   * A variable of the one place or device that a statement names; if it names none, of the component that the device
   * stands in, or of the whole case. Call it in `link`.
   */
  measure(statement: Checked<typeof PROBE_KEYS>, variable: NameAndUnit, device: Device): Reading;
  /** Tells the user something while the model runs. Each message is given once. */
  warn(message: string): void;
}

export interface Tracers {
  /** Gives nothing for a statement without tracers, or in a case that does not track them. */
  inject(statement: Checked<typeof TRACER_KEYS & typeof TIME_KEY>, device: Device, cell: number): Injection | undefined;
}

/** An output variable of some kind of subject, declared as data. */
export interface Variable<Subject> {
  /** Its default unit is this dimension's. */
  readonly dimension: Dimension;
  readonly description: string;
  /** Whether `read` gives a rate, and the variable is its integral over the run. */
  readonly accumulates?: boolean;
  /** Whether that integral starts from 0 again in a restart. */
  readonly sinceRestart?: boolean;
  /** Makes the variable what `read` gave when this was at its highest. */
  peak?(subject: Subject, plant: Plant): number;
  /** In SI. It must change nothing, and depend only on the solver's state, saved state, inputs and the time. */
  read(subject: Subject, plant: Plant): number;
}

/** By name, in upper case. */
export type Variables<Subject> = Readonly<Record<string, Variable<Subject>>>;

/** One variable of one subject. */
export interface Reading {
  readonly name: string;
  readonly dimension: Dimension;
  readonly description: string;
  /** The unit that was asked for, or the default. */
  readonly unit: Unit;
  /** In `unit`. */
  readonly read: () => number;
}

/** A value that follows a time series until it is written, and again once it is released. In SI. */
export interface Input {
  at(time: number): number;
  /** Whether a write or a fault holds it. */
  readonly held: boolean;
  /** Takes back a write, as a command does once it has been obeyed. */
  release(): void;
}

export interface InputDeclaration {
  readonly dimension: Dimension;
  readonly description: string;
  /** The range of a write, in the dimension's default unit; widened to hold the series. Each has a generous default. */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

export interface SeriesOptions extends Partial<InputDeclaration> {
  /** Hold each value until the next time, as setpoints do. A series that mixes a sentinel with values always does. */
  readonly stepped?: boolean;
  /** The value, in SI, for a key that is left out and has no default. Without it that is an error. */
  readonly fallback?: number;
}

/** A terminal through which a device receives a signal. */
export interface Terminal {
  readonly description: string;
  readonly required?: boolean;
  /** Whether it comes as NAME_1, NAME_2 and so on. */
  readonly numbered?: boolean;
  readonly aliases?: readonly string[];
}

/** A wired terminal. */
export interface Signal {
  /** What the sender puts out now, in the sender's unit. */
  readonly read: () => number;
  readonly sender: Device;
}

type NumericKey<K extends Keys> = {
  [Name in keyof K & string]: K[Name]["fallback"] extends readonly number[] | number | undefined ? Name : never;
}[keyof K & string];

/** A labelled thing in the plant: the handle through which a feature registers its inputs and state. */
export interface Device {
  readonly label: string;
  readonly kind: string;
  readonly place: Place;
  readonly plant: Plant;
  /** The flowpath that it stands on, if it does. */
  readonly flowpath?: Flowpath;
  /** The malfunctions that it has now. They change only between steps. */
  readonly faults: readonly Fault[];

  /** Makes a key and TIME into the writable input `LABEL.KEY`. A single value holds for all times. */
  series<K extends Keys & typeof TIME_KEY>(statement: Checked<K>, key: NumericKey<K>, options?: SeriesOptions): Input;
  /** Makes the writable input `LABEL.NAME`. Steps land on the times of its series. */
  input(name: string, values: TimeSeries | number, declaration: InputDeclaration): Input;
  /** Has snapshots save and restore this array, in place, under a name. Returns it. */
  keep(name: string, state: Float64Array): Float64Array;
  /** The same for points in time, which move with the clock in a restart at another STARTTIME. */
  keepTimes(name: string, state: Float64Array): Float64Array;
  /**
   * The same for a record of numbers, each under its own name.
   * @param times those of them that are points in time
   */
  keepNumbers<Name extends string>(
    record: Record<Name, number>,
    times?: readonly NoInfer<Name>[],
  ): Record<Name, number>;
  /** Adds a variable that only this device has, as a transmitter does. It may be called up to and in `link`. */
  publish(reading: Reading): void;
  /** What is wired to a terminal, if anything. Known from `link` on. */
  signal(terminal: string): Signal | undefined;
  /** What is wired to a numbered terminal, in the order of the numbers. Known from `link` on. */
  signals(terminal: string): readonly Signal[];
}

/** Any part of a cell's initial state. Holdup and water cut are by volume. */
export interface InitialValues {
  readonly pressure?: number;
  readonly temperature?: number;
  readonly holdup?: number;
  readonly waterCut?: number;
  /** Of the network's components. */
  readonly shares?: Float64Array;
  /** The inhibitor's share of the water phase's mass. */
  readonly inhibitor?: number;
}

/**
 * The hooks of a feature's model, in the order in which they are first called. Senders of signals are called before
 * their receivers; in a loop, one signal arrives a step late.
 */
export interface Behaviour {
  /** Every device exists and is wired. The network can still be added to, and faults in the case can be thrown. */
  link?(): void;
  /** The solver exists. What is not given for a vessel is taken from its neighbours. */
  initialise?(give: (cell: number, values: InitialValues) => void): void;
  /** Sets the signal to send while the initial state is found. Nothing can be measured yet. */
  preset?(time: number): void;
  /**
   * Sets boundaries and laws before each attempt at a step that ends at `time`; `dt` is 0 while the initial state is
   * found. The attempt may be rejected, so this changes no lasting state.
   */
  prepare?(time: number, dt: number): void;
  /** The initial state stands. */
  start?(time: number): void;
  /** The longest next step, from the state at `time`. It is never taken below MINDT. */
  stepLimit?(time: number): number;
  /** The next time after this one that a step must land on, besides the times of the inputs' series. */
  nextEvent?(time: number): number;
  /** A step was accepted. */
  commit?(time: number, dt: number): void;
  /** Every device has committed: measure, and work out the signal to send. */
  evaluate?(time: number, dt: number): void;
  /** What the terminals OUTSIG_n send. Any variable can be sent as well, through terminals such as CONTR_n. */
  signal?(): number;
  /** A snapshot is about to be taken or loaded: finish any kept array that is only worked out when it is read. */
  beforeSnapshot?(): void;
  /** A snapshot has been loaded into the kept arrays. */
  restored?(): void;
}

/** The end of a flowpath that a CONNECTION joins to a component. It stays closed unless it is attached. */
export interface FlowEnd {
  /** The component's terminal without its number, such as GAS. */
  readonly terminal: string;
  readonly place: Place;
  readonly flowpath: Flowpath;
  readonly end: "inlet" | "outlet";
  /** The section at this end, its cell, and the face at the very end. */
  readonly section: Section;
  readonly cell: number;
  readonly face: number;
  attach(cell: number, port?: Port): void;
}

/** A keyword whose statements are looked up by LABEL, such as MATERIAL. Each is made once, when first needed. */
export interface Library<K extends Keys = Keys, Item = unknown> {
  readonly role: "library";
  readonly keyword: Keyword<K>;
  make(statement: Checked<K>, plant: Plant): Item;
}

interface DeviceFeature<K extends Keys, Model> {
  readonly keyword: Keyword<K>;
  /** What tags call it, such as `valve`. Labels are unique within a kind and a flowpath. */
  readonly kind: string;
  /** What plot files call it, without the colon, such as `CHOKE`. */
  readonly plotKind: string;
  readonly terminals?: Readonly<Record<string, Terminal>>;
  /** Each is a tag of every such device. */
  readonly variables?: Variables<Model>;
}

/** A statement inside a component. TRENDDATA and the like name such devices with the keyword as a key. */
export interface Equipment<K extends Keys = Keys, Model = Behaviour> extends DeviceFeature<K, Model> {
  readonly role: "equipment";
  /** The types of component that it may stand in; FLOWPATH alone by default. */
  readonly within?: readonly string[];
  /** Whether it calls `Plant.measure`. Its keys must then hold `PROBE_KEYS`. */
  readonly measures?: boolean;
  build(statement: Checked<K>, device: Device): Model;
}

/** A NETWORKCOMPONENT. The keyword's name is its TYPE, and the keys are those of its PARAMETERS. */
export interface Component<K extends Keys = Keys, Model = Behaviour> extends DeviceFeature<K, Model> {
  readonly role: "component";
  /** The terminals that flowpaths connect to, without their numbers, such as FLOWTERM. */
  readonly flowTerminals?: readonly string[];
  build(statement: Checked<K>, device: Device, ends: readonly FlowEnd[]): Model;
}

/** Variables of a flowpath feature that exist only if the case has a statement of it. `Model[]` is each such flowpath's. */
export interface OptionalVariables<Model> {
  readonly sections?: Variables<{ readonly model: Model; readonly section: number }>;
  readonly boundaries?: Variables<{ readonly model: Model; readonly boundary: number }>;
  /** Of the whole flowpath. */
  readonly flowpaths?: Variables<Model>;
  /** Those of these three kinds that are tags without being asked for. */
  readonly tagged: readonly string[];
  readonly wholeCase?: Variables<readonly Model[]>;
  /** Of the slug that TRENDDATA and the like name with SLUGID. */
  readonly slugs?: Variables<{ readonly models: readonly Model[]; readonly id: number }>;

  /** Whether a flowpath's model has them, where a statement does not settle that. */
  appliesTo?(model: Model): boolean;
}

/**
 * Something that every flowpath has, whether or not the case has a statement for it, such as its heat transfer.
 * Its device bears the flowpath's label, so that an input of its is `FLOWPATH.KEY`.
 */
export interface FlowpathFeature<K extends Keys = Keys, Model = Behaviour> {
  readonly role: "flowpath";
  readonly keyword: Keyword<K>;
  /** Whether statements may also stand outside the components. Those come first, for every flowpath. */
  readonly caseLevel?: boolean;
  /** The variables that it adds to each section. */
  readonly variables?: Variables<{ readonly model: Model; readonly section: number }>;
  readonly optionalVariables?: OptionalVariables<Model>;
  /** Changes the sections before they become cells. */
  shape?(layout: Layout, plant: Plant): void;
  /** The statements are in the order of the case. */
  build(statements: readonly Checked<K>[], device: Device, flowpath: Flowpath): Model;
}

/** Components are built first, then equipment, each in the order of the case, and then the flowpath features. */
export type Feature = Library | Equipment | Component | FlowpathFeature;
