// A family's graph as a part, and its alignments as a column for each residue of all sequences.
import { sum } from 'd3-array';
import { restrictAlignment, type Alignment } from '../model/alignment.js';
import { findLine, type AlignmentGraph, type PairGraph } from '../model/graph.js';
import type { Part, Workspace } from './part.js';
import type { Work } from './work.js';

function unlistedAnchors(pair: PairGraph): number {
  return pair.required?.filter(([i, j]) => findLine(pair, i, j) < 0).length ?? 0;
}

export function* wholePart(space: Workspace, { codes, pairs }: AlignmentGraph): Work<Part> {
  const { kernel, meter } = space;
  const { exports } = kernel;
  space.clear();
  const lengths = kernel.put(Int32Array.from(codes, ({ length }) => length));
  const lines = sum(pairs, (pair) => pair.target.length + unlistedAnchors(pair));
  const ends = 2 * sum(pairs, ({ matchLeft }) => matchLeft.length);
  const built = space.planned((address) => exports.planPart(address, lengths, codes.length, lines, ends, 0));
  exports.beginPart();
  const { top } = kernel;
  for (const { a, b, lineStart, target, lineWeight, required = [], matchLeft, matchRight, matchWeight } of pairs) {
    const numbers = kernel.put(target);
    const anchors = kernel.put(Int32Array.from(required.flat()));
    exports.addPairLines(a, b, kernel.put(lineStart), numbers, kernel.put(lineWeight), anchors, required.length);
    const [left, right] = [kernel.put(matchLeft), kernel.put(matchRight)];
    exports.addPairMatches(numbers, left, right, kernel.put(matchWeight), matchLeft.length);
    kernel.top = top;
    if (meter.add(target.length + matchLeft.length)) yield;
  }
  exports.endPart();
  return built();
}

/** Empty columns go, so there are no more columns than residues. */
export function columnsOf(alignment: Alignment): Int32Array {
  const { columns } = restrictAlignment(alignment, [...alignment.columns.keys()]);
  const column = new Int32Array(sum(columns, ({ length }) => length));
  let first = 0;
  for (const own of columns) column.set(own, (first += own.length) - own.length);
  return column;
}

/** `like` is any alignment of the same sequences. */
export function alignmentOf(column: Int32Array, like: Alignment): Alignment {
  let first = 0;
  const columns = like.columns.map(({ length }) => column.subarray(first, (first += length)));
  return restrictAlignment({ width: column.length, columns }, [...columns.keys()]);
}
