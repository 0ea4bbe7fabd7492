// Blocks: the strongly connected components of some lines and the steps along the sequences. Every mixed cycle lies
// within one block, so traces of different blocks never conflict. A block without two residues of one sequence is a column.
import { Bytes, carve, endOfPlan, Integers, NONE, startAt } from '../../wasm/kernel/flat';
import { part } from './part';
import { find, join, setApart } from './sets';

let sets = changetype<Integers>(0);
/** The members of each set that the search has yet to leave from, as a list. */
let unseen = changetype<Integers>(0);
let nextMember = changetype<Integers>(0);
let blockOfSet = changetype<Integers>(0);
/** From 1: a set's place among the open ones. */
let place = changetype<Integers>(0);
// The three stacks of the search, from 1.
let path = changetype<Integers>(0);
let open = changetype<Integers>(0);
let boundaries = changetype<Integers>(0);
let depth: i32;
let opened: i32;
let bounded: i32;

export function planBlocks(address: usize): f64 {
  const room = part.residues + 1;
  startAt(address);
  sets = carve<i32>(room);
  unseen = carve<i32>(room);
  nextMember = carve<i32>(room);
  blockOfSet = carve<i32>(room);
  place = carve<i32>(room);
  path = carve<i32>(room);
  open = carve<i32>(room);
  boundaries = carve<i32>(room);
  return endOfPlan();
}

/**
 * Writes each residue's block under the lines that are marked with 1. Blocks are numbered from 0 in an order that all
 * sequences follow, so for a trace they are the columns of an alignment.
 */
export function findBlocks(marks: Bytes, block: Integers): void {
  const residues = part.residues;
  setApart(sets, residues);
  for (let line = 0; line < part.lines; line++) if (marks[line]) join(sets, part.from[line], part.to[line]);
  unseen.empty(residues);
  for (let x = residues - 1; x >= 0; x--) {
    const set = find(sets, x);
    nextMember[x] = unseen[set];
    unseen[set] = x;
  }
  numberComponents();
  for (let x = 0; x < residues; x++) block[x] = blockOfSet[find(sets, x)];
}

function enter(set: i32): void {
  path.set(++depth, set);
  open.set(++opened, set);
  boundaries.set(++bounded, opened);
  place[set] = opened;
}

/** Gabow's path-based search on the sets, against the direction of the sequences, so that the first block ends first. */
function numberComponents(): void {
  blockOfSet.empty(part.residues);
  place.clear(part.residues);
  depth = opened = bounded = 0;
  for (let root = 0, blocks = 0; root < part.residues; root++) {
    if (place[find(sets, root)] == 0) enter(find(sets, root));
    while (depth > 0) {
      const set = path[depth];
      const x = unseen[set];
      if (x != NONE) {
        unseen[set] = nextMember[x];
        if (x == 0 || part.sequenceOf[x - 1] != part.sequenceOf[x]) continue;
        const before = find(sets, x - 1);
        if (place[before] == 0) enter(before);
        else if (blockOfSet[before] == NONE) while (boundaries[bounded] > place[before]) bounded--;
        continue;
      }
      depth--;
      if (boundaries[bounded] != place[set]) continue;
      bounded--;
      for (; opened >= place[set]; opened--) blockOfSet[open[opened]] = blocks;
      blocks++;
    }
  }
}
