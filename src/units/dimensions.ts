import { ATMOSPHERE, GRAVITY, ZERO_CELSIUS } from "../numerics/constants.js";

/** One of a unit in SI; or that, and the SI value of its zero. */
export type Size = number | readonly [scale: number, offset: number];

const KILOGRAM_FORCE = GRAVITY;
const MINUTE = 60;
const HOUR = 3600;
const DAY = 86400;
const YEAR = 365.25 * DAY;
const INCH = 0.0254;
const FOOT = 12 * INCH;
const MILE = 5280 * FOOT;
const FT2 = FOOT ** 2;
const FT3 = FOOT ** 3;
const GALLON = 231 * INCH ** 3;
const BARREL = 42 * GALLON;
const POUND = 0.45359237;
const POUND_MOLE = 1000 * POUND;
const POUND_FORCE = POUND * KILOGRAM_FORCE;
const PSI = POUND_FORCE / INCH ** 2;
const BAR = 1e5;
const TECHNICAL_ATMOSPHERE = KILOGRAM_FORCE * 1e4;
const RANKINE = 5 / 9;
const BTU = 1055.05585262;
const CALORIE = 4.1868;
const HORSEPOWER = 550 * FOOT * POUND_FORCE;
const REVOLUTION = 2 * Math.PI;
const DARCY = 1e-7 / ATMOSPHERE;

const LENGTHS = { m: 1, ft: FOOT, cm: 0.01, in: INCH, MILES: MILE, km: 1000, mm: 1e-3, um: 1e-6 };
const PRESSURES = {
  Pa: 1,
  bar: BAR,
  bara: BAR,
  psi: PSI,
  psia: PSI,
  atm: ATMOSPHERE,
  kPa: 1e3,
  MPa: 1e6,
  GPa: 1e9,
  mbar: 100,
  "N/m2": 1,
  "KP/cm2": TECHNICAL_ATMOSPHERE,
  "kgf/cm2": TECHNICAL_ATMOSPHERE,
};
const VOLUME_RATES = {
  "m3/s": 1,
  "m3/h": 1 / HOUR,
  "m3/d": 1 / DAY,
  "ft3/s": FT3,
  "ft3/h": FT3 / HOUR,
  "ft3/d": FT3 / DAY,
  "bbl/d": BARREL / DAY,
  "bbl/M": BARREL / MINUTE,
  "L/s": 1e-3,
  "L/M": 1e-3 / MINUTE,
  "USgal/M": GALLON / MINUTE,
  gpm: GALLON / MINUTE,
};
// M is a million before Sm3, but a thousand before scf.
const STANDARD_RATES = {
  "Sm3/s": 1,
  "Sm3/h": 1 / HOUR,
  "Sm3/d": 1 / DAY,
  "MSm3/s": 1e6,
  "MSm3/d": 1e6 / DAY,
  "scf/s": FT3,
  "scf/h": FT3 / HOUR,
  "scf/d": FT3 / DAY,
  "Mscf/d": (1e3 * FT3) / DAY,
  "MMscf/d": (1e6 * FT3) / DAY,
  "STB/d": BARREL / DAY,
  "STB/M": BARREL / MINUTE,
};

function inverses(sizes: Record<string, number>): Record<string, number> {
  return Object.fromEntries(Object.entries(sizes).map(([name, size]) => [`1/${name}`, 1 / size]));
}

/** The units of each dimension. The first is the one that a case means when it names none. */
export const DIMENSIONS = {
  none: { "-": 1 },
  fraction: { "-": 1, "%": 0.01 },
  percentage: { "%": 0.01, "-": 1 },
  traceFraction: { ppm: 1e-6, "-": 1 },
  time: { s: 1, M: MINUTE, min: MINUTE, h: HOUR, d: DAY, ms: 1e-3, "1/rpm": MINUTE },
  frequency: { "1/s": 1, "1/M": 1 / MINUTE, "1/h": 1 / HOUR, "1/d": 1 / DAY, Hz: 1 },
  length: LENGTHS,
  perLength: inverses(LENGTHS),
  area: { m2: 1, ft2: FT2, cm2: 1e-4, mm2: 1e-6, in2: INCH ** 2 },
  volume: { m3: 1, ft3: FT3, cm3: 1e-6, L: 1e-3, USgal: GALLON, bbl: BARREL },
  standardVolume: {
    Sm3: 1,
    SCF: FT3,
    Scm3: 1e-6,
    SL: 1e-3,
    Sgal: GALLON,
    Mscf: 1e3 * FT3,
    MMscf: 1e6 * FT3,
    Sbbl: BARREL,
    STB: BARREL,
  },
  /** Gas-oil, condensate-gas and the like, at standard conditions. */
  volumeRatio: {
    "Sm3/Sm3": 1,
    "m3/m3": 1,
    "SCF/SCF": 1,
    "SCF/STB": FT3 / BARREL,
    "MSCF/STB": (1e3 * FT3) / BARREL,
    "MMSCF/STB": (1e6 * FT3) / BARREL,
    "STB/SCF": BARREL / FT3,
    "STB/MMSCF": BARREL / (1e6 * FT3),
  },
  volumeFactor: { "Rm3/Sm3": 1, "bbl/STB": 1 },
  volumeRate: VOLUME_RATES,
  perVolumeRate: inverses(VOLUME_RATES),
  standardRate: STANDARD_RATES,
  perStandardRate: inverses(STANDARD_RATES),
  standardRatePerPressure: {
    "Sm3/s/Pa": 1,
    "Sm3/d/bar": 1 / DAY / BAR,
    "scf/d/psi": FT3 / DAY / PSI,
    "STB/d/psi": BARREL / DAY / PSI,
  },
  /** Held in m³ per revolution, not per radian. */
  volumePerRevolution: { "m3/R": 1, "ft3/R": FT3 },
  specificVolume: { "m3/kg": 1, "ft3/lb": FT3 / POUND, "cm3/g": 1e-3, "in3/lb": INCH ** 3 / POUND },
  molarVolume: { "m3/mol": 1, "ft3/lbmol": FT3 / POUND_MOLE, "cm3/mol": 1e-6, "L/mol": 1e-3 },
  velocity: { "m/s": 1, "ft/s": FOOT, "m/h": 1 / HOUR, "ft/h": FOOT / HOUR, "MILES/h": MILE / HOUR },
  corrosionRate: { "mm/y": 1e-3 / YEAR },
  acceleration: { "m/s2": 1, "ft/s2": FOOT, "cm/s2": 0.01, "in/s2": INCH },
  angle: { DEGREE: Math.PI / 180, deg: Math.PI / 180, rad: 1 },
  /** Held in rad/s. The manual's 1/s is revolutions per second. */
  angularVelocity: { rpm: REVOLUTION / MINUTE, "rad/s": 1, "1/s": REVOLUTION },
  perAngularVelocity: { "1/rpm": MINUTE / REVOLUTION, s: 1 / REVOLUTION },
  angularAcceleration: { "rad/s2": 1, "R/s2": REVOLUTION },
  mass: { kg: 1, lb: POUND, g: 1e-3, oz: POUND / 16, t: 1000 },
  massPerArea: {
    "kg/m2": 1,
    "g/m2": 1e-3,
    "g/cm2": 10,
    "kg/ft2": 1 / FT2,
    "g/ft2": 1e-3 / FT2,
    "g/in2": 1e-3 / INCH ** 2,
  },
  massRate: {
    "kg/s": 1,
    "kg/h": 1 / HOUR,
    "kg/d": 1 / DAY,
    "t/h": 1000 / HOUR,
    "t/d": 1000 / DAY,
    "lb/s": POUND,
    "lb/h": POUND / HOUR,
  },
  massFlux: { "kg/s-m2": 1, "kg/s-cm2": 1e4, "lb/s-m2": POUND, "kg/h-m2": 1 / HOUR, "lb/h-m2": POUND / HOUR },
  massRatePerPressure: { "kg/s-Pa": 1, "kg/s/Pa": 1, "kg/s-bar": 1 / BAR, "lb/s-psi": POUND / PSI },
  massRatePerVolume: { "kg/m3-s": 1 },
  density: { "kg/m3": 1, "kg/Sm3": 1, "lb/ft3": POUND / FT3, "g/cm3": 1000, "lb/in3": POUND / INCH ** 3 },
  densityPerPressure: { "kg/m-N": 1, "s2/m2": 1 },
  densityPerTemperature: { "kg/m3-K": 1, "kg/m3-C": 1 },
  amount: { mol: 1, lbmol: POUND_MOLE, kmol: 1000 },
  amountPerMass: { "mol/kg": 1, "lbmol/lb": 1000, "mol/g": 1000 },
  concentration: { "mol/m3": 1, "lbmol/ft3": POUND_MOLE / FT3, "mol/cm3": 1e6, "mol/L": 1000 },
  molarity: { "mol/L": 1000, MOLAR: 1000, "kmol/m3": 1000, "mmol/L": 1, "mol/m3": 1 },
  concentrationGradient: { "mol/m4": 1, "lbmol/ft4": POUND_MOLE / FOOT ** 4, "mol/cm4": 1e8 },
  concentrationPerTemperature: { "mol/m3-K": 1 },
  molarRate: { "kmol/s": 1000, "lbmol/s": POUND_MOLE, "mol/s": 1 },
  molarMass: { "kg/kmol": 1e-3, "lb/lbmol": 1e-3, "kg/mol": 1, "g/mol": 1e-3 },
  force: { N: 1, dyn: 1e-5, kgf: KILOGRAM_FORCE, lbf: POUND_FORCE },
  linearFriction: { "Ns/m": 1 },
  quadraticFriction: { "Ns2/m2": 1 },
  torque: { Nm: 1, "ft-lb": FOOT * POUND_FORCE },
  surfaceTension: { "N/m": 1, "mN/m": 1e-3, "DYNE/cm": 1e-3 },
  pressure: { ...PRESSURES, barg: [BAR, ATMOSPHERE], psig: [PSI, ATMOSPHERE], kPag: [1e3, ATMOSPHERE] },
  /** Also stresses and elastic moduli. */
  pressureDifference: { ...PRESSURES, barg: BAR, psig: PSI, kPag: 1e3 },
  perPressure: inverses({ Pa: 1, bar: BAR, psi: PSI }),
  pressureGradient: { "Pa/m": 1, "bar/m": BAR, "bar/km": BAR / 1000, "psi/ft": PSI / FOOT },
  pressureRate: { "Pa/s": 1, "bar/s": BAR, "psi/s": PSI, "atm/s": ATMOSPHERE },
  pressurePerMassRate: { "Pa-s/kg": 1, "psi-s/lb": PSI / POUND },
  viscosity: { "N-s/m2": 1, "Pa-s": 1, CP: 1e-3, "mPa-s": 1e-3, "lb/ft-h": POUND / FOOT / HOUR, "kg/m-h": 1 / HOUR },
  /** Also diffusivity. */
  kinematicViscosity: { "m2/s": 1, "cm2/s": 1e-4, CST: 1e-6, "FT2/HR": FT2 / HOUR, "in2/s": INCH ** 2 },
  permeability: { mD: 1e-3 * DARCY, D: DARCY, m2: 1 },
  temperature: { C: [1, ZERO_CELSIUS], K: 1, F: [RANKINE, 459.67 * RANKINE], R: RANKINE },
  temperatureDifference: { C: 1, K: 1, F: RANKINE, R: RANKINE },
  temperatureRate: { "C/s": 1, "K/s": 1, "R/s": RANKINE, "F/s": RANKINE },
  perTemperature: inverses({ C: 1, K: 1, F: RANKINE, R: RANKINE }),
  energy: { J: 1, kJ: 1e3, MJ: 1e6, Btu: BTU, cal: CALORIE },
  specificEnergy: { "J/kg": 1, "kJ/kg": 1e3, "Btu/lb": BTU / POUND, "cal/kg": CALORIE },
  molarEnergy: { "J/mol": 1, "Btu/lbmol": BTU / POUND_MOLE, "cal/mol": CALORIE },
  energyPerVolume: { "J/m3": 1, "Btu/ft3": BTU / FT3, "cal/m3": CALORIE },
  entropy: { "J/K": 1, "Btu/R": BTU / RANKINE, "cal/K": CALORIE },
  /** Also specific entropy. */
  specificHeat: {
    "J/kg-C": 1,
    "J/kg-K": 1,
    "kJ/kg-C": 1e3,
    "kJ/kg-K": 1e3,
    "cal/kg-K": CALORIE,
    ...Object.fromEntries(["lb-R", "lb-F", "lbm-R", "lbm-F"].map((per) => [`Btu/${per}`, BTU / POUND / RANKINE])),
  },
  molarEntropy: { "J/mol-K": 1, "Btu/lbmol-R": BTU / POUND_MOLE / RANKINE, "cal/mol-K": CALORIE },
  entropyPerVolume: { "J/m3-K": 1, "Btu/ft3-R": BTU / FT3 / RANKINE, "cal/m3-K": CALORIE },
  power: { W: 1, kW: 1e3, MW: 1e6, hp: HORSEPOWER, "Btu/h": BTU / HOUR },
  powerPerLength: { "W/m": 1, "kW/m": 1e3, "hp/m": HORSEPOWER, "Btu/h*m": BTU / HOUR, "Btu/s-ft": BTU / FOOT },
  heatFlux: { "W/m2": 1, "kW/m2": 1e3, "W/cm2": 1e4, "Btu/ft2-s": BTU / FT2, "Btu/in2-s": BTU / INCH ** 2 },
  heatTransfer: {
    "W/m2-C": 1,
    "W/m2-K": 1,
    "Btu/ft2-h-F": BTU / FT2 / HOUR / RANKINE,
    "cal/m2-h-C": CALORIE / HOUR,
  },
  conductivity: {
    "W/m-K": 1,
    "W/m-C": 1,
    "Btu/ft-h-R": BTU / FOOT / HOUR / RANKINE,
    "Btu/ft-h-F": BTU / FOOT / HOUR / RANKINE,
    "cal/m-h-K": CALORIE / HOUR,
  },
} satisfies Record<string, Record<string, Size>>;

export type Dimension = keyof typeof DIMENSIONS;
