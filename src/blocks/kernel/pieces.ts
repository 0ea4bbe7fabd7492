// Copies some of a part's residues, with their lines, matches and multipliers, into parts of their own. A triangle that
// reaches out of a piece is dropped, which only relaxes it.
import { carve, Integers, NONE } from '../../wasm/kernel/flat';
import { addEnd, addLine, beginPart, built, endPart, planPart } from './build';
import { part, setTriangle } from './part';

/** Items of one kind, shared out among the pieces. */
@unmanaged
class Sharing {
  /** By item: its piece or `NONE`, and its place there. */
  owner: Integers;
  place: Integers;
  /** The items of a piece, in order, from first[piece]. */
  members: Integers;
  first: Integers;

  carve(items: i32): void {
    this.owner = carve<i32>(items);
    this.place = carve<i32>(items);
    this.members = carve<i32>(items);
    this.first = carve<i32>(part.residues + 1);
  }

  shareOut(items: i32, pieces: i32): void {
    const owner = this.owner;
    const first = this.first;
    first.clear(pieces + 1);
    for (let item = 0; item < items; item++) {
      if (owner[item] == NONE) continue;
      this.place[item] = first[owner[item] + 1];
      first[owner[item] + 1]++;
    }
    for (let piece = 0; piece < pieces; piece++) first[piece + 1] += first[piece];
    for (let item = 0; item < items; item++)
      if (owner[item] != NONE) this.members[first[owner[item]] + this.place[item]] = item;
  }

  countIn(piece: i32): i32 {
    return this.first[piece + 1] - this.first[piece];
  }

  membersOf(piece: i32): Integers {
    return this.members.from(this.first[piece]);
  }
}

export const residues = changetype<Sharing>(memory.data(offsetof<Sharing>()));
export const lines = changetype<Sharing>(memory.data(offsetof<Sharing>()));
const matches = changetype<Sharing>(memory.data(offsetof<Sharing>()));
const triangles = changetype<Sharing>(memory.data(offsetof<Sharing>()));
let lengths = changetype<Integers>(0);
/** By column of the part: how many earlier ones the piece fills. */
let filledBefore = changetype<Integers>(0);

export function carvePieces(): void {
  residues.carve(part.residues);
  lines.carve(part.lines);
  matches.carve(part.ends >> 1);
  triangles.carve(part.triangleCount);
  lengths = carve<i32>(part.sequences);
  filledBefore = carve<i32>(part.residues + 1);
}

/** The residues and lines must have their owners. Returns the work. */
export function sharePiecesOut(pieces: i32): i32 {
  const pieceOf = residues.owner;
  for (let match = 0; match < part.ends >> 1; match++) matches.owner[match] = lines.owner[part.end[2 * match]];
  for (let number = 0; number < part.triangleCount; number++) {
    const own = part.triangle(number);
    const piece = pieceOf[own.x];
    triangles.owner[number] = piece == pieceOf[own.y] && piece == pieceOf[own.z] ? piece : NONE;
  }
  residues.shareOut(part.residues, pieces);
  lines.shareOut(part.lines, pieces);
  matches.shareOut(part.ends >> 1, pieces);
  triangles.shareOut(part.triangleCount, pieces);
  return 2 * (part.residues + part.lines + part.triangleCount) + part.ends;
}

/** It has the sequences that have a residue in it. */
export function planPiece(address: usize, piece: i32): f64 {
  const members = residues.membersOf(piece);
  let sequences = 0;
  for (let at = 0, count = residues.countIn(piece); at < count; at++) {
    if (at == 0 || part.sequenceOf[members[at]] != part.sequenceOf[members[at - 1]]) lengths.set(sequences++, 0);
    lengths[sequences - 1]++;
  }
  return planPart(
    address,
    lengths,
    sequences,
    lines.countIn(piece),
    2 * matches.countIn(piece),
    triangles.countIn(piece),
  );
}

export function buildPiece(piece: i32): void {
  const place = residues.place;
  beginPart();
  for (let at = 0, members = lines.membersOf(piece); at < built.lines; at++) {
    const line = members[at];
    addLine(place[part.from[line]], place[part.to[line]], part.weight[line], part.isRequired[line] != 0);
  }
  for (let at = 0, members = matches.membersOf(piece); at < built.ends; at++) {
    const old = 2 * members[at >> 1] + (at & 1);
    addEnd(lines.place[part.end[old]], part.share[old]);
  }
  for (let at = 0, members = triangles.membersOf(piece); at < built.triangleCount; at++) {
    const own = part.triangle(members[at]);
    setTriangle(built.triangle(at), place[own.x], place[own.y], place[own.z], own.multiplier);
  }
  endPart();
}

/** What its lines are in the part. */
export function linesOfPiece(piece: i32): Integers {
  return lines.membersOf(piece);
}

/** What residue x is in the piece, or `NONE`. */
export function placeInPiece(piece: i32, x: i32): i32 {
  return residues.owner[x] == piece ? residues.place[x] : NONE;
}

/** Writes the alignment `column` of the piece's residues alone, without the columns that they leave empty. */
export function restrictToPiece(piece: i32, column: Integers, own: Integers): void {
  const members = residues.membersOf(piece);
  const count = residues.countIn(piece);
  let least = part.residues;
  let most = 0;
  for (let x = 0; x < count; x++) {
    own[x] = column[members[x]];
    least = min(least, own[x]);
    most = max(most, own[x]);
  }
  filledBefore.from(least).clear(most - least + 2);
  for (let x = 0; x < count; x++) filledBefore[own[x] + 1] = 1;
  for (let at = least; at < most; at++) filledBefore[at + 1] += filledBefore[at];
  for (let x = 0; x < count; x++) own[x] = filledBefore[own[x]];
}
