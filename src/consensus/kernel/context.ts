// What the other candidates say about each one, given a belief in every candidate: its helix, its rivals, the pairs it crosses.
import { scaled, vector } from '../../wasm/kernel/lanes';
import { add, double, fill, int, real, setDouble, setInt, setReal, take } from './arrays';
import { count, findPair, lefts, rights, starts } from './candidates';
import { evidence } from './evidence';
import { CandidateFeatures, Neighbours, Open, OUTPUTS } from './generated';
import { next, pairing, present, previous, share, width } from './profile';

/** Candidates of less belief take no part in later rounds. */
const LEAST_BELIEF: f32 = 0.01;
/** Pairs of at least this belief support the pairs across a small loop from them. */
const LEAST_TO_SUPPORT: f32 = 0.1;
const WIDEST_LOOP = 6;
/** Support across a loop is divided by this, plus so much for each base in it and for each that one side has more. */
const LOOP_COST: f32 = 0.7;
const SIZE_COST: f32 = 0.1;
const LOPSIDED_COST: f32 = 0.2;
// The lanes of a candidate's sums, as in the groups `inward` and `outward`.
const BELIEF = 0;
const PAIRING = 1;
const EXCESS = 2;
const ACROSS_LOOP = 3;
/** A sum along a helix is the stacked neighbour's value times a share, plus the neighbour's own sum times a fading. */
const BELIEF_SHARE: f32 = 0.3;
const PAIRING_SHARE: f32 = 0.15;
const EXCESS_SHARE: f32 = 0.5;
const FADING: f32 = 0.8;
const PAIRING_FADING: f32 = 0.9;
// These keep features finite, and of about unit size.
const LEAST_ODDS: f32 = 0.002;
const ABOVE_CERTAIN: f32 = 1.002;
const LOG_ODDS_UNIT: f32 = 4;
const MOST_ENCLOSED: f32 = 100;

/** The candidates that are still in question, rising. */
let open: usize;
let openCount: i32;
/** For each candidate the probability that it is right; at first the rows' mean refined probability. */
let beliefs: usize;
/** The candidate that stacks on each one, or -1. */
let inner: usize;
let outer: usize;
// Four numbers a candidate: three sums along its helix, and the support from beyond a small loop.
let inward: usize;
let outward: usize;
// Eight more: sums along its helix of `changes`, and of what else speaks for it and against it.
let inwardEvidence: usize;
let outwardEvidence: usize;
let enclosed: usize;
// One entry a column.
let paired: usize;
/** In double precision, since what crosses a pair is a small difference of large sums. */
let pairedBefore: usize;
let scratch: usize;

export function layOutContext(): void {
  open = take(count);
  beliefs = take(count);
  inner = take(count);
  outer = take(count);
  inward = take(4 * count);
  outward = take(4 * count);
  inwardEvidence = take(8 * count);
  outwardEvidence = take(8 * count);
  enclosed = take(count);
  paired = take(width);
  pairedBefore = take(2 * (width + 1));
  scratch = take(2 * (width + 1));
}

export function believeFolds(): void {
  openCount = count;
  for (let at = 0; at < count; at++) {
    setInt(open, at, at);
    setReal(beliefs, at, CandidateFeatures.at(evidence, at).beyondFoldsRefined);
    setInt(inner, at, findPair(int(next, int(lefts, at)), int(previous, int(rights, at))));
    setInt(outer, at, findPair(int(previous, int(lefts, at)), int(next, int(rights, at))));
  }
}

/** Takes the network's outputs for each open candidate. Returns how many stay open. */
export function believe(outputs: usize): i32 {
  const before = openCount;
  openCount = 0;
  for (let row = 0; row < before; row++) {
    const at = int(open, row);
    setReal(beliefs, at, 1 / (1 + Mathf.exp(-real(outputs, OUTPUTS * row))));
    if (real(beliefs, at) >= LEAST_BELIEF) setInt(open, openCount++, at);
  }
  return openCount;
}

/** Writes an array over the open candidates for each field of Open. */
export function listOpen(list: usize): void {
  for (let row = 0; row < openCount; row++) {
    const at = int(open, row);
    setInt(list + offsetof<Open>('left') * openCount, row, int(lefts, at));
    setInt(list + offsetof<Open>('right') * openCount, row, int(rights, at));
    setReal(list + offsetof<Open>('probability') * openCount, row, real(beliefs, at));
    const isPossible =
      pairing(int(lefts, at), int(rights, at)) != 0 || CandidateFeatures.at(evidence, at).foldsMean > 0;
    setReal(
      list + offsetof<Open>('filled') * openCount,
      row,
      isPossible ? share(present(int(lefts, at)) & present(int(rights, at))) : 0,
    );
  }
}

/** Writes the next column on either side of each column. */
export function listNeighbours(list: usize): void {
  memory.copy(list + offsetof<Neighbours>('next') * width, next, sizeof<i32>() * width);
  memory.copy(list + offsetof<Neighbours>('previous') * width, previous, sizeof<i32>() * width);
}

/** Writes a row of features for each open candidate. */
export function describe(features: usize): void {
  sumHelices(inward, inner, -1);
  sumHelices(outward, outer, 1);
  passSupport(inward, previous, next, inner);
  passSupport(outward, next, previous, outer);
  sumRivals();
  sumEvidence(inwardEvidence, inner, -1);
  sumEvidence(outwardEvidence, outer, 1);
  for (let row = 0; row < openCount; row++) {
    const at = int(open, row);
    const out = CandidateFeatures.at(features, row);
    memory.copy(
      changetype<usize>(out),
      changetype<usize>(CandidateFeatures.at(evidence, at)),
      CandidateFeatures.bytes(),
    );
    describeContext(at, out);
  }
}

function beliefIn(at: i32): f32 {
  return at < 0 ? 0 : real(beliefs, at);
}

function pairedAt(column: i32): f32 {
  return column < 0 ? 0 : real(paired, column);
}

function evidenceAlong(sums: usize, at: i32, part: i32): v128 {
  return v128.load(sums + sizeof<v128>() * (2 * at + part));
}

/** Fading sums along the helix from each candidate, as far as rows pair. */
function sumEvidence(sums: usize, neighbours: usize, step: i32): void {
  fill(sums, 8 * count, 0);
  for (let row = step > 0 ? 0 : openCount - 1; row >= 0 && row < openCount; row += step) {
    const at = int(open, row);
    const other = int(neighbours, at);
    if (other < 0) continue;
    const its = CandidateFeatures.at(evidence, other);
    const rivals = real(paired, int(lefts, other)) + real(paired, int(rights, other)) - 2 * real(beliefs, other);
    const terms = vector(its.innerStack + its.outerStack, its.beyondFoldsRootFree, its.conservation, rivals);
    const fading = FADING * (its.strong + its.wobble + its.weak);
    const own = sums + 2 * sizeof<v128>() * at;
    v128.store(own, f32x4.add(scaled(its.changes, BELIEF_SHARE), scaled(evidenceAlong(sums, other, 0), fading)));
    v128.store(
      own,
      scaled(f32x4.add(scaled(terms, BELIEF_SHARE), evidenceAlong(sums, other, 1)), fading),
      sizeof<v128>(),
    );
  }
}

function describeContext(at: i32, out: CandidateFeatures): void {
  const own = real(beliefs, at);
  const rivalsLeft = real(paired, int(lefts, at)) - own;
  const rivalsRight = real(paired, int(rights, at)) - own;
  const inside = real(enclosed, at);
  const ends = double(pairedBefore, int(rights, at)) - double(pairedBefore, int(lefts, at) + 1);
  const crossing = <f32>max<f64>(0, ends - 2 * <f64>inside);
  out.belief = own;
  out.logOdds = Mathf.log((own + LEAST_ODDS) / (ABOVE_CERTAIN - min<f32>(1, own))) / LOG_ODDS_UNIT;
  out.innerBelief = beliefIn(int(inner, at));
  out.innerRoot = sqrt(out.innerBelief);
  out.inward = v128.load(inward + sizeof<v128>() * at);
  out.outerBelief = beliefIn(int(outer, at));
  out.outerRoot = sqrt(out.outerBelief);
  out.outward = v128.load(outward + sizeof<v128>() * at);
  out.helixChanges = f32x4.add(evidenceAlong(inwardEvidence, at, 0), evidenceAlong(outwardEvidence, at, 0));
  out.inwardEvidence = evidenceAlong(inwardEvidence, at, 1);
  out.outwardEvidence = evidenceAlong(outwardEvidence, at, 1);
  const i = int(lefts, at);
  const j = int(rights, at);
  out.beside = vector(
    pairedAt(int(previous, i)) - out.outerBelief,
    pairedAt(int(next, i)) - out.innerBelief,
    pairedAt(int(previous, j)) - out.innerBelief,
    pairedAt(int(next, j)) - out.outerBelief,
  );
  out.leastRivals = min(rivalsLeft, rivalsRight);
  out.mostRivals = max(rivalsLeft, rivalsRight);
  out.logCrossing = Mathf.log(1 + crossing) / 2;
  out.uncrossed = 1 / (1 + 2 * crossing);
  out.logEnclosed = Mathf.log(1 + min<f32>(inside, MOST_ENCLOSED)) / 2;
  out.empty = 1 / (1 + 2 * inside);
  out.dominance = own / (own + rivalsLeft + rivalsRight + LEAST_BELIEF);
}

/** Fading sums along the helix from each candidate: of the belief, of the rows that pair, and of their excess. */
function sumHelices(sums: usize, neighbours: usize, step: i32): void {
  fill(sums, 4 * count, 0);
  for (let row = step > 0 ? 0 : openCount - 1; row >= 0 && row < openCount; row += step) {
    const at = int(open, row);
    const other = int(neighbours, at);
    if (other < 0) continue;
    const its = CandidateFeatures.at(evidence, other);
    const own = sums + sizeof<v128>() * at;
    const beyond = sums + sizeof<v128>() * other;
    const canonical = its.strong + its.wobble + its.weak;
    setReal(own, BELIEF, BELIEF_SHARE * real(beliefs, other) + FADING * real(beyond, BELIEF));
    setReal(
      own,
      PAIRING,
      canonical * (PAIRING_SHARE + PAIRING_SHARE * its.strong + PAIRING_FADING * real(beyond, PAIRING)),
    );
    setReal(own, EXCESS, EXCESS_SHARE * its.excessPairing + FADING * real(beyond, EXCESS));
  }
}

/** Gives each candidate the best belief across a small loop, less for a larger or lopsided one. */
function passSupport(sums: usize, fromLeft: usize, fromRight: usize, stacked: usize): void {
  const gaps = scratch;
  fill(gaps, width, 255);
  for (let row = 0; row < openCount; row++) {
    const at = int(open, row);
    const belief = real(beliefs, at);
    if (belief < LEAST_TO_SUPPORT) continue;
    const nearest = int(fromRight, int(rights, at));
    for (let gap = 0, j = nearest; gap <= WIDEST_LOOP && j >= 0; gap++, j = int(fromRight, j)) setInt(gaps, j, gap);
    for (let gap = 0, i = int(fromLeft, int(lefts, at)); gap <= WIDEST_LOOP && i >= 0; gap++, i = int(fromLeft, i)) {
      for (let other = int(starts, i); other < int(starts, i + 1); other++) {
        const facing = int(gaps, int(rights, other));
        // Pairs of one unbroken helix are the helix sums' business.
        if (facing < 0 || (facing == gap && (gap == 0 || int(stacked, other) >= 0))) continue;
        const support = belief / (LOOP_COST + SIZE_COST * <f32>(gap + facing) + LOPSIDED_COST * <f32>abs(gap - facing));
        setReal(sums, 4 * other + ACROSS_LOOP, max(real(sums, 4 * other + ACROSS_LOOP), support));
      }
    }
    for (let gap = 0, j = nearest; gap <= WIDEST_LOOP && j >= 0; gap++, j = int(fromRight, j)) setInt(gaps, j, -1);
  }
}

/** Sums the beliefs by column, and over the pairs that each candidate encloses. */
function sumRivals(): void {
  // A Fenwick tree over the right columns of the pairs that start further right.
  const tree = scratch;
  fill(tree, 2 * (width + 1), 0);
  fill(paired, width, 0);
  for (let row = openCount - 1, added = row; row >= 0; row--) {
    const at = int(open, row);
    add(paired, int(lefts, at), real(beliefs, at));
    add(paired, int(rights, at), real(beliefs, at));
    for (; int(lefts, int(open, added)) > int(lefts, at); added--) {
      const other = int(open, added);
      for (let node = int(rights, other) + 1; node <= width; node += node & -node)
        setDouble(tree, node, double(tree, node) + real(beliefs, other));
    }
    let inside: f64 = 0;
    for (let node = int(rights, at); node > 0; node -= node & -node) inside += double(tree, node);
    setReal(enclosed, at, <f32>inside);
  }
  setDouble(pairedBefore, 0, 0);
  for (let column = 0; column < width; column++)
    setDouble(pairedBefore, column + 1, double(pairedBefore, column) + real(paired, column));
}
