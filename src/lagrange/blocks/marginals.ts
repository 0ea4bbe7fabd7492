// The fractional solution of the smoothed relaxation, as it stood at one moment.
import type { Core } from './core.js';
import type { Part } from './part.js';
import { doubles, integers, NO_DOUBLES, NO_INTEGERS, type Meter, type Work } from './work.js';

export class Marginals {
  /** By row: the ranks between which nearly all of its chance lies. */
  least = NO_INTEGERS;
  most = NO_INTEGERS;
  private cumulative = NO_DOUBLES;

  constructor(
    private readonly core: Core,
    private readonly meter: Meter,
  ) {}

  update({ frame: { rows } }: Part, tolerance: number): Work {
    this.least = integers(this.least, rows);
    this.most = integers(this.most, rows);
    this.cumulative = doubles(this.cumulative, this.core.start[rows]);
    return this.meter.inRanges(rows, (from, to) => this.updateRows(from, to, tolerance / 2));
  }

  /** The chance that the row's rank is at most `rank`. */
  upTo(row: number, rank: number): number {
    const { start, low } = this.core;
    if (rank < low[row]) return 0;
    const slot = start[row] + rank - low[row];
    return slot < start[row + 1] ? this.cumulative[slot] : 1;
  }

  /** The chance that the row's residue is joined to y. */
  joined(row: number, y: number): number {
    return this.upTo(row, 2 * y + 1) - this.upTo(row, 2 * y);
  }

  private updateRows(from: number, to: number, tail: number): number {
    const { core, cumulative, least, most } = this;
    const { start, low } = core;
    for (let row = from; row < to; row++) {
      core.accumulate(row, cumulative);
      let slot = start[row];
      while (cumulative[slot] < tail) slot++;
      least[row] = low[row] + slot - start[row];
      while (cumulative[slot] < 1 - tail) slot++;
      most[row] = low[row] + slot - start[row];
    }
    return 2 * (start[to] - start[from]);
  }
}
