// "Residue x comes before residue y", as a test of the rank in one row.
import type { Frame } from './part.js';

export function rowOfOrder(frame: Frame, x: number, y: number): number {
  return x < y ? frame.row(x, y) : frame.row(y, x);
}

/** Twice a threshold, plus 1 if the order holds above it, and 0 if it holds up to it. */
export function testOfOrder(x: number, y: number, isStrict: boolean): number {
  return x < y ? 2 * (2 * y + (isStrict ? 0 : 1)) : 2 * (2 * x + (isStrict ? 1 : 0)) + 1;
}
