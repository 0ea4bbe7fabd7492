// The ranks that lose little, and the chance that a pair's path takes each, if a path's chance grows as
// exp(profit / temperature). A row with one rank is beyond doubt and costs nothing. The others form short runs, within
// which the forward and backward sums are brought up to date only as far as they are asked for.
import { doubles, integers, NO_DOUBLES, NO_INTEGERS } from './work.js';

const SPARE_ROOM = 1.5;

export class Core {
  temperature = 1;
  /** The ranks of a row are low[row] and up, and lie in the slots from start[row]. */
  low = NO_INTEGERS;
  start = NO_INTEGERS;
  /** The slots that were looked at since this was last cleared. */
  visited = 0;
  private rows = 0;
  /** By row: the first of its run. By that: the last row whose `into` is right, and the first whose `after` is. */
  private run = NO_INTEGERS;
  private ahead = NO_INTEGERS;
  private behind = NO_INTEGERS;
  /** By slot: the factors for taking its rank and for passing on to the next, and the sums of the paths around it. */
  private take = NO_DOUBLES;
  private pass = NO_DOUBLES;
  private into = NO_DOUBLES;
  private after = NO_DOUBLES;

  reset(rows: number, temperature: number): void {
    this.temperature = temperature;
    this.rows = rows;
    this.low = integers(this.low, rows);
    this.start = integers(this.start, rows + 1);
    this.run = integers(this.run, rows);
    this.ahead = integers(this.ahead, rows);
    this.behind = integers(this.behind, rows);
  }

  /** Adds the next pair's rows. Row i has the ranks low[i] to high[i], and their profits lie from origin[i] + low[i]. */
  addPair(
    firstRow: number,
    rows: number,
    low: Int32Array,
    high: Int32Array,
    origin: Int32Array,
    profit: Float64Array,
  ): void {
    const { start, run } = this;
    for (let i = 0, row = firstRow; i < rows; i++, row++) {
      this.low[row] = low[i];
      start[row + 1] = start[row] + high[i] - low[i] + 1;
      run[row] = i > 0 && high[i - 1] + (high[i - 1] & 1) > low[i] ? run[row - 1] : row;
    }
    this.makeRoom(start[firstRow], firstRow + rows);
    const { take, pass, into, after } = this;
    const coldness = 1 / this.temperature;
    // Factors are relative to the best way on, which `into` holds for now, so that none overflows at any temperature.
    for (let i = rows - 1, row = firstRow + i; i >= 0; i--, row--) {
      const isLast = i === rows - 1 || run[row + 1] !== run[row];
      if (isLast) {
        this.ahead[run[row]] = run[row] - 1;
        this.behind[run[row]] = row;
      }
      let best = -Infinity;
      for (let rank = high[i], slot = start[row + 1] - 1; rank >= low[i]; rank--, slot--) {
        let value = profit[origin[i] + rank];
        if (!isLast) {
          const next = rank + (rank & 1);
          value += next > high[i + 1] ? -Infinity : into[start[row + 1] + Math.max(0, next - low[i + 1])];
        }
        if (value > best) {
          take[slot] = 1;
          pass[slot] = best === -Infinity ? 0 : Math.exp((best - value) * coldness);
          best = value;
        } else {
          take[slot] = value === -Infinity ? 0 : Math.exp((value - best) * coldness);
          pass[slot] = 1;
        }
        into[slot] = best;
        after[slot] = 1;
      }
    }
  }

  /** The slot of a rank, or -1. */
  slotOf(row: number, rank: number): number {
    const slot = this.start[row] + rank - this.low[row];
    return slot >= this.start[row] && slot < this.start[row + 1] ? slot : -1;
  }

  /** The chance that the row's slot is at least `from` and less than `to`. */
  chance(row: number, from: number, to: number): number {
    this.focus(row);
    const { take, into, after } = this;
    const first = this.start[row],
      end = this.start[row + 1];
    let inside = 0,
      all = 0;
    for (let slot = first; slot < end; slot++) {
      const mass = into[slot] * take[slot] * after[slot];
      all += mass;
      if (slot >= from && slot < to) inside += mass;
    }
    this.visited += end - first;
    return inside / all;
  }

  /** Writes for each slot of the row the chance of it or a lower one. */
  accumulate(row: number, out: Float64Array): void {
    const first = this.start[row],
      end = this.start[row + 1];
    out[first] = 1;
    if (end - first === 1) return;
    this.focus(row);
    const { take, into, after } = this;
    let all = 0;
    for (let slot = first; slot < end; slot++) out[slot] = all += into[slot] * take[slot] * after[slot];
    for (let slot = first; slot < end; slot++) out[slot] /= all;
  }

  /** Multiplies the weight of the paths through these slots of the row. */
  scale(row: number, from: number, to: number, factor: number): void {
    const { take, ahead, behind } = this;
    for (let slot = from; slot < to; slot++) take[slot] *= factor;
    const run = this.run[row];
    if (ahead[run] > row) ahead[run] = row;
    if (behind[run] < row) behind[run] = row;
  }

  /** Pages that are never written cost nothing, but copying does, so the room is what all rows may take at this rate. */
  private makeRoom(kept: number, rowsSoFar: number): void {
    if (this.start[rowsSoFar] <= this.take.length) return;
    const slots = Math.ceil((SPARE_ROOM * this.start[rowsSoFar] * this.rows) / rowsSoFar);
    this.take = doubles(this.take, slots, kept);
    this.pass = doubles(this.pass, slots, kept);
    this.into = doubles(this.into, slots, kept);
    this.after = doubles(this.after, slots, kept);
  }

  private focus(row: number): void {
    const { ahead, behind } = this;
    const run = this.run[row];
    while (ahead[run] < row) this.forward(++ahead[run], run);
    while (behind[run] > row) this.backward(--behind[run]);
  }

  private forward(row: number, run: number): void {
    const { start, low, take, pass, into } = this;
    const first = start[row],
      end = start[row + 1];
    let flow = 1,
      scale = 1,
      above = first,
      shift = 0;
    if (row > run) {
      let all = 0;
      above = start[row - 1];
      for (let slot = above; slot < first; slot++) all += into[slot] * take[slot];
      scale = 1 / all;
      flow = 0;
      shift = above - low[row - 1];
    }
    for (let slot = first, rank = low[row]; slot < end; slot++, rank++) {
      for (const stop = row > run ? Math.min(first, shift + (rank & ~1) + 1) : 0; above < stop; above++)
        flow += scale * into[above] * take[above];
      into[slot] = flow;
      flow *= pass[slot];
    }
    this.visited += end - first;
  }

  private backward(row: number): void {
    const { start, low, take, pass, after } = this;
    const first = start[row],
      end = start[row + 1];
    const shift = end - low[row + 1];
    let below = start[row + 2] - 1,
      flow = 0,
      all = 0;
    for (let slot = end - 1, rank = low[row] + slot - first; slot >= first; slot--, rank--) {
      for (const stop = Math.max(end, shift + rank + (rank & 1)); below >= stop; below--)
        flow = flow * pass[below] + take[below] * after[below];
      all += after[slot] = flow;
    }
    const scale = 1 / all;
    for (let slot = first; slot < end; slot++) after[slot] *= scale;
    this.visited += end - first;
  }
}
