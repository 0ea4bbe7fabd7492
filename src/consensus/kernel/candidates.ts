// The pairs of columns that the consensus may take: those that some rows fold into, the pairs that would lengthen their
// helices, the rows' free helices, and helices that most rows can form although none has them.
import { scaled, vector } from '../../wasm/kernel/lanes';
import { add, fill, int, real, setInt, take } from './arrays';
import { Means, MOST_ROWS } from './generated';
import { next, previous, rowAt, rowCount, rowWeights, width } from './profile';

/** The probability that logarithms are measured from. */
const FLOOR: f32 = 0.002;
/** About -log(FLOOR). */
const LOG_RANGE: f32 = 6.2;
const LEAST_MEAN: f32 = 0.003;
const LEAST_FREE: f32 = 0.03;
const LEAST_TO_LENGTHEN: f32 = 0.03;

/** Candidates are sorted by left and then by right column; `starts` says where those of each left column begin. */
export let count: i32;
export let starts: usize;
export let lefts: usize;
export let rights: usize;
let means: usize;
/** For each column the mean refined probability of being paired. */
export let taken: usize;

// Proposed pairs, as a linked list for each left column. A pair may be proposed more than once.
let proposals: i32;
let latest: usize;
let earlier: usize;
let proposed: usize;

/** The Means of one left column with each right one; `summed` lists those that `isSummed` marks. */
let sums: usize;
let summed: usize;
let isSummed: usize;
let isListed: usize;
const cursors = memory.data(4 * MOST_ROWS, 16);

const MEANS_WORDS = <i32>(offsetof<Means>() / sizeof<f32>());

function meansAt(array: usize, index: i32): Means {
  return changetype<Means>(array + <usize>index * offsetof<Means>());
}

export function meansOf(candidate: i32): Means {
  return meansAt(means, candidate);
}

export function layOutCandidates(helixPairs: i32): void {
  let most = helixPairs;
  for (let row = 0; row < rowCount; row++) most += 3 * rowAt(row).pairCount;
  starts = take(width + 1);
  latest = take(width);
  taken = take(width);
  isSummed = take(width);
  sums = take(MEANS_WORDS * width);
  summed = take(width);
  isListed = take(width);
  earlier = take(most);
  proposed = take(most);
  lefts = take(most);
  rights = take(most);
  means = take(MEANS_WORDS * most);
}

export function propose(i: i32, j: i32): void {
  if (i < 0 || j - i < 4) return;
  setInt(proposed, proposals, j);
  setInt(earlier, proposals, int(latest, i));
  setInt(latest, i, proposals++);
}

export function proposeFromFolds(): void {
  proposals = 0;
  fill(latest, width, 255);
  fill(sums, MEANS_WORDS * width, 0);
  fill(isSummed, width, 0);
  fill(taken, width, 0);
  fill(cursors, MOST_ROWS, 0);
  for (let i = 0; i < width; i++) {
    const columns = sumColumn(i);
    for (let at = 0; at < columns; at++) {
      const j = int(summed, at);
      const beyond = meansAt(sums, j).beyondFolds;
      const refined = f32x4.extract_lane(beyond, 0);
      const mean = max(f32x4.extract_lane(meansAt(sums, j).folds, 0), refined);
      add(taken, i, refined);
      add(taken, j, refined);
      if (mean >= LEAST_MEAN || f32x4.extract_lane(beyond, 2) >= LEAST_FREE) propose(i, j);
      if (mean < LEAST_TO_LENGTHEN) continue;
      propose(int(previous, i), int(next, j));
      propose(int(next, i), int(previous, j));
    }
    clearSums(columns);
  }
}

/** Sums the rows' pairs that start in column i by their right column. Lists these in `summed`, and returns their number. */
function sumColumn(i: i32): i32 {
  let listed = 0;
  for (let number = 0; number < rowCount; number++) {
    const row = rowAt(number);
    const weight = real(rowWeights, number);
    let at = int(cursors, number);
    for (; at < row.pairCount && int(row.columns, int(row.lefts, at)) == i; at++) {
      const j = int(row.columns, int(row.rights, at));
      if (!int(isSummed, j)) setInt(summed, listed++, j);
      setInt(isSummed, j, 1);
      const sum = meansAt(sums, j);
      const refined = real(row.refined, at);
      const free = real(row.free, at);
      sum.beyondFolds = f32x4.add(sum.beyondFolds, scaled(vector(refined, sqrt(refined), free, sqrt(free)), weight));
      const probability = real(row.probabilities, at);
      if (probability <= FLOOR) continue;
      const terms = vector(probability, sqrt(probability), Mathf.log(probability / FLOOR) / LOG_RANGE, 0);
      const most = max(f32x4.extract_lane(sum.folds, 3), probability);
      sum.folds = f32x4.replace_lane(f32x4.add(sum.folds, scaled(terms, weight)), 3, most);
    }
    setInt(cursors, number, at);
  }
  return listed;
}

function clearSums(columns: i32): void {
  for (let at = 0; at < columns; at++) {
    const sum = meansAt(sums, int(summed, at));
    sum.folds = f32x4.splat(0);
    sum.beyondFolds = f32x4.splat(0);
    setInt(isSummed, int(summed, at), 0);
  }
}

export function listCandidates(): void {
  count = 0;
  fill(isListed, width, 255);
  fill(cursors, MOST_ROWS, 0);
  for (let i = 0; i < width; i++) {
    const first = count;
    setInt(starts, i, first);
    for (let proposal = int(latest, i); proposal >= 0; proposal = int(earlier, proposal)) {
      const j = int(proposed, proposal);
      if (int(isListed, j) == i) continue;
      setInt(isListed, j, i);
      let at = count++;
      for (; at > first && int(rights, at - 1) > j; at--) setInt(rights, at, int(rights, at - 1));
      setInt(rights, at, j);
    }
    const columns = sumColumn(i);
    for (let at = first; at < count; at++) {
      setInt(lefts, at, i);
      meansOf(at).folds = meansAt(sums, int(rights, at)).folds;
      meansOf(at).beyondFolds = meansAt(sums, int(rights, at)).beyondFolds;
    }
    clearSums(columns);
  }
  setInt(starts, width, count);
}

/** The candidate that joins two columns, or -1. */
export function findPair(i: i32, j: i32): i32 {
  if (i >= 0) for (let at = int(starts, i); at < int(starts, i + 1); at++) if (int(rights, at) == j) return at;
  return -1;
}
