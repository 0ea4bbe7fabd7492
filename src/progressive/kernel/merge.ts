// The passes of a merge over residues and lines. A crossing is twice a pair's number, plus 1 if its first sequence moves.
import { Floats, Integers, NONE, recordAt } from '../../wasm/kernel/flat';
import { Pair } from './pairs';

let pairs: usize;
/** Each sequence's first residue, and last the number of all. */
let first = changetype<Integers>(0);
/** By residue: its column, and its anchor's rank or `NONE`. */
let column = changetype<Integers>(0);
let rankOfResidue = changetype<Integers>(0);
/** By column: its place in its group, its residues, those of them that are anchored, and their rank. */
let place = changetype<Integers>(0);
let size = changetype<Integers>(0);
let anchored = changetype<Integers>(0);
let rank = changetype<Integers>(0);

/** `room` has five words a residue. At first every residue has its own column, which is as many as can ever be needed. */
export function beginMerging(records: usize, starts: Integers, ranks: Integers, residues: i32, room: Integers): void {
  pairs = records;
  first = starts;
  rankOfResidue = ranks;
  column = room;
  place = column.from(residues);
  size = place.from(residues);
  anchored = size.from(residues);
  rank = anchored.from(residues);
  for (let x = 0; x < residues; x++) {
    column[x] = x;
    size[x] = 1;
    anchored[x] = <i32>(ranks[x] != NONE);
    rank[x] = ranks[x];
  }
}

export function numberColumns(group: Integers, width: i32): void {
  for (let x = 0; x < width; x++) place[group[x]] = x;
}

export function sizeOfColumn(own: i32): i32 {
  return size[own];
}

export function rankOfColumn(own: i32): i32 {
  return anchored[own] > 0 ? rank[own] : NONE;
}

export function writePlaces(residues: i32, out: Integers): void {
  for (let x = 0; x < residues; x++) out[x] = place[column[x]];
}

/** Adds the members' residues to the count at each one's place. */
export function countHeld(members: Integers, count: i32, held: Integers): void {
  for (let at = 0; at < count; at++) {
    for (let x = first[members[at]], end = first[members[at] + 1]; x < end; x++) held[place[column[x]]]++;
  }
}

/** Moves the members' residues from the column at each place to the one that `renamed` has there. */
export function moveMembers(members: Integers, count: i32, renamed: Integers): void {
  for (let at = 0; at < count; at++) {
    for (let x = first[members[at]], end = first[members[at] + 1]; x < end; x++) {
      const from = column[x];
      const to = renamed[place[from]];
      column[x] = to;
      size[from]--;
      size[to]++;
      if (rankOfResidue[x] == NONE) continue;
      anchored[from]--;
      anchored[to]++;
      rank[to] = rankOfResidue[x];
    }
  }
}

/** Marks each residue's first and last line. Once the band's ends never fall, it holds those between too. */
export function widenBand(crossings: Integers, count: i32, low: Integers, high: Integers): void {
  for (let at = 0; at < count; at++) {
    const pair = recordAt<Pair>(pairs, crossings[at] >> 1);
    const lineStart = pair.lineStart;
    const columnsA = column.from(first[pair.a]);
    const columnsB = column.from(first[pair.b]);
    for (let i = 0; i < pair.length; i++) {
      if (lineStart[i] == lineStart[i + 1]) continue;
      const own = place[columnsA[i]];
      const from = place[columnsB[pair.target[lineStart[i]]]];
      const to = place[columnsB[pair.target[lineStart[i + 1] - 1]]];
      if (crossings[at] & 1) {
        low[own] = min(low[own], from);
        high[own] = max(high[own], to);
      } else {
        low[to] = min(low[to], own);
        high[from] = max(high[from], own);
      }
    }
  }
}

export function addLines(crossing: i32, origin: Integers, weights: Floats): void {
  const pair = recordAt<Pair>(pairs, crossing >> 1);
  const columnsA = column.from(first[pair.a]);
  const columnsB = column.from(first[pair.b]);
  const target = pair.target;
  const weight = pair.weight;
  for (let i = 0, line = 0; i < pair.length; i++) {
    const own = place[columnsA[i]];
    for (const end = pair.lineStart[i + 1]; line < end; line++) {
      const other = place[columnsB[target[line]]];
      const cell = crossing & 1 ? origin[own] + other : origin[other] + own;
      weights[cell] += weight[line];
    }
  }
}
