// Cuts a part at its proved columns. With only some lines and matches alive it falls into blocks. Those that a match
// joins stay together as a piece, and the best scores of the pieces and of the sure columns add up to the part's.
import { Bytes, carve, endOfPlan, Integers, NONE } from '../../wasm/kernel/flat';
import { findBlocks, planBlocks } from './blocks';
import { carveFolding, foldMatches } from './fold-matches';
import { part } from './part';
import { carvePieces, lines, residues } from './pieces';
import { find, join, setApart } from './sets';

let block = changetype<Integers>(0);
/** By block: 1 if it is more than a column, and the blocks that matches join to it. */
let isDoubtful = changetype<Bytes>(0);
let linked = changetype<Integers>(0);
let pieceOfSet = changetype<Integers>(0);

export function planSplit(address: usize): f64 {
  planBlocks(address);
  block = carve<i32>(part.residues);
  isDoubtful = carve<u8>(part.residues);
  linked = carve<i32>(part.residues);
  pieceOfSet = carve<i32>(part.residues);
  carveFolding();
  carvePieces();
  return endOfPlan();
}

/** Marks the lines that are alive in a column, and folds their matches, after which the part is no longer the same. */
export function markSure(aliveLines: Bytes, aliveMatches: Bytes, sure: Bytes): void {
  findBlocks(aliveLines, block);
  isDoubtful.clear(part.residues);
  for (let x = 1; x < part.residues; x++)
    if (block[x] == block[x - 1] && part.sequenceOf[x] == part.sequenceOf[x - 1]) isDoubtful[block[x]] = 1;
  for (let line = 0; line < part.lines; line++) sure[line] = aliveLines[line] & ~isDoubtful[block[part.from[line]]];
  foldMatches(aliveLines, aliveMatches, sure);
}

/** Gives the residues and lines to pieces, whose count is returned. `sure` keeps the lines that go to none. */
export function findPieces(aliveLines: Bytes, sure: Bytes): i32 {
  const from = part.from;
  const end = part.end;
  const pieceOf = residues.owner;
  setApart(linked, part.residues);
  for (let at = 0; at < part.ends; at += 2) join(linked, block[from[end[at]]], block[from[end[at + 1]]]);
  pieceOfSet.empty(part.residues);
  let count = 0;
  for (let own = 0; own < part.residues; own++) {
    const set = find(linked, own);
    if (isDoubtful[own] && pieceOfSet[set] == NONE) pieceOfSet[set] = count++;
  }
  for (let x = 0; x < part.residues; x++) pieceOf[x] = pieceOfSet[find(linked, block[x])];
  // A line that has given its match away must stay sure, even if its column goes to a piece.
  for (let at = 0; at < part.ends; at++) if (pieceOf[from[end[at]]] != NONE) sure[end[at]] = 0;
  for (let line = 0; line < part.lines; line++)
    lines.owner[line] = aliveLines[line] && !sure[line] ? pieceOf[from[line]] : NONE;
  return count;
}
