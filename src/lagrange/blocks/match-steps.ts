// Coordinate descent on the shares of the matches. Each step moves weight between the two lines of one match, so that
// they choose it equally often.
import type { Core } from './core.js';
import { inGrains, type Matches, type Part } from './part.js';
import { isWorthTaking, LEAST_CHANCE, MOST_GROWTH, oddsOf, type Steps } from './steps.js';
import { doubles, integers, NO_DOUBLES, NO_INTEGERS } from './work.js';

export class MatchSteps implements Steps {
  count = 0;
  /** Each one's left directed match, and the growth of its share. */
  private match = NO_INTEGERS;
  private growth = NO_DOUBLES;
  /** By directed match: its line's row and slot, and its weight among the line's choices. */
  private row = NO_INTEGERS;
  private slot = NO_INTEGERS;
  private choice = NO_DOUBLES;
  /** By line: the weight of all its choices, that of no match included. */
  private choices = NO_DOUBLES;
  private end = NO_INTEGERS;

  constructor(private readonly core: Core) {}

  begin({ frame, lines: { from, to }, matches: { line: end, share } }: Part, bestShare: Float64Array): void {
    const { core } = this;
    this.end = end;
    this.match = integers(this.match, end.length / 2);
    this.growth = doubles(this.growth, end.length / 2);
    const row = (this.row = integers(this.row, end.length));
    const slot = (this.slot = integers(this.slot, end.length));
    const choice = (this.choice = doubles(this.choice, end.length));
    const choices = (this.choices = doubles(this.choices, from.length));
    const coldness = 1 / core.temperature;
    for (let line = 0; line < from.length; line++) choices[line] = weightOfLoss(bestShare[line] * coldness);
    for (let at = 0; at < end.length; at++) {
      const line = end[at];
      row[at] = frame.row(from[line], to[line]);
      slot[at] = core.slotOf(row[at], 2 * to[line] + 1);
      choice[at] = 0;
      if (slot[at] < 0) continue;
      choices[line] += choice[at] = weightOfLoss((bestShare[line] - share[at]) * coldness);
    }
    this.count = 0;
    for (let at = 0; at < end.length; at += 2) {
      if (Math.max(choice[at], choice[at + 1]) < LEAST_CHANCE || (this.isSure(at) && this.isSure(at + 1))) continue;
      this.match[this.count] = at;
      this.growth[this.count++] = 1;
    }
  }

  sweep(from: number, to: number): void {
    const { growth } = this;
    for (let moving = from, direction = to > from ? 1 : -1; moving !== to; moving += direction) {
      const left = this.match[moving];
      let factor = Math.sqrt(this.odds(left + 1) / this.odds(left));
      const grown = Math.max(1 / MOST_GROWTH, Math.min(MOST_GROWTH, growth[moving] * factor));
      factor = grown / growth[moving];
      if (!isWorthTaking(factor)) continue;
      growth[moving] = grown;
      this.favour(left, factor);
      this.favour(left + 1, 1 / factor);
    }
  }

  finish({ share }: Matches): void {
    for (let moving = 0; moving < this.count; moving++) {
      const moved = inGrains(this.core.temperature * Math.log(this.growth[moving]));
      share[this.match[moving]] += moved;
      share[this.match[moving] + 1] -= moved;
    }
    // A share far below 0 lowers no profit, and only inflates the other one.
    const margin = inGrains(this.core.temperature);
    for (let at = 0; at < share.length; at++) {
      if (share[at] >= -margin) continue;
      share[at ^ 1] += share[at] + margin;
      share[at] = -margin;
    }
  }

  private isSure(at: number): boolean {
    const { start } = this.core;
    const row = this.row[at];
    return (
      this.slot[at] >= 0 &&
      start[row + 1] - start[row] === 1 &&
      this.choice[at] > (1 - LEAST_CHANCE) * this.choices[this.end[at]]
    );
  }

  private odds(at: number): number {
    const slot = this.slot[at];
    const chance =
      slot < 0 ? 0 : (this.core.chance(this.row[at], slot, slot + 1) * this.choice[at]) / this.choices[this.end[at]];
    return oddsOf(chance);
  }

  private favour(at: number, factor: number): void {
    const slot = this.slot[at];
    if (slot < 0) return;
    const before = this.choices[this.end[at]];
    const after = (this.choices[this.end[at]] = before + this.choice[at] * (factor - 1));
    this.choice[at] *= factor;
    this.core.scale(this.row[at], slot, slot + 1, after / before);
  }
}

/** In temperatures. */
const NEGLIGIBLE_LOSS = 20;

function weightOfLoss(loss: number): number {
  return loss === 0 ? 1 : loss > NEGLIGIBLE_LOSS ? 0 : Math.exp(-loss);
}
