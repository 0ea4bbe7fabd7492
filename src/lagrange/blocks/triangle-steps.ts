// Coordinate descent on the multipliers of the triangles. Each step sets one multiplier so that, on average over the
// pairs' paths, its triangle just holds.
import type { Core } from './core.js';
import { rowOfOrder, testOfOrder } from './order.js';
import { CORNERS, inGrains, type Part, type Triangles } from './part.js';
import { isWorthTaking, MOST_GROWTH, MOST_MOVE, oddsOf, type Steps } from './steps.js';
import { doubles, integers, NO_DOUBLES, NO_INTEGERS, type Meter, type Work } from './work.js';

/** In place of a row: the side holds on every path of the core, or on none. */
const ALWAYS = -1;
const NEVER = -2;
/** A side is its row and the range of the slots in which it holds. */
const SIDE = 3;

export class TriangleSteps implements Steps {
  count = 0;
  private triangle = NO_INTEGERS;
  private sides = NO_INTEGERS;
  /** Each one's growth, and the least that it may be. */
  private growth = NO_DOUBLES;
  private leastGrowth = NO_DOUBLES;

  constructor(private readonly core: Core) {}

  begin(part: Part, meter: Meter): Work {
    const { corners, multiplier } = part.triangles;
    this.triangle = integers(this.triangle, multiplier.length);
    this.sides = integers(this.sides, SIDE * corners.length);
    this.growth = doubles(this.growth, multiplier.length);
    this.leastGrowth = doubles(this.leastGrowth, multiplier.length);
    this.count = 0;
    return meter.inRanges(multiplier.length, (from, to) => this.add(part, from, to));
  }

  /** Returns the work. */
  private add({ frame, triangles: { corners, multiplier } }: Part, from: number, to: number): number {
    const { sides } = this;
    let { count } = this;
    for (let triangle = from; triangle < to; triangle++) {
      const x = corners[CORNERS * triangle],
        y = corners[CORNERS * triangle + 1],
        z = corners[CORNERS * triangle + 2];
      const at = SIDE * CORNERS * count;
      this.setSide(at, rowOfOrder(frame, x, y), testOfOrder(x, y, false));
      this.setSide(at + SIDE, rowOfOrder(frame, y, z), testOfOrder(y, z, false));
      this.setSide(at + 2 * SIDE, rowOfOrder(frame, z, x), testOfOrder(z, x, true));
      const [first, second, third] = [sides[at], sides[at + SIDE], sides[at + 2 * SIDE]];
      // It is tight on all paths.
      if (Math.max(first, second, third) < 0 && first + second + third === 2 * ALWAYS + NEVER) continue;
      const steps = multiplier[triangle] / this.core.temperature;
      this.triangle[count] = triangle;
      this.growth[count] = 1;
      this.leastGrowth[count++] = steps === 0 ? 1 : steps > MOST_MOVE ? 1 / MOST_GROWTH : Math.exp(-steps);
    }
    this.count = count;
    return CORNERS * (to - from);
  }

  sweep(from: number, to: number): void {
    const { growth, leastGrowth } = this;
    for (let moving = from, direction = to > from ? 1 : -1; moving !== to; moving += direction) {
      const at = SIDE * CORNERS * moving;
      const first = this.oddsAgainst(at),
        second = this.oddsAgainst(at + SIDE),
        third = this.oddsAgainst(at + 2 * SIDE);
      // One side is to fail on average. With the odds times s, that is s² · (their pairs) + 2s³ · (all three) = 1.
      const factor = 1 / Math.sqrt(first * second + third * (first + second + 2 * first * second));
      const grown = Math.max(leastGrowth[moving], Math.min(MOST_GROWTH, growth[moving] * factor));
      const inverse = growth[moving] / grown;
      // The last step to 0 is always taken, so that the triangle can go.
      if (!isWorthTaking(inverse) && !(inverse > 1 && grown === leastGrowth[moving])) continue;
      growth[moving] = grown;
      this.charge(at, inverse);
      this.charge(at + SIDE, inverse);
      this.charge(at + 2 * SIDE, inverse);
    }
  }

  /** The triangles with their new multipliers, but for those that have none. */
  finish({ corners, multiplier }: Triangles): Triangles {
    for (let moving = 0; moving < this.count; moving++) {
      if (this.growth[moving] === 1) continue;
      const triangle = this.triangle[moving];
      multiplier[triangle] = inGrains(multiplier[triangle] + this.core.temperature * Math.log(this.growth[moving]));
    }
    let kept = 0;
    for (let triangle = 0; triangle < multiplier.length; triangle++) {
      if (!(multiplier[triangle] > 0)) continue;
      for (let corner = 0; corner < CORNERS; corner++)
        corners[CORNERS * kept + corner] = corners[CORNERS * triangle + corner];
      multiplier[kept++] = multiplier[triangle];
    }
    return { corners: corners.subarray(0, CORNERS * kept), multiplier: multiplier.subarray(0, kept) };
  }

  private setSide(at: number, row: number, test: number): void {
    const { sides } = this;
    const { start, low } = this.core;
    const edge = start[row] + (test >> 1) + 1 - low[row],
      isAbove = test & 1;
    if (edge <= start[row]) sides[at] = isAbove ? ALWAYS : NEVER;
    else if (edge >= start[row + 1]) sides[at] = isAbove ? NEVER : ALWAYS;
    else {
      sides[at] = row;
      sides[at + 1] = isAbove ? edge : start[row];
      sides[at + 2] = isAbove ? start[row + 1] : edge;
    }
  }

  private oddsAgainst(at: number): number {
    const { sides } = this;
    const row = sides[at];
    const chance = row >= 0 ? this.core.chance(row, sides[at + 1], sides[at + 2]) : row === ALWAYS ? 1 : 0;
    return oddsOf(1 - chance);
  }

  private charge(at: number, factor: number): void {
    const { sides } = this;
    if (sides[at] >= 0) this.core.scale(sides[at], sides[at + 1], sides[at + 2], factor);
  }
}
