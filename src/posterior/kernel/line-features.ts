// Describes each candidate line, and its pair of sequences: the formulas of LINE_FEATURES and PAIR_FEATURES.
import { roughLog, scaled, vector } from '../../wasm/kernel/lanes';
import { sumLanes } from '../../wasm/kernel/simd';
import { AMBIGUOUS, candidate, contextOf, header, integer, profileAt, residue, VECTOR, vectorAt } from './access';
import { LineFeatures, NEAR_SPANS, PairFeatures, RivalLines } from './generated';
import { sizeOf } from './scales';
import { clearPartners, describeSupport, reachBytes, reachPartners, weighCandidates } from './support';

/** In `Residue.before` and `after`: the low bit of every base, and the six nearest bases. */
const LOW_BITS: u32 = 0x55555555;
const SIX_NEAREST: u32 = 0xfff;
/** The codes of A and G, and of C and U, differ by this bit. */
const TRANSITION = 2;
/** A sum along a diagonal is the neighbour's neighbour times a share, plus the neighbour's own sum times a fading. */
const DIAGONAL_SHARE: f32 = 0.4;
const DIAGONAL_FADING: f32 = 0.7;
/** A step from an end counts so many steps from its diagonal, of which `HALF_NEAR` halve the nearness. */
const END_STEP = 4;
const HALF_NEAR: f32 = 2;
/** Keeps the means over a pair's lines defined when it has none. */
const LEAST_WEIGHT: f32 = 0.001;
// These bring features to about unit size.
const TYPICAL_DIFFERENCES_OF_SIX = 3;
const IDENTITY_GAINS = f32x4(1, 1, 0.4, 0.4);
const SURROUNDINGS_OFFSET: f32 = 2.7;
const SURROUNDINGS_GAIN: f32 = 0.15;
const TYPICAL_LINES = f32x4(0.9, 0.6, 0.7, 0.3);
const LINES_GAINS = f32x4(5, 6, 5, 5);
const PAIR_GAIN: f32 = 3;
const PAIR_IDENTITY_OFFSET: f32 = 3.6;

/** The last row with a candidate in a column, and that candidate. */
@unmanaged
class Latest {
  row: i32;
  number: i32;
}

// The scratch arrays, each over residues 0 to length + 1.
let rowRivals: usize;
let columnRivals: usize;
let latest: usize;
let reach: usize;
let bySpan: usize;

/** Lays the scratch arrays out from `address`, and returns their end. */
function layOut(address: usize, lengthA: i32, lengthB: i32): usize {
  const spans = max(lengthA, lengthB) + NEAR_SPANS;
  rowRivals = address;
  columnRivals = rowRivals + <usize>(lengthA + 2) * offsetof<RivalLines>();
  reach = columnRivals + <usize>(lengthB + 2) * offsetof<RivalLines>();
  bySpan = reach + reachBytes(lengthB) + <usize>spans * VECTOR;
  latest = vectorAt(bySpan, spans + 1);
  return latest + <usize>(lengthB + 2) * offsetof<Latest>();
}

export function lineScratchBytes(lengthA: i32, lengthB: i32): usize {
  return layOut(0, lengthA, lengthB);
}

function rivalsOf(rivals: usize, i: i32): RivalLines {
  return changetype<RivalLines>(rivals + <usize>i * offsetof<RivalLines>());
}

function addRival(rivals: RivalLines, support: v128, aligned: v128): void {
  rivals.support = f32x4.add(rivals.support, support);
  rivals.aligned = f32x4.add(rivals.aligned, aligned);
}

/**
 * Writes a row of features for each candidate, and one for the pair to `summary`. `lineWeights` is scratch for a vector
 * a candidate, and `scratch` is `lineScratchBytes` of cleared memory.
 */
export function describeLines(
  a: usize,
  b: usize,
  starts: usize,
  candidates: usize,
  lineWeights: usize,
  scratch: usize,
  features: usize,
  summary: usize,
): void {
  const lengthA = header(a).length;
  const lengthB = header(b).length;
  layOut(scratch, lengthA, lengthB);
  weighCandidates(candidates, integer(starts, lengthA + 1), lineWeights);
  let totals = f32x4(LEAST_WEIGHT, 0, 0, 0);
  for (let i = 1; i <= lengthA; i++) {
    const first = integer(starts, i);
    const last = integer(starts, i + 1);
    if (first == last) continue;
    reachPartners(a, i, starts, candidates, lineWeights, reach, bySpan);
    for (let number = first; number < last; number++) {
      const own = candidate(candidates, number);
      const out = LineFeatures.at(features, number);
      const support = describeSupport(b, own.target, reach, bySpan, out);
      describeResiduePair(a, i, b, own.target, out);
      const directAndIndirect = v128.load64_splat(changetype<usize>(own));
      out.posterior = v128.shuffle<f32>(roughLog(directAndIndirect), f32x4.sqrt(directAndIndirect), 0, 1, 4, 5);
      const held = scaled(support, own.blend);
      const aligned = f32x4.replace_lane(directAndIndirect, 2, own.blend * own.blend);
      addRival(rivalsOf(rowRivals, i), held, aligned);
      addRival(rivalsOf(columnRivals, own.target), held, aligned);
      const terms = vector(1, out.identitySame, own.blend, f32x4.extract_lane(support, 0));
      totals = f32x4.add(totals, scaled(terms, own.blend));
    }
    clearPartners(a, i, lengthB, starts, candidates, reach, bySpan);
  }
  describeRivals(lengthA, starts, candidates, features);
  describePrevious(lengthA, lengthB, starts, candidates, features);
  describeNext(lengthA, lengthB, starts, candidates, features);
  describePair(a, b, totals, PairFeatures.at(summary, 0));
}

/** `totals` sums 1, identity, q and support over the lines, each weighted by q. */
function describePair(a: usize, b: usize, totals: v128, out: PairFeatures): void {
  const x = header(a);
  const y = header(b);
  const aligned = f32x4.extract_lane(totals, 0);
  const means = f32x4.replace_lane(f32x4.div(totals, f32x4.splat(aligned)), 0, aligned / <f32>min(x.length, y.length));
  out.lines = f32x4.mul(f32x4.sub(means, TYPICAL_LINES), LINES_GAINS);
  out.size = sizeOf(x.length + y.length, 2);
  out.excess = PAIR_GAIN * sqrt(<f32>abs(x.length - y.length) / <f32>max(x.length, y.length)) - 1;
  out.scarcity = x.scarcity + y.scarcity - 1;
  out.identity = PAIR_GAIN * (x.identity + y.identity) - PAIR_IDENTITY_OFFSET;
}

/** One bit for each of 16 neighbours that differ. */
function differences(x: u32, y: u32): u32 {
  return ((x ^ y) | ((x ^ y) >> 1)) & LOW_BITS;
}

function floats(a: i32, b: i32, c: i32, d: i32): v128 {
  return f32x4.convert_i32x4_s(
    i32x4.replace_lane(i32x4.replace_lane(i32x4.replace_lane(i32x4.splat(a), 1, b), 2, c), 3, d),
  );
}

function describeResiduePair(a: usize, i: i32, b: usize, j: i32, out: LineFeatures): void {
  const x = residue(a, i);
  const y = residue(b, j);
  out.embedding = f32x4.add(
    f32x4.add(f32x4.mul(x.embedding0, y.embedding0), f32x4.mul(x.embedding1, y.embedding1)),
    f32x4.add(f32x4.mul(x.embedding2, y.embedding2), f32x4.mul(x.embedding3, y.embedding3)),
  );
  out.factors = scaled(f32x4.add(x.factors, y.factors), 0.5);
  out.pairingProduct = f32x4.mul(x.pairing, y.pairing);
  out.pairingSum = f32x4.sub(f32x4.add(x.pairing, y.pairing), f32x4.splat(1));
  out.contextSum = f32x4.sub(f32x4.add(contextOf(x), contextOf(y)), f32x4.splat(1));
  const before = differences(x.before, y.before);
  const after = differences(x.after, y.after);
  const counts = floats(
    <i32>(x.code == y.code && x.code != AMBIGUOUS),
    <i32>((x.code ^ y.code) == TRANSITION),
    TYPICAL_DIFFERENCES_OF_SIX - <i32>popcnt(before & SIX_NEAREST),
    TYPICAL_DIFFERENCES_OF_SIX - <i32>popcnt(after & SIX_NEAREST),
  );
  out.identity = f32x4.mul(counts, IDENTITY_GAINS);
  out.profileOverlap = 2 * sumLanes(f32x4.mul(x.profile, y.profile));
  out.profileOfBase = profileAt(x, y.code) + profileAt(y, x.code);
  out.bothConserved = x.conservation * y.conservation;
  out.surroundings = SURROUNDINGS_OFFSET - SURROUNDINGS_GAIN * <f32>popcnt<u32>(before | (after << 1));
  const restA = header(a).length - i;
  const restB = header(b).length - j;
  const distances = floats(END_STEP * (min(i, j) - 1), END_STEP * min(restA, restB), abs(i - j), abs(restA - restB));
  out.ends = f32x4.div(f32x4.splat(HALF_NEAR), f32x4.add(distances, f32x4.splat(HALF_NEAR)));
}

function describeRivals(lengthA: i32, starts: usize, candidates: usize, features: usize): void {
  for (let i = 1; i <= lengthA; i++) {
    const row = rivalsOf(rowRivals, i);
    for (let number = integer(starts, i), last = integer(starts, i + 1); number < last; number++) {
      const column = rivalsOf(columnRivals, candidate(candidates, number).target);
      const out = LineFeatures.at(features, number);
      out.rivalSupport = f32x4.sqrt(scaled(f32x4.add(row.support, column.support), 0.5));
      const sums = f32x4.sub(f32x4.add(row.aligned, column.aligned), f32x4.splat(1));
      out.rivalLines = v128.shuffle<f32>(sums, f32x4.pmin(row.aligned, column.aligned), 0, 1, 2, 7);
    }
  }
}

/** What a line tells its neighbours on the diagonal. */
function summaryOf(line: LineFeatures): v128 {
  return vector(line.supportFolded, line.identitySame, line.supportRootRefined, line.posteriorRootDirect);
}

function faded(nearest: v128, beyond: v128): v128 {
  return f32x4.add(scaled(nearest, DIAGONAL_SHARE), scaled(beyond, DIAGONAL_FADING));
}

function latestOf(j: i32): Latest {
  return changetype<Latest>(latest + <usize>j * offsetof<Latest>());
}

function forgetColumns(lengthB: i32): void {
  memory.fill(latest, <u8>-1, <usize>(lengthB + 2) * offsetof<Latest>());
}

// Each pass takes a row against the diagonal's direction, so that a column is read before this row claims it.

function describePrevious(lengthA: i32, lengthB: i32, starts: usize, candidates: usize, features: usize): void {
  forgetColumns(lengthB);
  for (let i = 1; i <= lengthA; i++) {
    for (let number = integer(starts, i + 1) - 1, first = integer(starts, i); number >= first; number--) {
      const j = candidate(candidates, number).target;
      const out = LineFeatures.at(features, number);
      if (latestOf(j - 1).row == i - 1) {
        const neighbour = LineFeatures.at(features, latestOf(j - 1).number);
        out.previous = summaryOf(neighbour);
        out.beforePrevious = faded(neighbour.previous, neighbour.beforePrevious);
      } else {
        out.previous = f32x4.splat(0);
        out.beforePrevious = f32x4.splat(0);
      }
      latestOf(j).row = i;
      latestOf(j).number = number;
    }
  }
}

function describeNext(lengthA: i32, lengthB: i32, starts: usize, candidates: usize, features: usize): void {
  forgetColumns(lengthB);
  for (let i = lengthA; i >= 1; i--) {
    for (let number = integer(starts, i), last = integer(starts, i + 1); number < last; number++) {
      const j = candidate(candidates, number).target;
      const out = LineFeatures.at(features, number);
      if (latestOf(j + 1).row == i + 1) {
        const neighbour = LineFeatures.at(features, latestOf(j + 1).number);
        out.next = summaryOf(neighbour);
        out.afterNext = faded(neighbour.next, neighbour.afterNext);
      } else {
        out.next = f32x4.splat(0);
        out.afterNext = f32x4.splat(0);
      }
      latestOf(j).row = i;
      latestOf(j).number = number;
    }
  }
}
