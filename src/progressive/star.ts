// Adds rows to an alignment, each by its lines to the rows that are there, and unaware of the other new ones.
import type { Alignment } from '../model/alignment.js';
import { WORD_BYTES } from '../wasm/struct.js';
import { bandOf, heaviestChain } from './heaviest-chain.js';
import { mergeKernels } from './instance.js';
import type { WeightedLines } from './lines.js';

/** For each of the `length` residues of a new row its column, or -1. The pairs lead from rows of `alignment` to it. */
export function bestColumns(
  { width, columns }: Alignment,
  length: number,
  pairs: readonly WeightedLines[],
): Int32Array {
  const [low, high] = [new Int32Array(length).fill(width), new Int32Array(length).fill(-1)];
  for (const { a, lineStart, target } of pairs) {
    for (let i = 0, line = 0; i < columns[a].length; i++) {
      for (; line < lineStart[i + 1]; line++) {
        low[target[line]] = Math.min(low[target[line]], columns[a][i]);
        high[target[line]] = Math.max(high[target[line]], columns[a][i]);
      }
    }
  }
  const band = bandOf(low, high);
  const { origin } = band;
  const kernel = mergeKernels.borrow();
  const address = kernel.zeros(WORD_BYTES * band.cells);
  const weights = kernel.f32.subarray(address / WORD_BYTES);
  for (const { a, lineStart, target, lineWeight } of pairs) {
    for (let i = 0, line = 0; i < columns[a].length; i++)
      for (; line < lineStart[i + 1]; line++) weights[origin[target[line]] + columns[a][i]] += lineWeight[line];
  }
  const partner = heaviestChain(kernel, address, width, band);
  mergeKernels.giveBack(kernel);
  return partner;
}

/** The alignment of rows whose residues have one of `width` columns or -1. The latter share new columns after their last. */
export function withInsertions(width: number, rows: readonly Int32Array[]): Alignment {
  // Room c + 1 holds column c and the insertions after it.
  const start = new Int32Array(width + 2).fill(1, 2);
  const eachResidue = (row: Int32Array, visit: (i: number, room: number, place: number) => void): void => {
    for (let i = 0, room = 0, place = 0; i < row.length; i++, place++) {
      if (row[i] >= 0) [room, place] = [row[i] + 1, 0];
      visit(i, room, place);
    }
  };
  for (const row of rows)
    eachResidue(row, (_, room, place) => (start[room + 1] = Math.max(start[room + 1], place + 1)));
  for (let room = 1; room < start.length; room++) start[room] += start[room - 1];
  const columns = rows.map((row) => {
    const own = new Int32Array(row.length);
    eachResidue(row, (i, room, place) => (own[i] = start[room] + place));
    return own;
  });
  return { width: start[width + 1], columns };
}
