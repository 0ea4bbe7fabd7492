// Cuts a part at its proved columns. With only some lines and matches alive it falls into blocks. Those that a match
// joins stay together as a piece, and the best scores of the pieces and of the sure columns add up to the part's.
import { blocksOf, DisjointSets, doubtfulBlocks } from './blocks.js';
import {
  CORNERS,
  emptyLines,
  emptyMatches,
  emptyTriangles,
  Frame,
  type Decision,
  type Lines,
  type Matches,
  type Part,
  type Triangles,
} from './part.js';
import { weightOf } from './trace.js';
import type { Meter, Work } from './work.js';

/** 1 for each line and each match that a better alignment may use. */
export interface Alive {
  readonly lines: Uint8Array;
  readonly matches: Uint8Array;
}

export interface Piece {
  readonly part: Part;
  /** What its residues and lines are in the part that was split. */
  readonly residues: Int32Array;
  readonly lines: Int32Array;
}

export interface Split {
  readonly pieces: readonly Piece[];
  /** The lines that are in no piece and that every best trace may hold, and what they add to the objective. */
  readonly sure: Uint8Array;
  readonly sureWeight: number;
}

const NONE = -1;
const WORK_OF_LINE = 4;

export function* split(part: Part, alive: Alive, meter: Meter): Work<Split> {
  const { frame, lines } = part;
  const stage = WORK_OF_LINE * lines.from.length + frame.rows;
  const block = blocksOf(part, alive.lines);
  const isDoubtful = doubtfulBlocks(frame, block);
  if (meter.add(stage)) yield;
  const sure = new Uint8Array(alive.lines.length);
  for (let line = 0; line < sure.length; line++) sure[line] = alive.lines[line] & ~isDoubtful[block[lines.from[line]]];
  const folded = { ...part, ...foldMatches(part, alive, sure) };
  if (meter.add(stage)) yield;

  const { line: end } = folded.matches;
  const linked = new DisjointSets(frame.residues);
  for (let at = 0; at < end.length; at += 2) linked.join(block[lines.from[end[at]]], block[lines.from[end[at + 1]]]);
  const pieceOfSet = new Int32Array(frame.residues).fill(NONE);
  let count = 0;
  for (let at = 0; at < isDoubtful.length; at++)
    if (isDoubtful[at] && pieceOfSet[linked.find(at)] === NONE) pieceOfSet[linked.find(at)] = count++;
  const pieceOf = block.map((own) => pieceOfSet[linked.find(own)]);
  // A line that has given its match away must stay sure, even if its column goes to a piece.
  for (let at = 0; at < end.length; at++) if (pieceOf[lines.from[end[at]]] !== NONE) sure[end[at]] = 0;
  const pieceOfLine = new Int32Array(sure.length).fill(NONE);
  for (let line = 0; line < sure.length; line++)
    if (alive.lines[line] && !sure[line]) pieceOfLine[line] = pieceOf[lines.from[line]];
  const sureWeight = weightOf({ ...folded, lines: { ...folded.lines, isRequired: sure } }, sure);
  if (meter.add(stage)) yield;
  return { pieces: yield* piecesOf(folded, pieceOf, pieceOfLine, count, meter), sure, sureWeight };
}

/**
 * The matches that are left, and the lines' new weights. A sure line with one match gives it to the match's other line
 * for good: that line gains the weight, and its other matches are worth so much less.
 */
function foldMatches({ lines, matches }: Part, alive: Alive, sure: Uint8Array): Pick<Part, 'lines' | 'matches'> {
  const { line: end } = matches;
  const [weight, share] = [lines.weight.slice(), matches.share.slice()];
  const isLeft = new Uint8Array(alive.matches.length);
  const degree = new Int32Array(weight.length);
  const firstLeaving = new Int32Array(weight.length).fill(NONE);
  const nextLeaving = new Int32Array(end.length);
  let left = 0;
  for (let at = 0; at < end.length; at++) {
    if (!(alive.matches[at >> 1] & alive.lines[end[at]] & alive.lines[end[at ^ 1]])) continue;
    isLeft[at >> 1] = 1;
    left += at & 1;
    degree[end[at]]++;
    nextLeaving[at] = firstLeaving[end[at]];
    firstLeaving[end[at]] = at;
  }
  const pending: number[] = [];
  for (let line = 0; line < sure.length; line++) if (sure[line] && degree[line] === 1) pending.push(line);
  for (const line of pending) {
    if (degree[line] !== 1) continue;
    let only = firstLeaving[line];
    while (!isLeft[only >> 1]) only = nextLeaving[only];
    const gain = share[only] + share[only ^ 1];
    weight[end[only ^ 1]] += gain;
    for (let at = firstLeaving[end[only ^ 1]]; at !== NONE; at = nextLeaving[at]) {
      share[at] -= gain;
      if (!isLeft[at >> 1] || share[at] + share[at ^ 1] > 0) continue;
      isLeft[at >> 1] = 0;
      left--;
      if (--degree[end[at]] === 1 && sure[end[at]]) pending.push(end[at]);
      if (--degree[end[at ^ 1]] === 1 && sure[end[at ^ 1]]) pending.push(end[at ^ 1]);
    }
  }
  const kept = emptyMatches(left);
  for (let at = 0, next = 0; at < end.length; at++) {
    if (!isLeft[at >> 1]) continue;
    kept.line[next] = end[at];
    kept.share[next++] = share[at];
  }
  return { lines: { ...lines, weight }, matches: kept };
}

/** For each of `count` pieces the items that belong to it, in order, and each item's place there. */
function shareOut(owner: Int32Array, count: number): { members: Int32Array[]; place: Int32Array } {
  const sizes = new Int32Array(count);
  const place = new Int32Array(owner.length);
  for (let item = 0; item < owner.length; item++) if (owner[item] !== NONE) place[item] = sizes[owner[item]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let item = 0; item < owner.length; item++) if (owner[item] !== NONE) members[owner[item]][place[item]] = item;
  return { members, place };
}

/** A triangle or a decision that reaches out of a piece is dropped, which only relaxes it. */
function* piecesOf(
  part: Part,
  pieceOf: Int32Array,
  pieceOfLine: Int32Array,
  count: number,
  meter: Meter,
): Work<Piece[]> {
  const { corners, multiplier } = part.triangles;
  const pieceOfMatch = new Int32Array(part.matches.line.length / 2);
  for (let match = 0; match < pieceOfMatch.length; match++)
    pieceOfMatch[match] = pieceOfLine[part.matches.line[2 * match]];
  const pieceOfTriangle = new Int32Array(multiplier.length);
  for (let triangle = 0, at = 0; at < corners.length; triangle++, at += CORNERS) {
    const own = pieceOf[corners[at]];
    pieceOfTriangle[triangle] = own === pieceOf[corners[at + 1]] && own === pieceOf[corners[at + 2]] ? own : NONE;
  }
  const [residues, lines, matches, triangles] = [pieceOf, pieceOfLine, pieceOfMatch, pieceOfTriangle].map((owner) =>
    shareOut(owner, count),
  );
  const pieces: Piece[] = [];
  for (let piece = 0; piece < count; piece++) {
    const lengths = part.frame.lengths.map(() => 0);
    for (const x of residues.members[piece]) lengths[part.frame.sequenceOf[x]]++;
    const frame = new Frame(lengths.filter((length) => length > 0));
    const decisions = part.decisions
      .filter(({ x, y }) => pieceOf[x] === piece && pieceOf[y] === piece)
      .map(({ x, y, isStrict }): Decision => ({ x: residues.place[x], y: residues.place[y], isStrict }));
    const own: Part = {
      frame,
      lines: someLines(part.lines, lines.members[piece], frame, residues.place),
      matches: someMatches(part.matches, matches.members[piece], lines.place),
      triangles: someTriangles(part.triangles, triangles.members[piece], residues.place),
      decisions,
    };
    pieces.push({ part: own, residues: residues.members[piece], lines: lines.members[piece] });
    if (meter.add(WORK_OF_LINE * (own.lines.from.length + own.triangles.multiplier.length) + frame.rows)) yield;
  }
  return pieces;
}

function someLines(all: Lines, members: Int32Array, frame: Frame, residue: Int32Array): Lines {
  const lines = emptyLines(frame, members.length);
  const { start, from, to, weight, isRequired } = lines;
  for (let line = 0; line < members.length; line++) {
    const old = members[line];
    from[line] = residue[all.from[old]];
    to[line] = residue[all.to[old]];
    weight[line] = all.weight[old];
    isRequired[line] = all.isRequired[old];
    start[frame.row(from[line], to[line]) + 1]++;
  }
  for (let row = 0; row < frame.rows; row++) start[row + 1] += start[row];
  return lines;
}

function someMatches(all: Matches, members: Int32Array, line: Int32Array): Matches {
  const matches = emptyMatches(members.length);
  for (let at = 0; at < matches.line.length; at++) {
    const old = 2 * members[at >> 1] + (at & 1);
    matches.line[at] = line[all.line[old]];
    matches.share[at] = all.share[old];
  }
  return matches;
}

function someTriangles(all: Triangles, members: Int32Array, residue: Int32Array): Triangles {
  const triangles = emptyTriangles(members.length);
  for (let triangle = 0; triangle < members.length; triangle++) {
    triangles.multiplier[triangle] = all.multiplier[members[triangle]];
    for (let corner = 0; corner < CORNERS; corner++)
      triangles.corners[CORNERS * triangle + corner] = residue[all.corners[CORNERS * members[triangle] + corner]];
  }
  return triangles;
}
