// "Residue x comes before residue y", as a test of the rank in one row.
import { part } from './part';

export function rowOfOrder(x: i32, y: i32): i32 {
  return part.row(min(x, y), max(x, y));
}

/** Twice a threshold, plus 1 if the order holds above it, and 0 if it holds up to it. */
export function testOfOrder(x: i32, y: i32, isStrict: bool): i32 {
  return x < y ? 2 * (2 * y + <i32>!isStrict) : 2 * (2 * x + <i32>isStrict) + 1;
}
