// What is left to give if a run is stopped before its first alignment: the sequences side by side, with their anchors kept.
import type { Alignment } from '../model/alignment.js';
import { ladder } from '../progressive/guide-tree.js';
import type { Draft, Problem } from './draft.js';

export const UNALIGNED_WARNING = 'stopped before a first alignment, so nothing is aligned or scored; allow more time';

/** Each residue comes right after the one before it, unless it is anchored. */
function packed({ codes, ranks }: Problem): Alignment {
  const count = ranks?.reduce((most, own) => own.reduce((x, rank) => Math.max(x, rank + 1), most), 0) ?? 0;
  // Room 2r + 1 is the column of rank r, and room 2r + 2 holds the residues that follow it.
  const eachResidue = (s: number, visit: (i: number, room: number, place: number) => void): void => {
    for (let i = 0, room = 0, place = 0; i < codes[s].length; i++) {
      const rank = ranks?.[s][i] ?? -1;
      if (rank < 0) visit(i, room, place++);
      else {
        visit(i, 2 * rank + 1, 0);
        [room, place] = [2 * rank + 2, 0];
      }
    }
  };
  const start = new Int32Array(2 * count + 2);
  codes.forEach((_, s) =>
    eachResidue(s, (_i, room, place) => (start[room + 1] = Math.max(start[room + 1], place + 1))),
  );
  for (let room = 1; room < start.length; room++) start[room] += start[room - 1];
  const columns = codes.map(({ length }) => new Int32Array(length));
  columns.forEach((own, s) => eachResidue(s, (i, room, place) => (own[i] = start[room] + place)));
  return { width: start[start.length - 1], columns };
}

/** No line has a weight yet, so every alignment scores 0. */
export function unalignedDraft(problem: Problem): Draft {
  return {
    start: { alignment: packed(problem), score: 0, bound: null },
    scale: 1,
    merges: problem.merges ?? ladder(problem.codes.length),
    probabilities: [],
    consensus: [],
    score: async () => 0,
  };
}
