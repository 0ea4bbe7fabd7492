// The heaviest chain through a band of weighted cells: the pairwise alignment DP when gaps are free.
import { WORD_BYTES } from '../wasm/struct.js';
import type { MergeKernel } from './instance.js';

/** Row x holds the columns low[x] to high[x]; column y of them is cell origin[x] + y. */
export interface Band {
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly origin: Int32Array;
  readonly cells: number;
}

export function bandOf(low: Int32Array, high: Int32Array): Band {
  const origin = new Int32Array(low.length);
  let cells = 0;
  for (let x = 0; x < low.length; x++) {
    origin[x] = cells - low[x];
    cells += Math.max(0, high[x] - low[x] + 1);
  }
  return { low, high, origin, cells };
}

/** For each row its column in the chain, or -1. `weights` is the address of a float for each cell. */
export function heaviestChain(kernel: MergeKernel, weights: number, width: number, band: Band): Int32Array {
  const { low, high, origin, cells } = band;
  const partner = kernel.allocate(WORD_BYTES * low.length);
  kernel.reach(kernel.exports.planChain(kernel.top, weights, cells, width));
  kernel.exports.findChain(low.length, kernel.put(low), kernel.put(high), kernel.put(origin), partner);
  return kernel.integersAt(partner, low.length);
}
