// The heaviest chain through a band of weighted cells: the pairwise alignment DP when gaps are free.
import {
  carve,
  carveRecords,
  endOfPlan,
  Doubles,
  Floats,
  Integers,
  NONE,
  recordAt,
  startAt,
} from '../../wasm/kernel/flat';

/** A cell that ends a chain, and the link before it there. */
@unmanaged
class Link {
  x: i32;
  y: i32;
  previous: i32;
}

let weights = changetype<Floats>(0);
let width: i32;
/** A Fenwick tree over the columns: the heaviest chain that ends in each prefix, and its last link. */
let best = changetype<Doubles>(0);
let lastLink = changetype<Integers>(0);
let links: usize;

export function planChain(address: usize, own: Floats, cells: i32, columns: i32): f64 {
  weights = own;
  width = columns;
  let positive = 0;
  for (let cell = 0; cell < cells; cell++) positive += <i32>(own[cell] > 0);
  startAt(address);
  best = carve<f64>(width + 1);
  lastLink = carve<i32>(width + 1);
  links = carveRecords<Link>(positive);
  return endOfPlan();
}

function heaviestBefore(y: i32): i32 {
  let found = 0;
  for (let at = y; at > 0; at -= at & -at) if (best[at] > best[found]) found = at;
  return found;
}

/** Row x holds the columns low[x] to high[x], and column y of them is cell origin[x] + y. Writes each row's column or `NONE`. */
export function findChain(rows: i32, low: Integers, high: Integers, origin: Integers, partner: Integers): void {
  best.clear(width + 1);
  lastLink.empty(width + 1);
  for (let x = 0, count = 0; x < rows; x++) {
    const row = weights.from(origin[x]);
    for (let y = high[x], least = low[x]; y >= least; y--) {
      if (!(row[y] > 0)) continue;
      const previous = heaviestBefore(y);
      const total = best[previous] + row[y];
      const link = recordAt<Link>(links, count);
      link.x = x;
      link.y = y;
      link.previous = lastLink[previous];
      for (let at = y + 1; at <= width && total > best[at]; at += at & -at) {
        best[at] = total;
        lastLink[at] = count;
      }
      count++;
    }
  }
  partner.empty(rows);
  for (let number = lastLink[heaviestBefore(width)]; number != NONE;) {
    const link = recordAt<Link>(links, number);
    partner[link.x] = link.y;
    number = link.previous;
  }
}
