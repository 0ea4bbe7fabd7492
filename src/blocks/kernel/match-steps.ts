// Coordinate descent on the shares of the matches. Each step moves weight between the two lines of one match, so that
// they choose it equally often.
import { carve, Doubles, endOfPlan, Integers, startAt } from '../../wasm/kernel/flat';
import { chanceOf, scaleSlots, slotOf, start, takeVisited, temperature } from './core';
import { inGrains, part } from './part';
import { bestShare } from './pricing';
import { heldGrowth, isWorthTaking, LEAST_CHANCE, MOST_GROWTH, oddsOf, workOfSteps } from './steps';

/** In temperatures. */
const NEGLIGIBLE_LOSS: f64 = 20;

/** The matches that can move in this round: each one's left directed match, and the growth of its share. */
let count: i32;
let match = changetype<Integers>(0);
let growth = changetype<Doubles>(0);
/** By directed match: its line's row and slot, and its weight among the line's choices. */
let rowOf = changetype<Integers>(0);
let slotOfEnd = changetype<Integers>(0);
let choice = changetype<Doubles>(0);
/** By line: the weight of all its choices, that of no match included. */
let choices = changetype<Doubles>(0);

export function planMatchSteps(address: usize): f64 {
  startAt(address);
  match = carve<i32>(part.ends >> 1);
  growth = carve<f64>(part.ends >> 1);
  rowOf = carve<i32>(part.ends);
  slotOfEnd = carve<i32>(part.ends);
  choice = carve<f64>(part.ends);
  choices = carve<f64>(part.lines);
  return endOfPlan();
}

function weightOfLoss(loss: f64): f64 {
  return loss == 0 ? 1 : loss > NEGLIGIBLE_LOSS ? 0 : Math.exp(-loss);
}

/** Returns the number of steps. */
export function listMatchSteps(): i32 {
  const coldness = 1 / temperature;
  for (let line = 0; line < part.lines; line++) choices[line] = weightOfLoss(bestShare[line] * coldness);
  for (let at = 0; at < part.ends; at++) {
    const line = part.end[at];
    rowOf[at] = part.row(part.from[line], part.to[line]);
    slotOfEnd[at] = slotOf(rowOf[at], 2 * part.to[line] + 1);
    choice[at] = slotOfEnd[at] < 0 ? 0 : weightOfLoss((bestShare[line] - part.share[at]) * coldness);
    choices[line] += choice[at];
  }
  count = 0;
  for (let at = 0; at < part.ends; at += 2) {
    if (max(choice[at], choice[at + 1]) < LEAST_CHANCE || (isSure(at) && isSure(at + 1))) continue;
    match[count] = at;
    growth[count] = 1;
    count++;
  }
  return count;
}

/** As `sweepTriangles`. */
export function sweepMatches(from: i32, to: i32, isBackward: bool): i32 {
  takeVisited();
  for (let turn = from; turn < to; turn++) {
    const step = isBackward ? count - 1 - turn : turn;
    const left = match[step];
    const grown = heldGrowth(growth[step] * sqrt(odds(left + 1) / odds(left)), 1 / MOST_GROWTH);
    const factor = grown / growth[step];
    if (!isWorthTaking(factor)) continue;
    growth[step] = grown;
    favour(left, factor);
    favour(left + 1, 1 / factor);
  }
  return workOfSteps(to - from);
}

export function finishMatchSteps(): void {
  const share = part.share;
  for (let step = 0; step < count; step++) {
    const moved = inGrains(temperature * Math.log(growth[step]));
    share[match[step]] += moved;
    share[match[step] + 1] -= moved;
  }
  // A share far below 0 lowers no profit, and only inflates the other one.
  const margin = inGrains(temperature);
  for (let at = 0; at < part.ends; at++) {
    if (share[at] >= -margin) continue;
    share[at ^ 1] += share[at] + margin;
    share[at] = -margin;
  }
}

function isSure(at: i32): bool {
  const row = rowOf[at];
  return (
    slotOfEnd[at] >= 0 && start[row + 1] - start[row] == 1 && choice[at] > (1 - LEAST_CHANCE) * choices[part.end[at]]
  );
}

function odds(at: i32): f64 {
  const slot = slotOfEnd[at];
  return oddsOf(slot < 0 ? 0 : (chanceOf(rowOf[at], slot, slot + 1) * choice[at]) / choices[part.end[at]]);
}

function favour(at: i32, factor: f64): void {
  const slot = slotOfEnd[at];
  if (slot < 0) return;
  const before = choices[part.end[at]];
  const after = before + choice[at] * (factor - 1);
  choices[part.end[at]] = after;
  choice[at] *= factor;
  scaleSlots(rowOf[at], slot, slot + 1, after / before);
}
