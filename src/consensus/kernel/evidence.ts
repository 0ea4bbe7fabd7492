// What the alignment itself says about each candidate pair: its folds, its bases, their covariation, and its place.
import { scaled } from '../../wasm/kernel/lanes';
import { sumLanes } from '../../wasm/kernel/simd';
import { add, fill, int, real, rowsAt, setReal, setRows, take } from './arrays';
import { count, lefts, meansOf, rights } from './candidates';
import { changesOf } from './changes';
import { CandidateFeatures } from './generated';
import { A, C, G, having, next, present, previous, rowCount, rowWeights, share, U, width } from './profile';

// The pair types, in the order of the stacking energies.
const CG = 0;
const GC = 1;
const GU = 2;
const UG = 3;
const AU = 4;
const UA = 5;
const TYPES = 6;
// These bring features to about unit size.
const STACK_UNIT: f32 = -200;
const TYPICAL_LOG_SPAN: f32 = 3;
const ROOMY_SPAN: f32 = 6;
const HALF_NEAR: f32 = 4;
const TYPICAL_LENGTH: f32 = 100;
const CONSERVATION_GAIN: f32 = 4;
const CONSERVATION_OFFSET: f32 = 3;
const STRENGTH_GAIN: f32 = 4;
const AGREEMENT_GAIN: f32 = 8;
const HALF_CHANGES: f32 = 3;
const DEPTH_GAIN: f32 = 0.5;
/** Few training cases have more columns: longer alignments count alike. */
const LONGEST_SEEN: f32 = 400;

/** A row of features for each candidate, in which those of this file are set. */
export let evidence: usize;
/** The mean number of residues before each column. */
let positions: usize;
/** The chance that two rows drawn by weight have the same base. */
let conservation: usize;
/** The mean probability of being paired. */
let paired: usize;
let stacks: usize;

/** A row in which the features of the whole family are set. */
let family: usize;
// For the current candidate: the rows of each pair type, and their share.
const types = memory.data(8 * TYPES, 16);
const shares = memory.data(4 * TYPES, 16);
// The two bases of each pair type.
const FIRST = memory.data<i32>([C, G, G, U, A, U]);
const SECOND = memory.data<i32>([G, C, U, G, U, A]);

export function layOutEvidence(): void {
  const words = <i32>(CandidateFeatures.bytes() / sizeof<f32>());
  evidence = take(words * count);
  family = take(words);
  positions = take(width + 1);
  conservation = take(width);
  paired = take(width);
}

export function gatherEvidence(stackEnergies: usize, isRefined: bool): void {
  stacks = stackEnergies;
  describeColumns(CandidateFeatures.at(family, 0));
  CandidateFeatures.at(family, 0).isRefined = <f32>isRefined;
  for (let at = 0; at < count; at++) {
    const out = CandidateFeatures.at(evidence, at);
    memory.copy(changetype<usize>(out), family, CandidateFeatures.bytes());
    out.folds = meansOf(at).folds;
    out.beyondFolds = meansOf(at).beyondFolds;
    describeChanges(changesOf(int(lefts, at), int(rights, at)), out);
    describeBases(int(lefts, at), int(rights, at), out);
    describePlace(int(lefts, at), int(rights, at), out);
  }
}

function describeChanges(counts: v128, out: CandidateFeatures): void {
  out.changes = f32x4.div(scaled(counts, 2), f32x4.add(counts, f32x4.splat(HALF_CHANGES)));
  out.changeShares = scaled(counts, 2 / (1 + sumLanes(counts)));
}

function describeBases(i: i32, j: i32, out: CandidateFeatures): void {
  let pairing: f32 = 0,
    chance: f32 = 0,
    alike: f32 = 0;
  for (let type = 0; type < TYPES; type++) {
    const first = having(i, int(FIRST, type));
    const second = having(j, int(SECOND, type));
    const own = share(first & second);
    setRows(types, type, first & second);
    setReal(shares, type, own);
    pairing += own;
    alike += own * own;
    chance += share(first) * share(second);
  }
  const oneChange: f32 =
    2 *
    (real(shares, GU) * (real(shares, GC) + real(shares, AU)) +
      real(shares, UG) * (real(shares, CG) + real(shares, UA)));
  out.strong = real(shares, CG) + real(shares, GC);
  out.wobble = real(shares, GU) + real(shares, UG);
  out.weak = real(shares, AU) + real(shares, UA);
  out.unpairable = 2 * (share(present(i) & present(j)) - pairing);
  out.halfGapped = 2 * share(present(i) ^ present(j));
  out.covariation = 2 * (pairing * pairing - alike - oneChange);
  out.oneChange = 2 * oneChange;
  out.excessPairing = 2 * (pairing - chance);
  out.sheared = share((having(i, A) & having(j, G)) | (having(i, G) & having(j, A)));
  out.filled = share(present(i) & present(j));
  out.innerStack = stacking(int(next, i), int(previous, j), 0);
  out.outerStack = stacking(int(next, j), int(previous, i), 1);
}

/** The mean stability of the stack on a neighbouring pair of columns; `turn` is 1 if the pair is read from its right base. */
function stacking(after: i32, before: i32, turn: i32): f32 {
  if (after < 0 || before < 0) return 0;
  let energy: f32 = 0;
  for (let other = 0; other < TYPES; other++) {
    const rows = having(before, int(FIRST, other)) & having(after, int(SECOND, other));
    for (let type = 0; rows != 0 && type < TYPES; type++) {
      const both = rows & rowsAt(types, type);
      if (both != 0) energy += share(both) * real(stacks, TYPES * (type ^ turn) + other);
    }
  }
  return energy / STACK_UNIT;
}

function adenine(column: i32): f32 {
  return column < 0 ? 0 : share(having(column, A));
}

function describePlace(i: i32, j: i32, out: CandidateFeatures): void {
  const length = max<f32>(1, real(positions, width));
  const span = real(positions, j) - real(positions, i);
  out.conservation = real(conservation, i) + real(conservation, j) - 1;
  out.conservationGap = abs(real(conservation, i) - real(conservation, j));
  out.leastPaired = min(real(paired, i), real(paired, j));
  out.mostPaired = max(real(paired, i), real(paired, j));
  out.logSpan = Mathf.log(span + 1) - TYPICAL_LOG_SPAN;
  out.tightness = max<f32>(0, min<f32>(1, (ROOMY_SPAN - span) / 2));
  out.spanShare = span / length;
  out.nearEnd = HALF_NEAR / (HALF_NEAR + min(real(positions, i), length - real(positions, j + 1)));
  out.place = (real(positions, i) + real(positions, j)) / length - 1;
  out.innerAdenines = adenine(int(next, i)) + adenine(int(previous, j));
  out.outerAdenines = adenine(int(previous, i)) + adenine(int(next, j));
}

function describeColumns(out: CandidateFeatures): void {
  let conserved: f32 = 0,
    strong: f32 = 0,
    agreement: f32 = 0,
    selfWeight: f32 = 0;
  fill(conservation, width, 0);
  fill(paired, width, 0);
  setReal(positions, 0, 0);
  for (let column = 0; column < width; column++) {
    setReal(positions, column + 1, real(positions, column) + share(present(column)));
    for (let code = 0; code <= U; code++)
      add(conservation, column, share(having(column, code)) * share(having(column, code)));
    conserved += real(conservation, column);
    strong += share(having(column, C) | having(column, G));
  }
  for (let at = 0; at < count; at++) {
    const mean = f32x4.extract_lane(meansOf(at).folds, 0);
    add(paired, int(lefts, at), mean);
    add(paired, int(rights, at), mean);
    agreement += mean * mean;
  }
  for (let row = 0; row < rowCount; row++) selfWeight += real(rowWeights, row) * real(rowWeights, row);
  const length = max<f32>(1, real(positions, width));
  out.scarcity = 2 * selfWeight - 1;
  out.depth = -DEPTH_GAIN * Mathf.log(selfWeight) - 1;
  out.size = Mathf.log(min<f32>(length, LONGEST_SEEN) / TYPICAL_LENGTH);
  out.familyConservation = (CONSERVATION_GAIN * conserved) / length - CONSERVATION_OFFSET;
  out.familyStrength = (STRENGTH_GAIN * strong) / length - STRENGTH_GAIN / 2;
  out.familyAgreement = (AGREEMENT_GAIN * agreement) / length - 1;
}
