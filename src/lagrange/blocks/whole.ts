// A family's graph as a part, and back.
import { restrictAlignment, type Alignment } from '../../model/alignment.js';
import { findLine, type AlignmentGraph, type PairGraph } from '../../model/graph.js';
import { emptyLines, emptyMatches, Frame, NO_TRIANGLES, type Part } from './part.js';
import type { Meter, Work } from './work.js';

function unlistedAnchors(pair: PairGraph): number {
  return pair.required?.filter(([i, j]) => findLine(pair, i, j) < 0).length ?? 0;
}

export function* wholePart({ codes, pairs }: AlignmentGraph, meter: Meter): Work<Part> {
  const frame = new Frame(codes.map(({ length }) => length));
  const lines = emptyLines(
    frame,
    pairs.reduce((sum, pair) => sum + pair.target.length + unlistedAnchors(pair), 0),
  );
  const matches = emptyMatches(pairs.reduce((sum, pair) => sum + pair.matchLeft.length, 0));
  const part: Part = { frame, lines, matches, triangles: NO_TRIANGLES, decisions: [] };
  let directed = 0;
  for (const pair of pairs) {
    const numbers = addLines(part, pair);
    for (let match = 0; match < pair.matchLeft.length; match++, directed += 2) {
      matches.line[directed] = numbers[pair.matchLeft[match]];
      matches.line[directed + 1] = numbers[pair.matchRight[match]];
      matches.share[directed] = matches.share[directed + 1] = pair.matchWeight[match] / 2;
    }
    if (meter.add(numbers.length + pair.matchLeft.length)) yield;
  }
  return part;
}

/** Returns the lines' new numbers. An anchor that is not listed becomes a line of weight 0. */
function addLines(
  { frame, lines }: Part,
  { a, b, lineStart, target, lineWeight, required = [] }: PairGraph,
): Int32Array {
  const numbers = new Int32Array(target.length);
  const firstRow = frame.base(a, b) + frame.first[a];
  let next = lines.start[firstRow];
  const add = (i: number, j: number, weight: number, isRequired: boolean): number => {
    lines.from[next] = frame.first[a] + i;
    lines.to[next] = frame.first[b] + j;
    lines.weight[next] = weight;
    lines.isRequired[next] = isRequired ? 1 : 0;
    return next++;
  };
  for (let i = 0, anchor = 0; i < frame.lengths[a]; i++) {
    const anchored = anchor < required.length && required[anchor][0] === i ? required[anchor++][1] : -1;
    let isDue = anchored >= 0;
    for (let line = lineStart[i]; line < lineStart[i + 1]; line++) {
      if (isDue && anchored < target[line]) add(i, anchored, 0, true);
      isDue &&= anchored > target[line];
      numbers[line] = add(i, target[line], lineWeight[line], target[line] === anchored);
    }
    if (isDue) add(i, anchored, 0, true);
    lines.start[firstRow + i + 1] = next;
  }
  return numbers;
}

export function columnsOf({ residues, first }: Frame, { columns }: Alignment): Int32Array {
  const column = new Int32Array(residues);
  columns.forEach((own, s) => column.set(own, first[s]));
  return column;
}

export function alignmentOf({ lengths, first }: Frame, column: Int32Array): Alignment {
  const columns = lengths.map((_, s) => column.subarray(first[s], first[s + 1]));
  return restrictAlignment({ width: column.length, columns }, [...lengths.keys()]);
}
