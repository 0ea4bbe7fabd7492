// Finds the triangles that the fractional solution violates: for each residue and two later sequences, the worst one.
import { carve, carveRecords, endOfPlan, Integers, NONE, recordAt, startAt } from '../../wasm/kernel/flat';
import { Triangle } from './generated';
import { least, most, upTo } from './marginals';
import { rowOfOrder } from './order';
import { CORNERS, part, setTriangle } from './part';

const WORK_OF_TRIPLE = 4;

/** The triangles that the part has, and then the new ones. They come last in the plan, and grow. */
let found: usize;
let count: i32;
/** They are listed by the row of their first residue against their second's sequence, to keep out copies. */
let firstOfRow = changetype<Integers>(0);
/** By column: where its next triangle goes in the sorted list. */
let nextOfColumn = changetype<Integers>(0);

export function planSeparation(address: usize): f64 {
  startAt(address);
  firstOfRow = carve<i32>(part.rows);
  nextOfColumn = carve<i32>(part.residues + 1);
  found = carveRecords<Triangle>(part.triangleCount);
  return endOfPlan();
}

export function beginSeparation(): void {
  count = 0;
  firstOfRow.empty(part.rows);
}

/** Returns the work. */
export function keepTriangles(from: i32, to: i32): i32 {
  for (let number = from; number < to; number++) {
    const own = part.triangle(number);
    add(own.x, own.y, own.z, own.multiplier);
  }
  return to - from;
}

/** For the triples of sequence `a`, one other, and so many thirds. */
export function planTriples(a: i32, thirds: i32): f64 {
  startAt(found);
  carveRecords<Triangle>(count + thirds * part.lengthOf(a));
  return endOfPlan();
}

/** The third sequences are `c` and every `stride`-th after it. Returns the work. */
export function searchTriples(a: i32, b: i32, c: i32, stride: i32, tolerance: f64): i32 {
  let work = 0;
  for (; c < part.sequences; c += stride) work += searchTriple(a, b, c, tolerance);
  return work;
}

// The worst violation so far.
let worst: f64;
let worstX: i32;
let worstY: i32;
let worstZ: i32;

function offer(excess: f64, x: i32, y: i32, z: i32): void {
  if (!(excess > worst)) return;
  worst = excess;
  worstX = x;
  worstY = y;
  worstZ = z;
}

function searchTriple(a: i32, b: i32, c: i32, tolerance: f64): i32 {
  const first = part.first;
  const ab = part.base(a, b);
  const ac = part.base(a, c);
  const bc = part.base(b, c);
  let work = part.lengthOf(a);
  for (let u = first[a], end = first[a + 1]; u < end; u++) {
    const rankB = least[ab + u];
    const rankC = least[ac + u];
    if (rankB & 1 && rankB == most[ab + u] && rankC == most[ac + u]) {
      if (least[bc + (rankB >> 1)] == rankC && most[bc + (rankB >> 1)] == rankC) continue;
    }
    // Beyond the ranks that u takes, a triangle is violated no more than one at their edge.
    const lastV = min(first[b + 1] - 1, most[ab + u] >> 1);
    const firstW = max(first[c], (rankC - 1) >> 1);
    const lastW = min(first[c + 1] - 1, most[ac + u] >> 1);
    worst = tolerance;
    for (let v = max(first[b], (rankB - 1) >> 1); v <= lastV; v++) {
      const beforeV = upTo(ab + u, 2 * v);
      const upToV = upTo(ab + u, 2 * v + 1);
      for (let w = firstW; w <= lastW; w++, work += WORK_OF_TRIPLE) {
        const vBeforeW = inline.always(upTo(bc + v, 2 * w));
        const vUpToW = inline.always(upTo(bc + v, 2 * w + 1));
        const beforeW = inline.always(upTo(ac + u, 2 * w));
        const upToW = inline.always(upTo(ac + u, 2 * w + 1));
        inline.always(offer(upToV + vUpToW - upToW - 1, u, v, w));
        inline.always(offer(beforeV + vUpToW - beforeW - 1, v, w, u));
        inline.always(offer(upToV + vBeforeW - beforeW - 1, w, u, v));
        inline.always(offer(beforeW - beforeV - vBeforeW, w, v, u));
        inline.always(offer(upToW - upToV - vBeforeW, u, w, v));
        inline.always(offer(upToW - beforeV - vUpToW, v, u, w));
      }
    }
    if (worst > tolerance) add(worstX, worstY, worstZ, 0);
  }
  return work;
}

function add(x: i32, y: i32, z: i32, multiplier: f64): void {
  const row = rowOfOrder(x, y);
  for (let number = firstOfRow[row]; number != NONE;) {
    const other = recordAt<Triangle>(found, number);
    if (other.z == z && other.x == x && other.y == y) return;
    number = other.next;
  }
  const own = recordAt<Triangle>(found, count);
  setTriangle(own, x, y, z, multiplier);
  own.next = firstOfRow[row];
  firstOfRow[row] = count++;
}

/** Makes the found triangles the part's, in the place that is planned here; `sortTriangles` then moves them there. */
export function planSorted(address: usize): f64 {
  startAt(address);
  part.triangles = carveRecords<Triangle>(count);
  part.triangleCount = count;
  return endOfPlan();
}

/** By their places in the alignment `column`: a sweep then moves along all pairs at once, and renews few sums. Returns the work. */
export function sortTriangles(column: Integers): i32 {
  const next = nextOfColumn;
  next.clear(part.residues + 1);
  for (let number = 0; number < count; number++) {
    const own = recordAt<Triangle>(found, number);
    own.next = column[min(own.x, min(own.y, own.z))];
    next[own.next + 1]++;
  }
  for (let place = 0; place < part.residues; place++) next[place + 1] += next[place];
  for (let number = 0; number < count; number++) {
    const own = recordAt<Triangle>(found, number);
    setTriangle(part.triangle(next[own.next]), own.x, own.y, own.z, own.multiplier);
    next[own.next]++;
  }
  return CORNERS * count;
}
