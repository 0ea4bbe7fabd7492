// Cuts a part at its proved columns. With only some lines and matches alive it falls into blocks. Those that a match
// joins stay together as a piece, and the best scores of the pieces and of the sure columns add up to the part's.
import { blocksOf, DisjointSets, doubtfulBlocks } from './blocks.js';
import { emptyMatches, type Part } from './part.js';
import { piecesOf, type Piece } from './pieces.js';
import { weightOf } from './trace.js';
import { NONE, type Meter, type Work } from './work.js';

/** 1 for each line and each match that a better alignment may use. */
export interface Alive {
  readonly lines: Uint8Array;
  readonly matches: Uint8Array;
}

export interface Split {
  readonly pieces: readonly Piece[];
  /** The lines that are in no piece and that every best trace may hold, and what they add to the objective. */
  readonly sure: Uint8Array;
  readonly sureWeight: number;
}

export function* split(part: Part, alive: Alive, meter: Meter): Work<Split> {
  const { frame, lines } = part;
  const stage = 2 * lines.from.length + frame.rows;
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
  if (meter.add(stage)) yield;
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
