// An alignment from the fractional solution: its lines are taken greedily, the most used first, unless they close a mixed
// cycle. Columns grow by merging, in an order that all sequences follow.
import { carve, endOfPlan, Integers, NONE, startAt } from '../../wasm/kernel/flat';
import { CLASSES } from './generated';
import { joined } from './marginals';
import { part } from './part';
import { find, join, setApart } from './sets';

const LINES_AT_ONCE = 1 << 12;

/** The lines in classes, as lists. */
let firstOfClass = changetype<Integers>(0);
let nextOfClass = changetype<Integers>(0);
/** A column is named by one of its residues, which form a ring. */
let sets = changetype<Integers>(0);
let nextMember = changetype<Integers>(0);
let placeOf = changetype<Integers>(0);
let atPlace = changetype<Integers>(0);
/** By column: the last search that reached it, and the last column that it could not join. */
let reached = changetype<Integers>(0);
let refused = changetype<Integers>(0);
let queue = changetype<Integers>(0);
let searches: i32;
/** The residues and places that were looked at. */
let visited: i32;

export function planRounding(address: usize): f64 {
  const residues = part.residues;
  startAt(address);
  firstOfClass = carve<i32>(CLASSES + 1);
  nextOfClass = carve<i32>(part.lines);
  sets = carve<i32>(residues);
  nextMember = carve<i32>(residues);
  placeOf = carve<i32>(residues);
  atPlace = carve<i32>(residues);
  reached = carve<i32>(residues);
  refused = carve<i32>(residues);
  queue = carve<i32>(residues + 1);
  return endOfPlan();
}

/** At first each residue is alone, in the order of the alignment `near`. A good one saves work. */
export function beginRounding(near: Integers): void {
  const residues = part.residues;
  const next = queue;
  firstOfClass.empty(CLASSES + 1);
  setApart(sets, residues);
  setApart(nextMember, residues);
  reached.clear(residues);
  refused.empty(residues);
  searches = 0;
  next.clear(residues + 1);
  for (let x = 0; x < residues; x++) next[near[x] + 1]++;
  for (let column = 0; column < residues; column++) next[column + 1] += next[column];
  for (let x = 0; x < residues; x++) {
    put(x, next[near[x]]);
    next[near[x]]++;
  }
}

/** Of a range of rows. Returns the work. */
export function classifyLines(from: i32, to: i32): i32 {
  const start = part.start;
  for (let row = from; row < to; row++) {
    for (let line = start[row]; line < start[row + 1]; line++) {
      const chance = joined(row, part.to[line]);
      const own = part.isRequired[line] ? CLASSES : chance > 0 ? min(CLASSES - 1, <i32>(CLASSES * chance)) : 0;
      nextOfClass[line] = firstOfClass[own];
      firstOfClass[own] = line;
    }
  }
  return start[to] - start[from];
}

/** Tries the next lines of a class. Returns the work, which is 0 once it has none left. */
export function joinLines(own: i32): i32 {
  let line = firstOfClass[own];
  visited = 0;
  for (let left = LINES_AT_ONCE; left > 0 && line != NONE; left--, line = nextOfClass[line])
    joinResidues(part.from[line], part.to[line]);
  firstOfClass[own] = line;
  return visited;
}

/** Each residue's column. Some numbers stay unused. */
export function writeRounded(column: Integers): void {
  for (let x = 0; x < part.residues; x++) column[x] = placeOf[find(sets, x)];
}

function put(column: i32, place: i32): void {
  placeOf[column] = place;
  atPlace[place] = column;
}

/** Puts two residues into one column, if that is possible. */
function joinResidues(x: i32, y: i32): void {
  visited++;
  const one = find(sets, x);
  const other = find(sets, y);
  if (one == other || refused[one] == other || refused[other] == one) return;
  const earlier = placeOf[one] < placeOf[other] ? one : other;
  const later = one + other - earlier;
  if (leadsTo(earlier, later)) {
    refused[earlier] = later;
    refused[later] = earlier;
    return;
  }
  // What follows from the earlier column moves behind the merged one.
  const last = placeOf[later];
  let free = placeOf[earlier];
  let moved = 0;
  visited += last - free;
  for (let place = free + 1; place < last; place++) {
    const column = atPlace[place];
    if (column == NONE) continue;
    if (reached[column] == searches) queue.set(moved++, column);
    else put(column, free++);
  }
  for (; free < last - moved; free++) atPlace[free] = NONE;
  join(sets, one, other);
  put(find(sets, one), free++);
  for (let at = 0; at < moved; at++) put(queue[at], free++);
  const second = nextMember[one];
  nextMember[one] = nextMember[other];
  nextMember[other] = second;
}

function leadsTo(earlier: i32, later: i32): bool {
  const sequenceOf = part.sequenceOf;
  const search = ++searches;
  queue[0] = earlier;
  for (let at = 0, length = 1; at < length; at++) {
    let x = queue[at];
    do {
      visited++;
      if (x + 1 < part.residues && sequenceOf[x + 1] == sequenceOf[x]) {
        const next = find(sets, x + 1);
        if (next == later) return true;
        if (placeOf[next] < placeOf[later] && reached[next] != search) {
          reached[next] = search;
          queue.set(length++, next);
        }
      }
      x = nextMember[x];
    } while (x != queue[at]);
  }
  return false;
}
