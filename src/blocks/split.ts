// Cuts a part at its proved columns, into pieces whose best scores add up to its own with the weight of the sure lines.
import { WORD_BYTES } from '../wasm/struct.js';
import type { Part, Workspace } from './part.js';
import { weighMatches } from './trace.js';
import type { Work } from './work.js';

/** The addresses of a byte for each line and each match of the open part: 1 if a better alignment may use it. */
export interface Alive {
  readonly lines: number;
  readonly matches: number;
}

export interface Piece {
  readonly part: Part;
  /** What its lines are in the part that was split. */
  readonly lines: Int32Array;
  /** Its share of that part's alignment. */
  readonly column: Int32Array;
}

export interface Split {
  readonly pieces: readonly Piece[];
  /** The lines that are in no piece and that every best trace may hold, and what they add to the objective. */
  readonly sure: Uint8Array;
  readonly sureWeight: number;
}

/** Opens the part, with nothing fixed. */
export function allAlive(space: Workspace, part: Part): Alive {
  space.open(part);
  const ones = (count: number): number => space.kernel.put(new Uint8Array(count).fill(1));
  return { lines: ones(part.sizes.lines), matches: ones(part.sizes.ends / 2) };
}

/** The part must be open, and is no longer so afterwards. */
export function* split(space: Workspace, part: Part, alive: Alive, column: Int32Array): Work<Split> {
  const { kernel, meter } = space;
  const { exports } = kernel;
  const stage = 2 * part.sizes.lines + part.sizes.rows;
  const [sure, aligned] = [kernel.allocate(part.sizes.lines), kernel.put(column)];
  kernel.reach(exports.planSplit(kernel.top));
  exports.markSure(alive.lines, alive.matches, sure);
  if (meter.add(2 * stage)) yield;
  const count = exports.findPieces(alive.lines, sure);
  const sureWeight = exports.weighLines(sure, 0) + weighMatches(kernel, part, sure);
  if (meter.add(2 * stage + exports.sharePiecesOut(count))) yield;
  const pieces = Array.from({ length: count }, (_, piece) => pieceOf(space, part, piece, aligned));
  const found = { pieces, sure: kernel.bytesAt(sure, part.sizes.lines), sureWeight };
  space.clear();
  return found;
}

/** A decision that reaches out of the piece is dropped, which only relaxes it. */
function pieceOf(space: Workspace, whole: Part, piece: number, aligned: number): Piece {
  const { kernel } = space;
  const { exports, top } = kernel;
  const built = space.planned((address) => exports.planPiece(address, piece));
  exports.buildPiece(piece);
  const decisions = whole.decisions
    .map(({ x, y, isStrict }) => ({ x: exports.placeInPiece(piece, x), y: exports.placeInPiece(piece, y), isStrict }))
    .filter(({ x, y }) => x >= 0 && y >= 0);
  const part = { ...built(), decisions };
  const { residues, lines } = part.sizes;
  const own = kernel.allocate(WORD_BYTES * residues);
  exports.restrictToPiece(piece, aligned, own);
  kernel.top = top;
  return {
    part,
    lines: kernel.integersAt(exports.linesOfPiece(piece) >>> 0, lines),
    column: kernel.integersAt(own, residues),
  };
}
