// The count of work, which budgets and pauses go by.

/** Work that pauses now and then, and can be abandoned at any pause. */
export type Work<Result = void> = Generator<void, Result>;

/** Some milliseconds. */
const BETWEEN_PAUSES = 1 << 19;
const ITEMS_AT_ONCE = 1 << 12;

/** A unit is about what it takes to look at one rank of a row. */
export class Meter {
  spent = 0;
  private nextPause = BETWEEN_PAUSES;

  /** Counts work, and says whether it is time to pause. */
  add(units: number): boolean {
    this.spent += units;
    if (this.spent < this.nextPause) return false;
    this.nextPause = this.spent + BETWEEN_PAUSES;
    return true;
  }

  /** Has `work` do the items below `count`, a range at a time, with pauses. It returns the units that it took. */
  *inRanges(count: number, work: (from: number, to: number) => number): Work {
    for (let from = 0; from < count; from += ITEMS_AT_ONCE)
      if (this.add(work(from, Math.min(count, from + ITEMS_AT_ONCE)))) yield;
  }
}
