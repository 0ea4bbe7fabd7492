// Helices that the rows can form more often than chance would have it, found without folding.
import { int, real, setInt, setReal, take } from './arrays';
import { propose, taken } from './candidates';
import { changesOf } from './changes';
import { A, C, G, having, pairing, present, share, U, width } from './profile';

/** Longer pairs are left to the folds, which keeps the search linear in the width. */
const LONGEST_SPAN = 1000;
/** The share of rows that must pair at every step of a helix. */
const LEAST_SHARE: f32 = 0.6;
const SHORTEST_HELIX = 3;
const LONGEST_HELIX = 30;
/** Only the best helices are kept: one for every so many columns. */
const COLUMNS_A_HELIX = 10;
// The terms of a pair's score.
const ANY_PAIR: f32 = 0.3;
const STRONG: f32 = 1.2;
const WEAK: f32 = 0.7;
const COMPENSATED: f32 = 1;
const UNPAIRABLE: f32 = 3;
const TAKEN: f32 = 0.7;

/** The columns that most rows fill; helices are runs of these. */
let filled: usize;
let scores: usize;
/** For each helix its outer pair, as places in `filled`, and its length. */
let helices: usize;

/** Returns the most pairs that can be proposed. */
export function layOutHelices(): i32 {
  const most = width / COLUMNS_A_HELIX + 1;
  filled = take(width);
  scores = take(most);
  helices = take(3 * most);
  return most * LONGEST_HELIX;
}

export function proposeHelices(): void {
  let columns = 0;
  for (let column = 0; column < width; column++)
    if (share(present(column)) >= LEAST_SHARE) setInt(filled, columns++, column);
  const kept = columns / COLUMNS_A_HELIX + 1;
  for (let helix = 0; helix < kept; helix++) setReal(scores, helix, 0);
  for (let sum = 4, worst = 0; sum < 2 * columns - 4; sum++) worst = scanDiagonal(sum, columns, kept, worst);
  for (let helix = 0; helix < kept; helix++) {
    for (let step = 0; real(scores, helix) > 0 && step < int(helices, 3 * helix + 2); step++) {
      propose(int(filled, int(helices, 3 * helix) + step), int(filled, int(helices, 3 * helix + 1) - step));
    }
  }
}

/** Looks at the pairs whose places add up to `sum`. A better helix replaces the `worst` one; returns which is then the worst. */
function scanDiagonal(sum: i32, columns: i32, kept: i32, worst: i32): i32 {
  for (let first = (sum - 4) >> 1, length = 0, inRange = true; inRange; first--) {
    const last = sum - first;
    inRange = first >= 0 && last < columns && last - first < LONGEST_SPAN;
    const rows = inRange ? pairing(int(filled, first), int(filled, last)) : 0;
    if (rows != 0 && length < LONGEST_HELIX && share(rows) >= LEAST_SHARE) {
      length++;
      continue;
    }
    let score: f32 = 0;
    for (let step = 1; length >= SHORTEST_HELIX && step <= length; step++) {
      score += pairScore(int(filled, first + step), int(filled, last - step));
    }
    if (score > real(scores, worst)) {
      setReal(scores, worst, score);
      setInt(helices, 3 * worst, first + 1);
      setInt(helices, 3 * worst + 1, last - 1);
      setInt(helices, 3 * worst + 2, length);
      for (let helix = 0; helix < kept; helix++) if (real(scores, helix) < real(scores, worst)) worst = helix;
    }
    length = 0;
  }
  return worst;
}

/** Strong pairs and compensatory changes count for a helix; rows that cannot pair, and columns that the rows pair anyhow, against it. */
function pairScore(i: i32, j: i32): f32 {
  const strong = share((having(i, C) & having(j, G)) | (having(i, G) & having(j, C)));
  const weak = share((having(i, A) & having(j, U)) | (having(i, U) & having(j, A)));
  const compensated = sqrt(f32x4.extract_lane(changesOf(i, j), 0));
  const against = UNPAIRABLE * (1 - share(pairing(i, j))) + TAKEN * (real(taken, i) + real(taken, j));
  return ANY_PAIR + STRONG * strong + WEAK * weak + COMPENSATED * compensated - against;
}
