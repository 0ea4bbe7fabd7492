// Finds the triangles that the fractional solution violates: for each residue and two later sequences, the worst one.
import type { Marginals } from './marginals.js';
import { rowOfOrder } from './order.js';
import { CORNERS, emptyTriangles, type Frame, type Part, type Triangles } from './part.js';
import { integers, NO_INTEGERS, NONE, type Meter, type Work } from './work.js';

const WORK_OF_TRIPLE = 4;
/** In one round a pair meets about so many third sequences, so that time and memory grow with the pairs, not the triples. */
const MOST_THIRDS = 20;
/** The largest families get fewer, down to these, so that their rows times the thirds stay below this. */
const FEWEST_THIRDS = 2;
const MOST_TRIPLE_ROWS = 2e7;

/** The six triangles on residues u, v and w of three sequences: which of them are x, y and z. */
const ORDERS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [2, 1, 0],
  [0, 2, 1],
  [1, 0, 2],
];
/** By how much each is violated. */
const excess = new Float64Array(ORDERS.length);

export class Separation {
  /** The triangles that the part has, and then the new ones. */
  private corners = NO_INTEGERS;
  private count = 0;
  /** They are listed by the row of their first residue against their second's sequence, to keep out copies. */
  private firstOfRow = NO_INTEGERS;
  private nextOfRow = NO_INTEGERS;

  constructor(
    private readonly marginals: Marginals,
    private readonly meter: Meter,
  ) {}

  /** The part's triangles and the new ones, in the order of their places in the alignment `column`. `turn` picks the triples. */
  *separate({ frame, triangles }: Part, column: Int32Array, tolerance: number, turn: number): Work<Triangles> {
    const { corners } = triangles;
    this.count = 0;
    this.firstOfRow = integers(this.firstOfRow, frame.rows).fill(NONE, 0, frame.rows);
    yield* this.meter.inRanges(triangles.multiplier.length, (from, to) => {
      for (let at = CORNERS * from; at < CORNERS * to; at += CORNERS)
        this.add(frame, corners[at], corners[at + 1], corners[at + 2]);
      return to - from;
    });
    const thirds = Math.max(FEWEST_THIRDS, Math.min(MOST_THIRDS, MOST_TRIPLE_ROWS / frame.rows));
    const stride = Math.ceil(frame.count / thirds);
    for (let a = 0; a < frame.count; a++) {
      for (let b = a + 1; b < frame.count; b++) {
        for (let c = b + 1 + ((turn + (stride - 1) * (a + 2 * b)) % stride); c < frame.count; c += stride)
          if (this.meter.add(this.searchTriple(frame, a, b, c, tolerance))) yield;
      }
    }
    return yield* this.sorted(triangles.multiplier, column);
  }

  /** Returns the work. */
  private searchTriple(frame: Frame, a: number, b: number, c: number, tolerance: number): number {
    const { marginals } = this;
    const { least, most } = marginals;
    const { first } = frame;
    const ab = frame.base(a, b),
      ac = frame.base(a, c),
      bc = frame.base(b, c);
    let work = frame.lengths[a];
    for (let u = first[a]; u < first[a + 1]; u++) {
      const rankB = least[ab + u],
        rankC = least[ac + u];
      if (rankB & 1 && rankB === most[ab + u] && rankC === most[ac + u]) {
        if (least[bc + (rankB >> 1)] === rankC && most[bc + (rankB >> 1)] === rankC) continue;
      }
      // Beyond the ranks that u takes, a triangle is violated no more than one at their edge.
      const lastV = Math.min(first[b + 1] - 1, most[ab + u] >> 1);
      const firstW = Math.max(first[c], (rankC - 1) >> 1);
      const lastW = Math.min(first[c + 1] - 1, most[ac + u] >> 1);
      let worst = tolerance,
        worstOrder = NONE,
        worstV = 0,
        worstW = 0;
      for (let v = Math.max(first[b], (rankB - 1) >> 1); v <= lastV; v++) {
        const beforeV = marginals.upTo(ab + u, 2 * v),
          upToV = marginals.upTo(ab + u, 2 * v + 1);
        for (let w = firstW; w <= lastW; w++, work += WORK_OF_TRIPLE) {
          const vBeforeW = marginals.upTo(bc + v, 2 * w),
            vUpToW = marginals.upTo(bc + v, 2 * w + 1);
          const beforeW = marginals.upTo(ac + u, 2 * w),
            upToW = marginals.upTo(ac + u, 2 * w + 1);
          excess[0] = upToV + vUpToW - upToW - 1;
          excess[1] = beforeV + vUpToW - beforeW - 1;
          excess[2] = upToV + vBeforeW - beforeW - 1;
          excess[3] = beforeW - beforeV - vBeforeW;
          excess[4] = upToW - upToV - vBeforeW;
          excess[5] = upToW - beforeV - vUpToW;
          for (let order = 0; order < ORDERS.length; order++) {
            if (!(excess[order] > worst)) continue;
            worst = excess[order];
            worstOrder = order;
            worstV = v;
            worstW = w;
          }
        }
      }
      if (worstOrder === NONE) continue;
      const [residues, order] = [[u, worstV, worstW], ORDERS[worstOrder]];
      this.add(frame, residues[order[0]], residues[order[1]], residues[order[2]]);
    }
    return work;
  }

  private add(frame: Frame, x: number, y: number, z: number): void {
    const row = rowOfOrder(frame, x, y);
    const corners = (this.corners = integers(this.corners, CORNERS * (this.count + 1), CORNERS * this.count));
    const nextOfRow = (this.nextOfRow = integers(this.nextOfRow, this.count + 1, this.count));
    for (let other = this.firstOfRow[row]; other !== NONE; other = nextOfRow[other]) {
      const at = CORNERS * other;
      if (corners[at + 2] === z && corners[at] === x && corners[at + 1] === y) return;
    }
    const at = CORNERS * this.count;
    corners[at] = x;
    corners[at + 1] = y;
    corners[at + 2] = z;
    nextOfRow[this.count] = this.firstOfRow[row];
    this.firstOfRow[row] = this.count++;
  }

  /** A sweep in this order moves along all pairs at once, so few sums have to be renewed between two triangles. */
  private *sorted(multiplier: Float64Array, column: Int32Array): Work<Triangles> {
    const { corners, count } = this;
    const placeOf = (at: number): number => column[Math.min(corners[at], corners[at + 1], corners[at + 2])];
    const next = new Int32Array(column.reduce((most, own) => Math.max(most, own), 0) + 2);
    for (let triangle = 0; triangle < count; triangle++) next[placeOf(CORNERS * triangle) + 1]++;
    for (let place = 1; place < next.length; place++) next[place] += next[place - 1];
    const triangles = emptyTriangles(count);
    yield* this.meter.inRanges(count, (from, to) => {
      for (let triangle = from, at = CORNERS * from; triangle < to; triangle++, at += CORNERS) {
        const moved = next[placeOf(at)]++;
        for (let corner = 0; corner < CORNERS; corner++)
          triangles.corners[CORNERS * moved + corner] = corners[at + corner];
        if (triangle < multiplier.length) triangles.multiplier[moved] = multiplier[triangle];
      }
      return CORNERS * (to - from);
    });
    return triangles;
  }
}
