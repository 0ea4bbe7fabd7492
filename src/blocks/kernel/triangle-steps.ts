// Coordinate descent on the multipliers of the triangles. Each step sets one multiplier so that, on average over the
// pairs' paths, its triangle just holds.
import { carveRecords, endOfPlan, recordAt, startAt } from '../../wasm/kernel/flat';
import { chanceOf, low, scaleSlots, start, takeVisited, temperature } from './core';
import { Triangle } from './generated';
import { rowOfOrder, testOfOrder } from './order';
import { CORNERS, inGrains, part, setTriangle } from './part';
import { heldGrowth, isWorthTaking, MOST_GROWTH, MOST_MOVE, oddsOf, workOfSteps } from './steps';

/** In place of a row: the side holds on every path of the core, or on none. */
const ALWAYS = -1;
const NEVER = -2;

/** A triangle whose multiplier can move in this round. */
@unmanaged
class Step {
  growth: f64;
  leastGrowth: f64;
  triangle: Triangle;
  padding: i32;
}

/** A row, and the range of its slots in which the side holds. */
@unmanaged
class Side {
  row: i32;
  from: i32;
  to: i32;
}

let steps: usize;
let sides: usize;
let count: i32;

export function planTriangleSteps(address: usize): f64 {
  startAt(address);
  steps = carveRecords<Step>(part.triangleCount);
  sides = carveRecords<Side>(CORNERS * part.triangleCount);
  count = 0;
  return endOfPlan();
}

function sideOf(step: i32, corner: i32): Side {
  return recordAt<Side>(sides, CORNERS * step + corner);
}

/** Returns the work. */
export function addTriangleSteps(from: i32, to: i32): i32 {
  for (let number = from; number < to; number++) {
    const own = part.triangle(number);
    const first = setSide(sideOf(count, 0), own.x, own.y, false);
    const second = setSide(sideOf(count, 1), own.y, own.z, false);
    const third = setSide(sideOf(count, 2), own.z, own.x, true);
    // It is tight on all paths.
    if (max(first, max(second, third)) < 0 && first + second + third == 2 * ALWAYS + NEVER) continue;
    const move = own.multiplier / temperature;
    const step = recordAt<Step>(steps, count++);
    step.triangle = own;
    step.growth = 1;
    step.leastGrowth = move == 0 ? 1 : move > MOST_MOVE ? 1 / MOST_GROWTH : Math.exp(-move);
  }
  return CORNERS * (to - from);
}

export function triangleStepCount(): i32 {
  return count;
}

/** Takes the steps from one number to before another, counted from the last if `isBackward`. Returns the work. */
export function sweepTriangles(from: i32, to: i32, isBackward: bool): i32 {
  takeVisited();
  for (let turn = from; turn < to; turn++) takeStep(isBackward ? count - 1 - turn : turn);
  return workOfSteps(to - from);
}

function takeStep(number: i32): void {
  const step = recordAt<Step>(steps, number);
  const first = oddsAgainst(sideOf(number, 0));
  const second = oddsAgainst(sideOf(number, 1));
  const third = oddsAgainst(sideOf(number, 2));
  // One side is to fail on average. With the odds times s, that is s² · (their pairs) + 2s³ · (all three) = 1.
  const factor = 1 / sqrt(first * second + third * (first + second + 2 * first * second));
  const grown = heldGrowth(step.growth * factor, step.leastGrowth);
  const inverse = step.growth / grown;
  // The last step to 0 is always taken, so that the triangle can go.
  if (!isWorthTaking(inverse) && !(inverse > 1 && grown == step.leastGrowth)) return;
  step.growth = grown;
  for (let corner = 0; corner < CORNERS; corner++) {
    const side = sideOf(number, corner);
    if (side.row >= 0) scaleSlots(side.row, side.from, side.to, inverse);
  }
}

/** Gives the triangles their new multipliers, and drops those that have none. */
export function finishTriangleSteps(): void {
  for (let number = 0; number < count; number++) {
    const step = recordAt<Step>(steps, number);
    if (step.growth != 1)
      step.triangle.multiplier = inGrains(step.triangle.multiplier + temperature * Math.log(step.growth));
  }
  let kept = 0;
  for (let number = 0; number < part.triangleCount; number++) {
    const own = part.triangle(number);
    if (own.multiplier > 0) setTriangle(part.triangle(kept++), own.x, own.y, own.z, own.multiplier);
  }
  part.triangleCount = kept;
}

/** Returns its row. */
function setSide(side: Side, x: i32, y: i32, isStrict: bool): i32 {
  const row = rowOfOrder(x, y);
  const test = testOfOrder(x, y, isStrict);
  const edge = start[row] + (test >> 1) + 1 - low[row];
  const isAbove = test & 1;
  if (edge <= start[row]) side.row = isAbove ? ALWAYS : NEVER;
  else if (edge >= start[row + 1]) side.row = isAbove ? NEVER : ALWAYS;
  else {
    side.row = row;
    side.from = isAbove ? edge : start[row];
    side.to = isAbove ? start[row + 1] : edge;
  }
  return side.row;
}

function oddsAgainst(side: Side): f64 {
  return oddsOf(1 - (side.row >= 0 ? chanceOf(side.row, side.from, side.to) : <f64>(side.row == ALWAYS)));
}
