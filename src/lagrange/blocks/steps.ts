// What the coordinate steps on triangles and on matches have in common. Within a round a multiplier is kept as its
// growth, exp(change / temperature), so that a step takes no logarithm.

export interface Steps {
  /** Of the multipliers that can move in this round. */
  readonly count: number;
  /** Steps through them from one number, up or down to another, which is left out. */
  sweep(from: number, to: number): void;
}

/** A round moves a multiplier by at most so many temperatures, since it does not see the ranks outside the core. */
export const MOST_MOVE = 6;
export const MOST_GROWTH = Math.exp(MOST_MOVE);

/** Stands in for the chance of the ranks outside the core. */
export const LEAST_CHANCE = 1e-4;

const LEAST_FACTOR = 1.01;

export function oddsOf(chance: number): number {
  return (chance + LEAST_CHANCE) / (1 - chance + LEAST_CHANCE);
}

/** False for NaN too, which sums that have underflowed give. No such step may reach a multiplier. */
export function isWorthTaking(factor: number): boolean {
  return factor > LEAST_FACTOR || factor < 1 / LEAST_FACTOR;
}
