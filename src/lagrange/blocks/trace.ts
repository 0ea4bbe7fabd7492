// A part's alignments, as a column for each residue, and their traces.
import { maximumWeightMatching, type Edge } from '../../model/matching.js';
import type { Part } from './part.js';

/** The alignment of some residues alone, without the columns that they leave empty. */
export function restricted(column: Int32Array, residues: Int32Array): Int32Array {
  const own = new Int32Array(residues.length);
  let [least, most] = [column.length, 0];
  for (let x = 0; x < own.length; x++) {
    own[x] = column[residues[x]];
    least = Math.min(least, own[x]);
    most = Math.max(most, own[x]);
  }
  const before = new Int32Array(Math.max(0, most - least) + 2);
  for (let x = 0; x < own.length; x++) before[own[x] - least + 1] = 1;
  for (let at = 1; at < before.length; at++) before[at] += before[at - 1];
  for (let x = 0; x < own.length; x++) own[x] = before[own[x] - least];
  return own;
}

/** 1 for each line that is realized. */
export function traceOf({ lines: { from, to } }: Pick<Part, 'lines'>, column: Int32Array): Uint8Array {
  const trace = new Uint8Array(from.length);
  for (let line = 0; line < trace.length; line++) if (column[from[line]] === column[to[line]]) trace[line] = 1;
  return trace;
}

/** What a trace adds to the objective; -Infinity if it breaks an anchor. */
export function weightOf({ lines, matches }: Pick<Part, 'lines' | 'matches'>, trace: Uint8Array): number {
  const { weight, isRequired } = lines;
  const { line: end, share } = matches;
  let sum = 0;
  for (let line = 0; line < trace.length; line++) {
    if (trace[line]) sum += weight[line];
    else if (isRequired[line]) return -Infinity;
  }
  // Most realized matches have no rival, and need no matching.
  const degree = new Int32Array(trace.length);
  for (let at = 0; at < end.length; at++) degree[end[at]] += trace[end[at]] & trace[end[at ^ 1]];
  const vertices = new Map<number, number>();
  const vertexOf = (line: number): number => vertices.get(line) ?? vertices.set(line, vertices.size).size - 1;
  const rivals: Edge[] = [];
  for (let at = 0; at < end.length; at += 2) {
    if (!(trace[end[at]] & trace[end[at + 1]])) continue;
    if (degree[end[at]] + degree[end[at + 1]] === 2) sum += share[at] + share[at + 1];
    else rivals.push([vertexOf(end[at]), vertexOf(end[at + 1]), Math.round(share[at] + share[at + 1])]);
  }
  if (rivals.length > 0) for (const edge of maximumWeightMatching(vertices.size, rivals)) sum += edge[2];
  return sum;
}
