import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNTUNED } from "../../src/flow/conditions.js";
import { evaluateHomogeneous } from "../../src/flow/forces.js";
import { GRAVITY } from "../../src/numerics/constants.js";
import {
  AIR_WATER,
  anyHoldup,
  anyState,
  anyVelocity,
  balancedSlip,
  between,
  forAll,
  forcesAt,
  LIVE_OIL,
  logBetween,
  pipe,
  pipes,
} from "./fixtures.js";

function colebrook(reynolds, relativeRoughness) {
  let root = 7;
  for (let pass = 0; pass < 50; pass++) root = -2 * Math.log10(relativeRoughness / 3.7 + (2.51 * root) / reynolds);
  return 1 / root ** 2;
}

/** Follows the steeper half of an interval down to a point; what is left of the change there is a jump. */
function largestJump(force, start, end) {
  let [low, high] = [start, end];
  const scale = Math.abs(force(low)) + Math.abs(force(high)) + 1;
  for (let pass = 0; pass < 48; pass++) {
    const middle = (low + high) / 2;
    if (Math.abs(force(middle) - force(low)) > Math.abs(force(high) - force(middle))) high = middle;
    else low = middle;
  }
  return Math.abs(force(high) - force(low)) / (scale + Math.abs(force(low)));
}

describe("the forces in any state", () => {
  it("are finite, with derivatives of the promised signs", () => {
    forAll([anyState], (state) => {
      const forces = forcesAt(state);
      expect(Object.values(forces).every(Number.isFinite)).toBe(true);
      expect(forces.wallByMixture).toBeGreaterThan(0);
      expect(forces.slipBySlip).toBeLessThan(0);
      expect(forces.slipCurvature).toBeGreaterThanOrEqual(0);
      expect(forces.entrainment >= 0 && forces.entrainment <= 1).toBe(true);
    });
  });

  it("stay finite at the critical point, where the phases are alike", () => {
    forAll([anyState], (state) => {
      const forces = forcesAt({ ...state, gasDensity: state.liquidDensity, surfaceTension: 0 });
      expect(Object.values(forces).every(Number.isFinite)).toBe(true);
    });
  });

  it("know the slip at which they balance, and the wall friction there", () => {
    forAll([anyState], (state) => {
      const { balancedSlip: slipVelocity, balancedWall } = forcesAt(state);
      const balanced = forcesAt({ ...state, slipVelocity });
      expect(Math.abs(balanced.slip / balanced.slipBySlip)).toBeLessThan(1e-9 * (1 + Math.abs(slipVelocity)));
      expect(Math.abs(balanced.wall - balancedWall)).toBeLessThan(1e-9 * (1 + Math.abs(balancedWall)));
    });
  });

  it("change sign exactly when the pipe is turned round", () => {
    forAll([anyState], (state) => {
      const { mixtureVelocity, slipVelocity, sine } = state;
      const forward = forcesAt(state);
      const back = forcesAt({ ...state, mixtureVelocity: -mixtureVelocity, slipVelocity: -slipVelocity, sine: -sine });
      expect([back.wall + forward.wall, back.slip + forward.slip].map(Math.abs)).toEqual([0, 0]);
    });
  });

  it.each([
    ["holdup", anyHoldup, (holdup) => ({ holdup })],
    ["mixture velocity", anyVelocity, (mixtureVelocity) => ({ mixtureVelocity })],
    ["slip velocity", anyVelocity, (slipVelocity) => ({ slipVelocity })],
    ["slope", between(-1.5707, 1.5707), (angle) => ({ sine: Math.sin(angle), cosine: Math.cos(angle) })],
  ])("have no jump along the %s", (_, values, change) => {
    forAll(
      [anyState, values, values, fc.constantFrom("wall", "slip")],
      (state, start, end, force) => {
        expect(largestJump((value) => forcesAt({ ...state, ...change(value) })[force], start, end)).toBeLessThan(1e-5);
      },
      500,
    );
  });

  it("have no jump where the flow reverses or the pipe levels", () => {
    forAll([anyState, fc.constantFrom("mixtureVelocity", "sine")], (state, input) => {
      const level = input === "sine" ? { cosine: 1 } : {};
      const [before, after] = [-1e-15, 1e-15].map((value) => forcesAt({ ...state, ...level, [input]: value }));
      expect(Math.abs(after.slip - before.slip)).toBeLessThan(1e-6 * (Math.abs(after.slip) - after.slipBySlip));
      expect(Math.abs(after.wall - before.wall)).toBeLessThan(1e-6 * (Math.abs(after.wall) + 1));
    });
  });

  it("have the stated derivatives by slip velocity, so that the slip force always falls", () => {
    forAll([anyState], (state) => {
      const nudge = 1e-7;
      const [less, here, more] = [-nudge, 0, nudge].map((by) =>
        forcesAt({ ...state, slipVelocity: state.slipVelocity + by }),
      );
      expect(more.slip).toBeLessThan(less.slip);
      expect((more.slip - less.slip) / (2 * nudge) / here.slipBySlip).toBeCloseTo(1, 1);
      const wallError = Math.abs((more.wall - less.wall) / (2 * nudge) - here.wallBySlip);
      expect(wallError).toBeLessThan(0.01 * (Math.abs(here.wallBySlip) + here.wallByMixture));
    });
  });
});

describe("a single phase", () => {
  const flowAt = (reynolds, holdup, roughness, evaluate) => {
    const { gasDensity, liquidDensity, gasViscosity, liquidViscosity } = AIR_WATER;
    const [density, viscosity] = holdup === 1 ? [liquidDensity, liquidViscosity] : [gasDensity, gasViscosity];
    const mixtureVelocity = (reynolds * viscosity) / density;
    const { wall, wallByMixture } = forcesAt(
      { ...pipe(1, 20, AIR_WATER, roughness), holdup, mixtureVelocity, slipVelocity: 0.3 },
      evaluate,
    );
    return { darcy: (2 * wall) / (density * mixtureVelocity ** 2), power: (wallByMixture * mixtureVelocity) / wall };
  };
  const phase = fc.constantFrom(0, 1);
  const closure = fc.constantFrom(undefined, evaluateHomogeneous);

  it("follows Hagen and Poiseuille when laminar", () => {
    forAll(
      [logBetween(0.01, 1999), phase, closure],
      (reynolds, holdup, evaluate) => {
        const { darcy, power } = flowAt(reynolds, holdup, 1e-4, evaluate);
        expect(darcy * reynolds).toBeCloseTo(64, 8);
        expect(power).toBeCloseTo(1, 8);
      },
      200,
    );
  });

  it("follows Colebrook when turbulent", () => {
    forAll([logBetween(4000, 1e8), logBetween(1e-9, 0.05), phase, closure], (reynolds, roughness, holdup, evaluate) => {
      const { darcy, power } = flowAt(reynolds, holdup, roughness, evaluate);
      expect(Math.abs(darcy / colebrook(reynolds, roughness) - 1)).toBeLessThan(0.008);
      expect(power > 1.5 && power <= 2).toBe(true);
    });
  });
});

describe("a shut-in line", () => {
  it("is at rest when level", () => {
    forAll(
      [pipes(fc.constant(0)), anyHoldup],
      (line, holdup) => {
        const { wall, slip } = forcesAt({ ...line, holdup, mixtureVelocity: 0, slipVelocity: 0 });
        expect([wall, slip].map(Math.abs)).toEqual([0, 0]);
      },
      200,
    );
  });

  it("separates at any slope and holdup, no faster than free fall over a hundred diameters", () => {
    forAll(
      [pipes(logBetween(0.01, 90)), anyHoldup],
      (line, holdup) => {
        const slip = balancedSlip({ ...line, holdup, mixtureVelocity: 0 });
        expect(slip).toBeGreaterThan(0);
        expect(slip).toBeLessThan(Math.sqrt(200 * GRAVITY * line.diameter));
      },
      500,
    );
  });

  it("lets the first bubble rise at Harmathy's 0.25 m/s in water", () => {
    expect(balancedSlip({ ...pipe(0.1, 90, AIR_WATER), holdup: 1, mixtureVelocity: 0 })).toBeCloseTo(0.25, 2);
  });

  it("lets a long bubble rise at Dumitrescu's 0.35 √(g D)", () => {
    const gasVelocity = 0.6 * balancedSlip({ ...pipe(0.03, 90, AIR_WATER), holdup: 0.6, mixtureVelocity: 0 });
    expect(gasVelocity / Math.sqrt(GRAVITY * 0.03)).toBeCloseTo(0.35, 2);
  });
});

describe("the balanced liquid flux at a given mixture velocity", () => {
  function fluxCurve(line, mixtureVelocity) {
    return Array.from({ length: 81 }, (_, step) => {
      const holdup = (1 - Math.cos((Math.PI * step) / 80)) / 2;
      const slip = balancedSlip({ ...line, holdup, mixtureVelocity });
      const liquidVelocity = mixtureVelocity - (1 - holdup) * slip;
      const fastest = Math.max(liquidVelocity, liquidVelocity + slip, Math.sqrt(GRAVITY * line.diameter) / 2);
      return { holdup, fastest, flux: Math.min(mixtureVelocity, Math.max(0, holdup * liquidVelocity)) };
    });
  }

  // A laminar falling film's waves run at three times its mean velocity, so the bound cannot be much lower.
  it("rises with holdup in co-current flow, with no spike", () => {
    forAll(
      [pipes(), logBetween(0.05, 25)],
      (line, mixtureVelocity) => {
        const curve = fluxCurve(line, mixtureVelocity);
        const highest = curve.map((_, index) => Math.max(...curve.slice(0, index + 1).map(({ flux }) => flux)));
        const dip = Math.max(...curve.map(({ flux }, index) => highest[index] - flux));
        const waveSpeeds = curve.slice(1).map((point, index) => {
          const last = curve[index];
          return (point.flux - last.flux) / (point.holdup - last.holdup) / Math.max(point.fastest, last.fastest);
        });
        expect(dip / mixtureVelocity).toBeLessThan(line.sine < 0 ? 0.01 : 0.001);
        expect(Math.max(...waveSpeeds)).toBeLessThan(4);
      },
      200,
    );
  });
});

describe("tuning", () => {
  const stratified = { ...pipe(0.2, 0, LIVE_OIL), holdup: 0.05, mixtureVelocity: 5, slipVelocity: 3 };
  const doubled = (factor, state) => ({ ...state, tuning: { ...UNTUNED, [factor]: 2 } });

  it.each([
    ["gasWallFriction", 0],
    ["liquidWallFriction", 1],
  ])("scales a single phase's friction by %s", (factor, holdup) => {
    const state = { ...stratified, holdup };
    expect(forcesAt(doubled(factor, state)).wall / forcesAt(state).wall).toBeCloseTo(2, 12);
  });

  it("lessens the slip by interfacial friction, and adds to it by the liquid's wall friction", () => {
    expect(balancedSlip(doubled("interfacialFriction", stratified))).toBeLessThan(balancedSlip(stratified));
    expect(balancedSlip(doubled("liquidWallFriction", stratified))).toBeGreaterThan(balancedSlip(stratified));
  });

  it("adds droplets by entrainment", () => {
    expect(forcesAt(doubled("entrainment", stratified)).entrainment).toBeGreaterThan(
      1.5 * forcesAt(stratified).entrainment,
    );
  });
});

it("holds a homogeneous mixture together against its buoyancy", () => {
  const { slip } = forcesAt(
    { ...pipe(0.1, 90, AIR_WATER), holdup: 0.5, mixtureVelocity: 1, slipVelocity: 1e-6 },
    evaluateHomogeneous,
  );
  expect(-slip).toBeGreaterThan(AIR_WATER.liquidDensity * GRAVITY);
});
