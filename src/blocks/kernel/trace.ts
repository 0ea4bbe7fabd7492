// A part's alignments, as a column for each residue, and their traces.
import { Bytes, Integers, NONE } from '../../wasm/kernel/flat';
import { part } from './part';

/** Marks each line that is realized with 1. */
export function markTrace(column: Integers, trace: Bytes): void {
  const from = part.from;
  const to = part.to;
  for (let line = 0, lines = part.lines; line < lines; line++)
    trace[line] = <u8>(column[from[line]] == column[to[line]]);
}

/** -Infinity if `keepsAnchors` and the trace breaks one. */
export function weighLines(trace: Bytes, keepsAnchors: bool): f64 {
  let sum: f64 = 0;
  for (let line = 0, lines = part.lines; line < lines; line++) {
    if (trace[line]) sum += part.weight[line];
    else if (keepsAnchors && part.isRequired[line]) return -Infinity;
  }
  return sum;
}

/**
 * Lists the realized matches as edges of three words: two vertices below twice their count, which is returned, and
 * a weight. `vertexOf` is scratch for a word a line.
 */
export function listRealized(trace: Bytes, vertexOf: Integers, edges: Integers): i32 {
  const end = part.end;
  let vertices = 0;
  let count = 0;
  vertexOf.empty(part.lines);
  for (let at = 0; at < part.ends; at += 2) {
    if (!(trace[end[at]] & trace[end[at + 1]])) continue;
    for (let side = 0; side < 2; side++) {
      const line = end[at + side];
      if (vertexOf[line] == NONE) vertexOf[line] = vertices++;
      edges[side] = vertexOf[line];
    }
    edges[2] = <i32>nearest(part.share[at] + part.share[at + 1]);
    edges = edges.from(3);
    count++;
  }
  return count;
}

/** The share of the lines outside `trace` that are alive. */
export function shareLeft(alive: Bytes, trace: Bytes): f64 {
  let outside = 0;
  let left = 0;
  for (let line = 0, lines = part.lines; line < lines; line++) {
    outside += 1 - <i32>trace[line];
    left += (<i32>alive[line]) & ~(<i32>trace[line]);
  }
  return <f64>left / <f64>max(1, outside);
}
