// Copies some of a part's residues, with their lines, matches and multipliers, into parts of their own.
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
import { NONE, type Meter, type Work } from './work.js';

export interface Piece {
  readonly part: Part;
  /** What its residues and lines are in the part that was split. */
  readonly residues: Int32Array;
  readonly lines: Int32Array;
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

/** A residue or a line that is in no piece has `NONE`. A triangle or a decision that reaches out of a piece is dropped, which only relaxes it. */
export function* piecesOf(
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
  const shares = [];
  for (const owner of [pieceOf, pieceOfLine, pieceOfMatch, pieceOfTriangle]) {
    shares.push(shareOut(owner, count));
    if (meter.add(2 * owner.length)) yield;
  }
  const [residues, lines, matches, triangles] = shares;
  const pieces: Piece[] = [];
  for (let piece = 0; piece < count; piece++) {
    const lengths = part.frame.lengths.map(() => 0);
    for (const x of residues.members[piece]) lengths[part.frame.sequenceOf[x]]++;
    const frame = new Frame(lengths.filter((length) => length > 0));
    const decisions = part.decisions
      .filter(({ x, y }) => pieceOf[x] === piece && pieceOf[y] === piece)
      .map(({ x, y, isStrict }): Decision => ({ x: residues.place[x], y: residues.place[y], isStrict }));
    const ownLines = someLines(part.lines, lines.members[piece], frame, residues.place);
    if (meter.add(2 * ownLines.from.length + frame.rows)) yield;
    const own: Part = {
      frame,
      lines: ownLines,
      matches: someMatches(part.matches, matches.members[piece], lines.place),
      triangles: someTriangles(part.triangles, triangles.members[piece], residues.place),
      decisions,
    };
    pieces.push({ part: own, residues: residues.members[piece], lines: lines.members[piece] });
    if (meter.add(own.matches.line.length + own.triangles.corners.length)) yield;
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
