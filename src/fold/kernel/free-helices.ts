// Weighs every helix on its own; ../free-helices.ts says how.
import { Bytes, carve, Doubles, endOfPlan, Integers, startAt } from '../../wasm/kernel/flat';

/** A helix weighs this much over the size of its loop, which counts as so much larger. */
const LOOP_WEIGHT: f64 = 0.27;
const LOOP_ADDED = 12;
/** A helix round fewer bases can cross no other. */
const SHORTEST_SPAN = 8;
const SHORTEST_RUN = 3;

let length: i32;
/** The pairs that weigh enough: two residues each, and their weights. Only the first `capacity` are written. */
let count: i32;
let capacity: i32;
let pairs = changetype<Integers>(0);
let weights = changetype<Doubles>(0);
/** By residue. The last two are for the diagonal at hand. */
let totals = changetype<Doubles>(0);
let types = changetype<Bytes>(0);
let outward = changetype<Doubles>(0);
// See `useHelixFactors`.
let typeOf = changetype<Bytes>(0);
let bases: i32;
let noPair: i32;
let ends = changetype<Doubles>(0);
let stacks = changetype<Doubles>(0);

/** The type of each two codes, which is `typeCount` for no pair, and the factors of a helix's end and of a stack by types. */
export function useHelixFactors(
  table: Bytes,
  codeCount: i32,
  typeCount: i32,
  ownEnds: Doubles,
  ownStacks: Doubles,
): void {
  typeOf = table;
  bases = codeCount;
  noPair = typeCount;
  ends = ownEnds;
  stacks = ownStacks;
}

export function planHelices(address: usize, residues: i32, ownPairs: Integers, ownWeights: Doubles, room: i32): f64 {
  length = residues;
  pairs = ownPairs;
  weights = ownWeights;
  capacity = room;
  startAt(address);
  totals = carve<f64>(length);
  outward = carve<f64>(length);
  types = carve<u8>(length);
  return endOfPlan();
}

/** Lists the pairs that weigh `least` or more, and returns their count, which may exceed the room. */
export function weighHelices(codes: Bytes, freedom: Doubles, span: i32, least: f64): i32 {
  count = 0;
  for (let i = 0; i < length; i++) totals[i] = 1;
  for (let sum = SHORTEST_SPAN; sum < 2 * length; sum++) weighDiagonal(codes, freedom, sum, span, least);
  return count;
}

function weighDiagonal(codes: Bytes, freedom: Doubles, sum: i32, span: i32, least: f64): void {
  const end = ((sum - SHORTEST_SPAN) >> 1) + 1;
  let run = 0;
  for (let i = max(0, max(sum - length + 1, (sum - span + 2) >> 1)); i < end; i++) {
    const type = <i32>typeOf[bases * <i32>codes[i] + <i32>codes[sum - i]];
    types[i] = <u8>type;
    if (run >= SHORTEST_RUN && type == noPair) weighRun(freedom, sum, i - run, i - 1, least);
    // Without a branch, which would be mispredicted a third of the time.
    run = (run + 1) & ((type - noPair) >> 31);
  }
  if (run >= SHORTEST_RUN) weighRun(freedom, sum, end - run, end - 1, least);
}

function stackAfter(i: i32): f64 {
  return stacks[noPair * <i32>types[i] + <i32>types[i + 1]];
}

/** Weighs all helices within the pairs (i, sum - i) from `first` to `last`. */
function weighRun(freedom: Doubles, sum: i32, first: i32, last: i32, least: f64): void {
  let beyond: f64 = 0;
  for (let i = first; i <= last; i++) {
    outward[i] = freedom[i] * freedom[sum - i] * (ends[types[i]] + beyond);
    if (i < last) beyond = outward[i] * stackAfter(i);
  }
  const loop = LOOP_WEIGHT / <f64>(sum - 2 * last + LOOP_ADDED);
  beyond = 0;
  for (let i = last; i >= first; i--) {
    const inward = ends[types[i]] + beyond;
    if (i > first) beyond = inward * freedom[i] * freedom[sum - i] * stackAfter(i - 1);
    const weight = loop * outward[i] * inward;
    totals[i] += weight;
    totals[sum - i] += weight;
    if (!(weight >= least)) continue;
    if (count < capacity) setPair(count, i, sum - i, weight);
    count++;
  }
}

function setPair(number: i32, left: i32, right: i32, weight: f64): void {
  pairs[2 * number] = left;
  pairs[2 * number + 1] = right;
  weights[number] = weight;
}

/** Turns the listed weights into shares of those at their residues, keeps those of `least` or more, and returns their count. */
export function shareHelices(least: f64): i32 {
  let kept = 0;
  for (let number = 0; number < count; number++) {
    const left = pairs[2 * number];
    const right = pairs[2 * number + 1];
    const share = weights[number] / sqrt(totals[left] * totals[right]);
    if (share >= least) setPair(kept++, left, right, share);
  }
  return kept;
}
