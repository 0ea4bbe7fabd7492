// The fractional solution of the smoothed relaxation, as it stood at one moment.
import { carve, Doubles, endOfPlan, Integers, startAt } from '../../wasm/kernel/flat';
import { accumulate, low, start } from './core';
import { part } from './part';

/** By row: the ranks between which nearly all of its chance lies. */
export let least = changetype<Integers>(0);
export let most = changetype<Integers>(0);
let cumulative = changetype<Doubles>(0);

export function planMarginals(address: usize): f64 {
  startAt(address);
  least = carve<i32>(part.rows);
  most = carve<i32>(part.rows);
  cumulative = carve<f64>(start[part.rows]);
  return endOfPlan();
}

/** `tail` is the chance that may lie beyond each of `least` and `most`. Returns the work. */
export function updateMarginals(from: i32, to: i32, tail: f64): i32 {
  for (let row = from; row < to; row++) {
    accumulate(row, cumulative);
    let slot = start[row];
    while (cumulative[slot] < tail) slot++;
    least[row] = low[row] + slot - start[row];
    while (cumulative[slot] < 1 - tail) slot++;
    most[row] = low[row] + slot - start[row];
  }
  return 2 * (start[to] - start[from]);
}

/** The chance that the row's rank is at most `rank`. */
export function upTo(row: i32, rank: i32): f64 {
  if (rank < low[row]) return 0;
  const slot = start[row] + rank - low[row];
  return slot < start[row + 1] ? cumulative[slot] : 1;
}

/** The chance that the row's residue is joined to y. */
export function joined(row: i32, y: i32): f64 {
  return upTo(row, 2 * y + 1) - upTo(row, 2 * y);
}
