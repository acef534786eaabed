import { expect, test } from "vitest";
import { trial } from "./trial.js";

// The later seeds each once stopped the solver. `npm run soak` runs a thousand.
test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 48, 97, 100, 124, 174, 244, 279, 282, 464, 938])(
  "random plant %i survives its operator, and keeps its mass and energy",
  (seed) => {
    const { failure, massError, energyError } = trial(seed);
    expect(failure).toBe("");
    expect(Math.abs(massError)).toBeLessThan(1e-8);
    expect(Math.abs(energyError)).toBeLessThan(0.01);
  },
);
