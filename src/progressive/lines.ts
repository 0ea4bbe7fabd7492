// Weighted lines, and their copies in a kernel.
import type { Kernel } from '../wasm/loader.js';
import { WORD_BYTES } from '../wasm/struct.js';
import { PAIR } from './layout.js';

/** Lines between sequences a < b, laid out as in a PairGraph. */
export interface WeightedLines {
  readonly a: number;
  readonly b: number;
  readonly lineStart: Int32Array;
  readonly target: Int32Array;
  readonly lineWeight: ArrayLike<number>;
}

/** Copies the pair, and writes its `PAIR` at `record`. */
export function putLines(kernel: Kernel<unknown>, record: number, pair: WeightedLines): void {
  const { a, b, lineStart, target, lineWeight } = pair;
  const [lineStartAt, targetAt] = [kernel.put(lineStart), kernel.put(target)];
  const weightAt = kernel.allocate(WORD_BYTES * lineWeight.length);
  kernel.f32.set(lineWeight, weightAt / WORD_BYTES);
  kernel.write(record, PAIR, { a, b, length: lineStart.length - 1, lineStartAt, targetAt, weightAt });
}
