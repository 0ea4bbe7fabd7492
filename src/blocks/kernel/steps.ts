// What the coordinate steps on triangles and on matches have in common. Within a round a multiplier is kept as its
// growth, exp(change / temperature), so that a step takes no logarithm.
import { takeVisited } from './core';

/** A round moves a multiplier by at most so many temperatures, since it does not see the ranks outside the core. */
export const MOST_MOVE: f64 = 6;
export const MOST_GROWTH: f64 = Math.exp(MOST_MOVE);

/** Stands in for the chance of the ranks outside the core. */
export const LEAST_CHANCE: f64 = 1e-4;

const LEAST_FACTOR: f64 = 1.01;
const WORK_OF_STEP = 8;

export function oddsOf(chance: f64): f64 {
  return (chance + LEAST_CHANCE) / (1 - chance + LEAST_CHANCE);
}

/** NaN stays NaN. */
export function heldGrowth(growth: f64, least: f64): f64 {
  if (growth > MOST_GROWTH) return MOST_GROWTH;
  return growth < least ? least : growth;
}

/** False for NaN too, which sums that have underflowed give. No such step may reach a multiplier. */
export function isWorthTaking(factor: f64): bool {
  return factor > LEAST_FACTOR || factor < 1 / LEAST_FACTOR;
}

export function workOfSteps(count: i32): i32 {
  return WORK_OF_STEP * count + takeVisited();
}
