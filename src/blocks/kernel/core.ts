// The ranks that lose little, and the chance that a pair's path takes each, if a path's chance grows as
// exp(profit / temperature). A row with one rank is beyond doubt and costs nothing. The others form short runs, within
// which the forward and backward sums are brought up to date only as far as they are asked for.
import { carve, carveRecords, Doubles, Integers, recordAt, startAt } from '../../wasm/kernel/flat';
import { part } from './part';

/** The factors for taking a rank and for passing on to the next, and the sums of the paths around it. */
@unmanaged
class Slot {
  take: f64;
  pass: f64;
  into: f64;
  after: f64;
}

export let temperature: f64 = 1;
/** The ranks of a row are low[row] and up, and lie in the slots from start[row]. */
export let low = changetype<Integers>(0);
export let start = changetype<Integers>(0);
/** By row: the first of its run. By that: the last row whose `into` is right, and the first whose `after` is. */
let runOf = changetype<Integers>(0);
let ahead = changetype<Integers>(0);
let behind = changetype<Integers>(0);
let slots: usize;
let visited = 0;

function slotAt(slot: i32): Slot {
  return recordAt<Slot>(slots, slot);
}

/** The slots come last, and grow pair by pair. */
export function carveCore(own: f64): void {
  temperature = own;
  low = carve<i32>(part.rows);
  start = carve<i32>(part.rows + 1);
  runOf = carve<i32>(part.rows);
  ahead = carve<i32>(part.rows);
  behind = carve<i32>(part.rows);
  slots = carveRecords<Slot>(0);
}

/** Starts a plan with room for so many slots from this row on. */
export function carveSlots(row: i32, count: i32): void {
  startAt(slots);
  carveRecords<Slot>(start[row] + count);
}

/** The slots that were looked at since the last call. */
export function takeVisited(): i32 {
  const count = visited;
  visited = 0;
  return count;
}

/** Adds the next pair's rows. Row i has the ranks least[i] to most[i], and their profits lie from origin[i] + least[i]. */
export function addPair(
  firstRow: i32,
  rows: i32,
  least: Integers,
  most: Integers,
  origin: Integers,
  profit: Doubles,
): void {
  for (let i = 0, row = firstRow; i < rows; i++, row++) {
    low[row] = least[i];
    start[row + 1] = start[row] + most[i] - least[i] + 1;
    runOf[row] = i > 0 && most[i - 1] + (most[i - 1] & 1) > least[i] ? runOf[row - 1] : row;
  }
  const coldness = 1 / temperature;
  // Factors are relative to the best way on, which `into` holds for now, so that none overflows at any temperature.
  for (let i = rows - 1, row = firstRow + i; i >= 0; i--, row--) {
    const run = runOf[row];
    const isLast = i == rows - 1 || runOf[row + 1] != run;
    if (isLast) {
      ahead[run] = run - 1;
      behind[run] = row;
    }
    const below = start[row + 1];
    let best: f64 = -Infinity;
    for (let rank = most[i], slot = below - 1; rank >= least[i]; rank--, slot--) {
      const own = slotAt(slot);
      let value = profit[origin[i] + rank];
      if (!isLast) {
        const next = rank + (rank & 1);
        value += next > most[i + 1] ? -Infinity : slotAt(below + max(0, next - least[i + 1])).into;
      }
      if (value > best) {
        own.take = 1;
        own.pass = best == -Infinity ? 0 : Math.exp((best - value) * coldness);
        best = value;
      } else {
        own.take = value == -Infinity ? 0 : Math.exp((value - best) * coldness);
        own.pass = 1;
      }
      own.into = best;
      own.after = 1;
    }
  }
}

/** The slot of a rank, or -1. */
export function slotOf(row: i32, rank: i32): i32 {
  const slot = start[row] + rank - low[row];
  return slot >= start[row] && slot < start[row + 1] ? slot : -1;
}

function massOf(slot: Slot): f64 {
  return slot.into * slot.take * slot.after;
}

/** The chance that the row's slot is at least `from` and less than `to`. */
export function chanceOf(row: i32, from: i32, to: i32): f64 {
  focus(row);
  const first = start[row];
  const end = start[row + 1];
  let inside: f64 = 0;
  let all: f64 = 0;
  for (let slot = first; slot < end; slot++) {
    const mass = massOf(slotAt(slot));
    all += mass;
    if (slot >= from && slot < to) inside += mass;
  }
  visited += end - first;
  return inside / all;
}

/** Writes for each slot of the row the chance of it or a lower one. */
export function accumulate(row: i32, out: Doubles): void {
  const first = start[row];
  const end = start[row + 1];
  out[first] = 1;
  if (end - first == 1) return;
  focus(row);
  let all: f64 = 0;
  for (let slot = first; slot < end; slot++) {
    all += massOf(slotAt(slot));
    out[slot] = all;
  }
  for (let slot = first; slot < end; slot++) out[slot] /= all;
}

/** Multiplies the weight of the paths through these slots of the row. */
export function scaleSlots(row: i32, from: i32, to: i32, factor: f64): void {
  for (let slot = from; slot < to; slot++) slotAt(slot).take *= factor;
  const run = runOf[row];
  ahead[run] = min(ahead[run], row);
  behind[run] = max(behind[run], row);
}

function focus(row: i32): void {
  const run = runOf[row];
  for (let next = ahead[run] + 1; next <= row; next++) forward(next, run);
  for (let next = behind[run] - 1; next >= row; next--) backward(next);
  ahead[run] = max(ahead[run], row);
  behind[run] = min(behind[run], row);
}

function forward(row: i32, run: i32): void {
  const first = start[row];
  const end = start[row + 1];
  let flow: f64 = 1;
  let scale: f64 = 1;
  let above = first;
  let shift = 0;
  if (row > run) {
    let all: f64 = 0;
    above = start[row - 1];
    for (let slot = above; slot < first; slot++) all += slotAt(slot).into * slotAt(slot).take;
    scale = 1 / all;
    flow = 0;
    shift = above - low[row - 1];
  }
  for (let slot = first, rank = low[row]; slot < end; slot++, rank++) {
    for (const stop = row > run ? min(first, shift + (rank & ~1) + 1) : 0; above < stop; above++)
      flow += scale * slotAt(above).into * slotAt(above).take;
    slotAt(slot).into = flow;
    flow *= slotAt(slot).pass;
  }
  visited += end - first;
}

function backward(row: i32): void {
  const first = start[row];
  const end = start[row + 1];
  const shift = end - low[row + 1];
  let below = start[row + 2] - 1;
  let flow: f64 = 0;
  let all: f64 = 0;
  for (let slot = end - 1, rank = low[row] + slot - first; slot >= first; slot--, rank--) {
    for (const stop = max(end, shift + rank + (rank & 1)); below >= stop; below--)
      flow = flow * slotAt(below).pass + slotAt(below).take * slotAt(below).after;
    slotAt(slot).after = flow;
    all += flow;
  }
  const scale = 1 / all;
  for (let slot = first; slot < end; slot++) slotAt(slot).after *= scale;
  visited += end - first;
}
