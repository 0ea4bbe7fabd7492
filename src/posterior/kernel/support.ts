// A line's support: the base pairs of both its residues whose other ends are probably aligned too. One row's base pairs
// are spread over the residues of `b` once, so that each line of the row costs only its own residue's partners.
import { addTo } from '../../wasm/kernel/lanes';
import { candidate, integer, PARTNER, partner, partnersOf, VECTOR, vectorAt } from './access';
import { LineFeatures, NEAR_SPANS } from './generated';

/** What a pair counts for spans that differ by 1 and by 2. Only the two flattened kinds of support are so lenient. */
const ONE_OFF = f32x4(0, 0.7, 0, 0.7);
const TWO_OFF = f32x4(0, 0.5, 0, 0.5);
/** Up to this length it is quicker to clear the sums of all residues than those that were reached. */
const LONGEST_WIPED = 200;

/** Where the sum stands for the pairs whose other end may face residue `l` of `b`, on one side of the line. */
function reachOf(reach: usize, l: i32, isRightward: bool): usize {
  return vectorAt(reach, 2 * l + <i32>isRightward);
}

export function reachBytes(lengthB: i32): usize {
  return reachOf(0, lengthB + 1, false);
}

/** Writes each candidate's weight in the four kinds of support: q, √q, q, √q. */
export function weighCandidates(candidates: usize, count: i32, weights: usize): void {
  for (let number = 0; number < count; number++) {
    const blend = f32x4.splat(candidate(candidates, number).blend);
    v128.store(vectorAt(weights, number), v128.shuffle<f32>(blend, f32x4.sqrt(blend), 0, 5, 2, 7));
  }
}

/** Spreads residue i's base pairs over `reach`, and over `bySpan`, which takes negative spans too. */
export function reachPartners(
  a: usize,
  i: i32,
  starts: usize,
  candidates: usize,
  lineWeights: usize,
  reach: usize,
  bySpan: usize,
): void {
  for (let at = partnersOf(a, i), end = partnersOf(a, i + 1); at < end; at += PARTNER) {
    const k = partner(at).position;
    const weights = partner(at).weights;
    const side = reachOf(reach, 0, k > i);
    for (let number = integer(starts, k), last = integer(starts, k + 1); number < last; number++) {
      const term = f32x4.mul(weights, v128.load(vectorAt(lineWeights, number)));
      addTo(reachOf(side, candidate(candidates, number).target, false), term);
    }
    const span = vectorAt(bySpan, k - i);
    const oneOff = f32x4.mul(weights, ONE_OFF);
    const twoOff = f32x4.mul(weights, TWO_OFF);
    addTo(span, weights);
    addTo(span - VECTOR, oneOff);
    addTo(span + VECTOR, oneOff);
    addTo(span - 2 * VECTOR, twoOff);
    addTo(span + 2 * VECTOR, twoOff);
  }
}

/** Undoes `reachPartners`. */
export function clearPartners(
  a: usize,
  i: i32,
  lengthB: i32,
  starts: usize,
  candidates: usize,
  reach: usize,
  bySpan: usize,
): void {
  const isWipedWhole = lengthB <= LONGEST_WIPED;
  if (isWipedWhole) memory.fill(reach, 0, reachBytes(lengthB));
  for (let at = partnersOf(a, i), end = partnersOf(a, i + 1); at < end; at += PARTNER) {
    const k = partner(at).position;
    if (!isWipedWhole) {
      for (let number = integer(starts, k), last = integer(starts, k + 1); number < last; number++)
        v128.store(reachOf(reach, candidate(candidates, number).target, k > i), f32x4.splat(0));
    }
    const span = k - i;
    for (let near = span - NEAR_SPANS; near <= span + NEAR_SPANS; near++)
      v128.store(vectorAt(bySpan, near), f32x4.splat(0));
  }
}

/** Writes the supports of the line to residue j of `b`, and returns the plain one before its root is taken. */
export function describeSupport(b: usize, j: i32, reach: usize, bySpan: usize, out: LineFeatures): v128 {
  let support = f32x4.splat(0);
  let equalSpanSupport = support;
  let equalSpans = support;
  for (let at = partnersOf(b, j), end = partnersOf(b, j + 1); at < end; at += PARTNER) {
    const l = partner(at).position;
    const weights = partner(at).weights;
    const term = f32x4.mul(weights, v128.load(reachOf(reach, l, l > j)));
    const sameSpan = v128.load(vectorAt(bySpan, l - j));
    support = f32x4.add(support, term);
    equalSpanSupport = f32x4.add(equalSpanSupport, f32x4.mul(term, sameSpan));
    equalSpans = f32x4.add(equalSpans, f32x4.mul(weights, sameSpan));
  }
  out.support = f32x4.sqrt(support);
  out.equalSpanSupport = f32x4.sqrt(equalSpanSupport);
  out.equalSpans = f32x4.sqrt(equalSpans);
  return support;
}
