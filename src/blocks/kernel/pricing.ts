// The Lagrangian bound of a part. With the triangles and the matches dualized, each pair takes its most profitable path:
// a rank for each row, never falling. A backward and a forward pass give what each line loses against that path.
//
// A pair is solved within the hull of its lines and thresholds. Any path can be pressed into that hull with the same
// profit, so the bound holds for the whole grid.
import { Bytes, carve, Doubles, endOfPlan, Integers, NONE, startAt } from '../../wasm/kernel/flat';
import { addPair, carveCore, carveSlots, start as firstSlot, temperature } from './core';
import { rowOfOrder, testOfOrder } from './order';
import { CORNERS, part } from './part';

const WORK_OF_ROW = 4;
/** The core has the ranks that lose at most so many temperatures, and one more for each sequence, whose triangles add up. */
const REACH = 14;

let bound: f64;
/** By line: its best share of a match, or 0, and how much less than the bound any alignment with it scores. */
export let bestShare = changetype<Doubles>(0);
let loss = changetype<Doubles>(0);
/** The sides of the triangles and then the decisions: each one's test, and a list of them for each row. */
let test = changetype<Integers>(0);
let nextOfRow = changetype<Integers>(0);
let firstOfRow = changetype<Integers>(0);

// The pair at hand.
let firstRow: i32;
let rows: i32;
let ranks: i32;
/** By row: its hull, where rank 0 would lie in the arrays below, and its core. */
let low = changetype<Integers>(0);
let high = changetype<Integers>(0);
let origin = changetype<Integers>(0);
let coreLow = changetype<Integers>(0);
let coreHigh = changetype<Integers>(0);
/** By rank: its profit, the best path from it on (and then its loss), and the best up to it or a lower rank. */
let profit = changetype<Doubles>(0);
let onward = changetype<Doubles>(0);
let upTo = changetype<Doubles>(0);

export function planPricing(address: usize, ownTemperature: f64): f64 {
  const sides = CORNERS * part.triangleCount + part.decisionCount;
  let longest = 0;
  for (let s = 0; s < part.sequences; s++) longest = max(longest, part.lengthOf(s));
  startAt(address);
  bestShare = carve<f64>(part.lines);
  loss = carve<f64>(part.lines);
  test = carve<i32>(sides);
  nextOfRow = carve<i32>(sides);
  firstOfRow = carve<i32>(part.rows);
  low = carve<i32>(longest);
  high = carve<i32>(longest);
  origin = carve<i32>(longest);
  coreLow = carve<i32>(longest);
  coreHigh = carve<i32>(longest);
  carveCore(ownTemperature);
  return endOfPlan();
}

export function beginPricing(): void {
  bound = 0;
  firstSlot[0] = 0;
  bestShare.clear(part.lines);
  for (let at = 0; at < part.ends; at++)
    if (part.share[at] > bestShare[part.end[at]]) bestShare[part.end[at]] = part.share[at];
  firstOfRow.empty(part.rows);
  for (let at = 0; at < part.decisionCount; at++) {
    const own = part.decision(at);
    list(CORNERS * part.triangleCount + at, own.x, own.y, own.isStrict != 0);
  }
}

/** Returns the work. */
export function listTriangles(from: i32, to: i32): i32 {
  for (let number = from; number < to; number++) {
    const own = part.triangle(number);
    list(CORNERS * number, own.x, own.y, false);
    list(CORNERS * number + 1, own.y, own.z, false);
    list(CORNERS * number + 2, own.z, own.x, true);
    // At most two sides of a triangle hold.
    bound += 2 * own.multiplier;
  }
  return 2 * CORNERS * (to - from);
}

function list(side: i32, x: i32, y: i32, isStrict: bool): void {
  const row = rowOfOrder(x, y);
  test[side] = testOfOrder(x, y, isStrict);
  nextOfRow[side] = firstOfRow[row];
  firstOfRow[row] = side;
}

/** Finds the hull of the next pair, which holds the alignment `column` too. Both edges are ranks in gaps, and never fall. */
export function planPair(a: i32, b: i32, column: Integers): f64 {
  const start = part.start;
  const own = column.from(part.first[a]);
  const endB = part.first[b + 1];
  firstRow = part.base(a, b) + part.first[a];
  rows = part.lengthOf(a);
  for (let i = 0, row = firstRow, most = 0, y = part.first[b]; i < rows; i++, row++) {
    while (y < endB && column[y] < own[i]) y++;
    let least = 2 * y + <i32>(y < endB && column[y] == own[i]);
    most = max(most, least);
    if (start[row] < start[row + 1]) {
      least = min(least, 2 * part.to[start[row]]);
      most = max(most, 2 * part.to[start[row + 1] - 1] + 1);
    }
    for (let side = firstOfRow[row]; side != NONE; side = nextOfRow[side]) {
      least = min(least, test[side] >> 1);
      most = max(most, (test[side] >> 1) + 1);
    }
    most += most & 1;
    low[i] = least & ~1;
    high[i] = most;
  }
  ranks = 0;
  for (let i = rows - 1; i >= 0; i--) {
    if (i + 1 < rows) low[i] = min(low[i], low[i + 1]);
    origin[i] = ranks - low[i];
    ranks += high[i] - low[i] + 1;
  }
  carveSlots(firstRow, ranks);
  profit = carve<f64>(ranks);
  onward = carve<f64>(ranks);
  upTo = carve<f64>(ranks);
  return endOfPlan();
}

/** Adds the pair to the bound, and its ranks that lose little to the core. Returns the work, or `NONE` if it has no path. */
export function pricePair(): i32 {
  if (rows == 0) return 0;
  profit.clear(ranks);
  const best = backward();
  bound += best;
  if (best == -Infinity) return NONE;
  forward(best, (REACH + part.sequences) * temperature);
  addPair(firstRow, rows, coreLow, coreHigh, origin, profit);
  return ranks + WORK_OF_ROW * rows;
}

export function pricedBound(): f64 {
  return bound;
}

function fillProfits(row: i32, i: i32): void {
  const own = profit.from(origin[i]);
  if (firstOfRow[row] != NONE) {
    let least = low[i];
    let most = high[i];
    let level: f64 = 0;
    // First the steps from one rank to the next, then their sums.
    for (let side = firstOfRow[row]; side != NONE; side = nextOfRow[side]) {
      const threshold = test[side] >> 1;
      const isAbove = test[side] & 1;
      if (side < CORNERS * part.triangleCount) {
        const price = part.triangle(side / CORNERS).multiplier;
        own[threshold + 1] += isAbove ? -price : price;
        if (!isAbove) level -= price;
      } else if (isAbove) least = max(least, threshold + 1);
      else most = min(most, threshold);
    }
    for (let rank = low[i], last = high[i]; rank <= last; rank++) {
      level += own[rank];
      own[rank] = rank < least || rank > most ? -Infinity : level;
    }
  }
  for (let line = part.start[row], end = part.start[row + 1]; line < end; line++) {
    const joined = 2 * part.to[line] + 1;
    own[joined] += part.weight[line] + bestShare[line];
    if (part.isRequired[line])
      for (let rank = low[i]; rank <= high[i]; rank++) if (rank != joined) own[rank] = -Infinity;
  }
}

/** Returns the profit of the best path. */
function backward(): f64 {
  for (let i = rows - 1; i >= 0; i--) {
    fillProfits(firstRow + i, i);
    const own = profit.from(origin[i]);
    const here = onward.from(origin[i]);
    const least = low[i];
    if (i == rows - 1) {
      for (let rank = high[i]; rank >= least; rank--) here[rank] = own[rank];
      continue;
    }
    const below = onward.from(origin[i + 1]);
    const leastBelow = low[i + 1];
    let best: f64 = -Infinity;
    for (let rank = high[i], next = high[i + 1]; rank >= least; rank--) {
      for (const stop = max(leastBelow, rank + (rank & 1)); next >= stop; next--)
        if (below[next] > best) best = below[next];
      here[rank] = own[rank] + best;
    }
  }
  let best: f64 = -Infinity;
  for (let rank = low[0]; rank <= high[0]; rank++) best = max(best, onward[origin[0] + rank]);
  return best;
}

function forward(best: f64, reach: f64): void {
  for (let i = 0, row = firstRow; i < rows; i++, row++) {
    const own = profit.from(origin[i]);
    const lost = onward.from(origin[i]);
    const here = upTo.from(origin[i]);
    const above = upTo.from(origin[max(0, i - 1)]);
    const mostAbove = high[max(0, i - 1)];
    let reached: f64 = -Infinity;
    let first = NONE;
    let last = NONE;
    for (let rank = low[i], most = high[i]; rank <= most; rank++) {
      const before = i > 0 ? above[min(mostAbove, rank & ~1)] : 0;
      if (before + own[rank] > reached) reached = before + own[rank];
      here[rank] = reached;
      lost[rank] = best - before - lost[rank];
      if (lost[rank] > reach) continue;
      if (first == NONE) first = rank;
      last = rank;
    }
    coreLow[i] = first;
    coreHigh[i] = last;
    for (let line = part.start[row], end = part.start[row + 1]; line < end; line++)
      loss[line] = lost[2 * part.to[line] + 1];
  }
}

/** Fixing by reduced cost: marks the lines and matches that lost no more than `slack`. The shares must be those of then. */
export function markAlive(slack: f64, lines: Bytes, matches: Bytes): void {
  for (let line = 0; line < part.lines; line++) lines[line] = <u8>(loss[line] <= slack);
  for (let at = 0; at < part.ends; at += 2) {
    const left = part.end[at];
    const right = part.end[at + 1];
    const forgone = bestShare[left] + bestShare[right] - part.share[at] - part.share[at + 1];
    matches[at >> 1] = <u8>(max(loss[left], loss[right]) + forgone <= slack);
  }
}
