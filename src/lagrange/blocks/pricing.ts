// The Lagrangian bound of a part. With the triangles and the matches dualized, each pair takes its most profitable path:
// a rank for each row, never falling. A backward and a forward pass give what each line loses against that path.
//
// A pair is solved within the hull of its lines and thresholds. Any path can be pressed into that hull with the same
// profit, so the bound holds for the whole grid.
import type { Core } from './core.js';
import { rowOfOrder, testOfOrder } from './order.js';
import { CORNERS, type Part } from './part.js';
import type { Alive } from './split.js';
import { doubles, integers, NO_DOUBLES, NO_INTEGERS, NONE, type Meter, type Work } from './work.js';

const WORK_OF_ROW = 4;
/** The core has the ranks that lose at most so many temperatures, and one more for each sequence, whose triangles add up. */
const REACH = 14;

export class Pricing {
  /** By line: its best share of a match, or 0, and how much less than the bound any alignment with it scores. */
  bestShare = NO_DOUBLES;
  loss = NO_DOUBLES;
  /** The sides of the triangles and then the decisions: each one's test, and a list of them for each row. */
  private test = NO_INTEGERS;
  private nextOfRow = NO_INTEGERS;
  private firstOfRow = NO_INTEGERS;
  /** The pair at hand, by row: its hull, where rank 0 would lie in the arrays below, the known alignment's rank, and its core. */
  private low = NO_INTEGERS;
  private high = NO_INTEGERS;
  private origin = NO_INTEGERS;
  private known = NO_INTEGERS;
  private coreLow = NO_INTEGERS;
  private coreHigh = NO_INTEGERS;
  /** By rank: its profit, the best path from it on (and then its loss), and the best up to it or a lower rank. */
  private profit = NO_DOUBLES;
  private onward = NO_DOUBLES;
  private upTo = NO_DOUBLES;

  constructor(private readonly meter: Meter) {}

  /** Returns the bound, and lays out the ranks that lose little in `core`. The hulls hold the alignment `column` too. */
  *price(part: Part, column: Int32Array, core: Core): Work<number> {
    const { frame } = part;
    const { multiplier } = part.triangles;
    this.prepare(part);
    if (this.meter.add(part.matches.line.length)) yield;
    yield* this.meter.inRanges(multiplier.length, (from, to) => this.listTriangles(part, from, to));
    // At most two sides of a triangle hold.
    let bound = 0;
    for (let triangle = 0; triangle < multiplier.length; triangle++) bound += 2 * multiplier[triangle];
    for (let a = 0; a < frame.count; a++) {
      for (let b = a + 1; b < frame.count; b++) {
        const [firstRow, rows] = [frame.base(a, b) + frame.first[a], frame.lengths[a]];
        if (rows === 0) continue;
        this.rankAlignment(column, frame.first[a], rows, frame.first[b], frame.first[b + 1]);
        const ranks = this.findHull(part, firstRow, rows);
        const best = this.backward(part, firstRow, rows);
        if (best === -Infinity) return best;
        bound += best;
        this.forward(part, firstRow, rows, best, (REACH + frame.count) * core.temperature);
        core.addPair(firstRow, rows, this.coreLow, this.coreHigh, this.origin, this.profit);
        if (this.meter.add(ranks + WORK_OF_ROW * rows)) yield;
      }
    }
    return bound;
  }

  /** Fixing by reduced cost: what lost no more than `slack` at the last pricing. The shares must be those of then. */
  alive({ lines, matches: { line: end, share } }: Part, slack: number): Alive {
    const { loss, bestShare } = this;
    const alive = { lines: new Uint8Array(lines.from.length), matches: new Uint8Array(end.length / 2) };
    for (let line = 0; line < alive.lines.length; line++) if (loss[line] <= slack) alive.lines[line] = 1;
    for (let at = 0; at < end.length; at += 2) {
      const [left, right] = [end[at], end[at + 1]];
      const forgone = bestShare[left] + bestShare[right] - share[at] - share[at + 1];
      if (Math.max(loss[left], loss[right]) + forgone <= slack) alive.matches[at >> 1] = 1;
    }
    return alive;
  }

  private prepare({ frame, lines, matches, triangles: { corners }, decisions }: Part): void {
    const longest = frame.lengths.reduce((most, length) => Math.max(most, length), 0);
    this.low = integers(this.low, longest);
    this.high = integers(this.high, longest);
    this.origin = integers(this.origin, longest);
    this.known = integers(this.known, longest);
    this.coreLow = integers(this.coreLow, longest);
    this.coreHigh = integers(this.coreHigh, longest);
    this.loss = doubles(this.loss, lines.from.length);
    const bestShare = (this.bestShare = doubles(this.bestShare, lines.from.length).fill(0, 0, lines.from.length));
    const { line: end, share } = matches;
    for (let at = 0; at < end.length; at++) if (share[at] > bestShare[end[at]]) bestShare[end[at]] = share[at];

    this.test = integers(this.test, corners.length + decisions.length);
    this.nextOfRow = integers(this.nextOfRow, corners.length + decisions.length);
    this.firstOfRow = integers(this.firstOfRow, frame.rows).fill(NONE, 0, frame.rows);
    decisions.forEach(({ x, y, isStrict }, at) =>
      this.list(corners.length + at, rowOfOrder(frame, x, y), testOfOrder(x, y, isStrict)),
    );
  }

  /** Returns the work. */
  private listTriangles({ frame, triangles: { corners } }: Part, from: number, to: number): number {
    for (let at = CORNERS * from; at < CORNERS * to; at += CORNERS) {
      const x = corners[at],
        y = corners[at + 1],
        z = corners[at + 2];
      this.list(at, rowOfOrder(frame, x, y), testOfOrder(x, y, false));
      this.list(at + 1, rowOfOrder(frame, y, z), testOfOrder(y, z, false));
      this.list(at + 2, rowOfOrder(frame, z, x), testOfOrder(z, x, true));
    }
    return 2 * CORNERS * (to - from);
  }

  private list(side: number, row: number, test: number): void {
    this.test[side] = test;
    this.nextOfRow[side] = this.firstOfRow[row];
    this.firstOfRow[row] = side;
  }

  private rankAlignment(column: Int32Array, firstA: number, rows: number, firstB: number, endB: number): void {
    for (let i = 0, y = firstB; i < rows; i++) {
      while (y < endB && column[y] < column[firstA + i]) y++;
      this.known[i] = 2 * y + (y < endB && column[y] === column[firstA + i] ? 1 : 0);
    }
  }

  /** Both edges are ranks in gaps, and never fall. Returns the number of ranks. */
  private findHull({ lines: { start, to } }: Part, firstRow: number, rows: number): number {
    const { low, high, origin, known, firstOfRow, nextOfRow, test } = this;
    for (let i = 0, row = firstRow, most = 0; i < rows; i++, row++) {
      let least = known[i];
      most = Math.max(most, least);
      if (start[row] < start[row + 1]) {
        least = Math.min(least, 2 * to[start[row]]);
        most = Math.max(most, 2 * to[start[row + 1] - 1] + 1);
      }
      for (let side = firstOfRow[row]; side !== NONE; side = nextOfRow[side]) {
        least = Math.min(least, test[side] >> 1);
        most = Math.max(most, (test[side] >> 1) + 1);
      }
      low[i] = least & ~1;
      high[i] = most += most & 1;
    }
    let ranks = 0;
    for (let i = rows - 1; i >= 0; i--) {
      if (i + 1 < rows && low[i + 1] < low[i]) low[i] = low[i + 1];
      origin[i] = ranks - low[i];
      ranks += high[i] - low[i] + 1;
    }
    this.profit = doubles(this.profit, ranks).fill(0, 0, ranks);
    this.onward = doubles(this.onward, ranks);
    this.upTo = doubles(this.upTo, ranks);
    return ranks;
  }

  private fillProfits({ lines, triangles: { corners, multiplier } }: Part, row: number, i: number): void {
    const { profit, firstOfRow, nextOfRow, test, bestShare } = this;
    const origin = this.origin[i];
    if (firstOfRow[row] !== NONE) {
      let least = this.low[i],
        most = this.high[i],
        level = 0;
      // First the steps from one rank to the next, then their sums.
      for (let side = firstOfRow[row]; side !== NONE; side = nextOfRow[side]) {
        const threshold = test[side] >> 1,
          isAbove = test[side] & 1;
        if (side < corners.length) {
          const price = multiplier[(side / CORNERS) | 0];
          profit[origin + threshold + 1] += isAbove ? -price : price;
          if (!isAbove) level -= price;
        } else if (isAbove) least = Math.max(least, threshold + 1);
        else most = Math.min(most, threshold);
      }
      for (let rank = this.low[i], last = this.high[i]; rank <= last; rank++) {
        level += profit[origin + rank];
        profit[origin + rank] = rank < least || rank > most ? -Infinity : level;
      }
    }
    const { start, to, weight, isRequired } = lines;
    for (let line = start[row]; line < start[row + 1]; line++) {
      const at = origin + 2 * to[line] + 1;
      profit[at] += weight[line] + bestShare[line];
      if (isRequired[line])
        profit.fill(-Infinity, origin + this.low[i], at).fill(-Infinity, at + 1, origin + this.high[i] + 1);
    }
  }

  /** Returns the profit of the best path. */
  private backward(part: Part, firstRow: number, rows: number): number {
    const { low, high, origin, profit, onward } = this;

    for (let i = rows - 1; i >= 0; i--) {
      this.fillProfits(part, firstRow + i, i);
      const here = origin[i],
        least = low[i];
      if (i === rows - 1) {
        for (let rank = high[i]; rank >= least; rank--) onward[here + rank] = profit[here + rank];
        continue;
      }
      const below = origin[i + 1],
        leastBelow = low[i + 1];
      let best = -Infinity;
      for (let rank = high[i], next = high[i + 1]; rank >= least; rank--) {
        for (const stop = Math.max(leastBelow, rank + (rank & 1)); next >= stop; next--)
          if (onward[below + next] > best) best = onward[below + next];
        onward[here + rank] = profit[here + rank] + best;
      }
    }
    let best = -Infinity;
    for (let rank = low[0]; rank <= high[0]; rank++) best = Math.max(best, onward[origin[0] + rank]);
    return best;
  }

  private forward({ lines: { start, to } }: Part, firstRow: number, rows: number, best: number, reach: number): void {
    const { low, high, origin, profit, onward, upTo, loss, coreLow, coreHigh } = this;
    for (let i = 0, row = firstRow; i < rows; i++, row++) {
      const here = origin[i],
        above = i > 0 ? origin[i - 1] : 0,
        mostAbove = i > 0 ? high[i - 1] : 0;
      let reached = -Infinity,
        first = NONE,
        last = NONE;
      for (let rank = low[i], most = high[i]; rank <= most; rank++) {
        const before = i > 0 ? upTo[above + Math.min(mostAbove, rank & ~1)] : 0;
        if (before + profit[here + rank] > reached) reached = before + profit[here + rank];
        upTo[here + rank] = reached;
        if ((onward[here + rank] = best - before - onward[here + rank]) > reach) continue;
        if (first === NONE) first = rank;
        last = rank;
      }
      coreLow[i] = first;
      coreHigh[i] = last;
      for (let line = start[row]; line < start[row + 1]; line++) loss[line] = onward[here + 2 * to[line] + 1];
    }
  }
}
