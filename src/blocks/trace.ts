// A part's alignments, as a column for each residue, and their traces, as 1 for each line that is realized.
import { EDGE_WORDS, matchingWeight } from '../model/matching.js';
import { WORD_BYTES } from '../wasm/struct.js';
import type { BlocksKernel } from './instance.js';
import type { Part, Workspace } from './part.js';

/** Of the open part. Returns its address. */
export function markTrace(kernel: BlocksKernel, { sizes }: Part, column: Int32Array): number {
  const trace = kernel.allocate(sizes.lines);
  kernel.exports.markTrace(kernel.put(column), trace);
  return trace;
}

export function traceOf(space: Workspace, part: Part, column: Int32Array): Uint8Array {
  return space.reading(part, (kernel) => kernel.bytesAt(markTrace(kernel, part, column), part.sizes.lines));
}

export function columnsOfTrace(space: Workspace, part: Part, trace: Uint8Array): Int32Array {
  const { residues } = part.sizes;
  return space.reading(part, (kernel) => {
    const [marks, column] = [kernel.put(trace), kernel.allocate(WORD_BYTES * residues)];
    kernel.reach(kernel.exports.planBlocks(kernel.top));
    kernel.exports.findBlocks(marks, column);
    return kernel.integersAt(column, residues);
  });
}

/** The best completion of a trace of the open part by its matches. */
export function weighMatches(kernel: BlocksKernel, { sizes }: Part, trace: number): number {
  if (sizes.ends === 0) return 0;
  const edges = kernel.allocate((WORD_BYTES * EDGE_WORDS * sizes.ends) / 2);
  const count = kernel.exports.listRealized(trace, kernel.allocate(WORD_BYTES * sizes.lines), edges);
  return matchingWeight(2 * count, kernel.i32.subarray(edges / WORD_BYTES), count);
}

/** What an alignment adds to the objective; -Infinity if it breaks an anchor. */
export function weightOf(space: Workspace, part: Part, column: Int32Array): number {
  return space.reading(part, (kernel) => {
    const trace = markTrace(kernel, part, column);
    return kernel.exports.weighLines(trace, 1) + weighMatches(kernel, part, trace);
  });
}
