// How a base pair lies among the others: what it encloses, what it crosses, and what lies across a small loop from it.
import { addTo, scaled } from '../../wasm/kernel/lanes';
import { basePair, basePairsOf, header, VECTOR, vectorAt } from './access';
import { BasePairFeatures, RivalPairs } from './generated';

/** The most unpaired bases on one strand of a small loop. */
const WIDEST_LOOP = 4;
/** Support across a loop is divided by this, plus so much for each base in it and for each that one side has more. */
const LOOP_COST: f32 = 0.7;
const SIZE_COST: f32 = 0.1;
const LOPSIDED_COST: f32 = 0.2;
/** The sums of beliefs at which the features are a half. */
const HALF_CROSSING: f32 = 1.5;
const HALF_ENCLOSED: f32 = 4;

export function rivalsOf(rivals: usize, i: i32): RivalPairs {
  return changetype<RivalPairs>(rivals + <usize>i * offsetof<RivalPairs>());
}

function saturated(sum: v128, half: f32): v128 {
  const some = f32x4.pmax(sum, f32x4.splat(0));
  return f32x4.div(some, f32x4.add(some, f32x4.splat(half)));
}

/** The features' roots are set, and so are the rivals' sums. `scratch` is cleared, two vectors for each residue. */
export function describeSurroundings(record: usize, rivals: usize, scratch: usize, features: usize): void {
  const length = header(record).length;
  const count = header(record).basePairs;
  const pairs = basePairsOf(record);
  const pairedBefore = scratch;
  // A Fenwick tree over the right residues of the pairs that start further right.
  const tree = scratch + <usize>(length + 2) * VECTOR;
  for (let i = 1; i <= length; i++)
    v128.store(vectorAt(pairedBefore, i + 1), f32x4.add(v128.load(vectorAt(pairedBefore, i)), rivalsOf(rivals, i).sum));
  for (let number = count - 1, inside = count; number >= 0; number--) {
    const i = basePair(pairs, number).left;
    const j = basePair(pairs, number).right;
    for (; basePair(pairs, inside - 1).left > i; inside--) {
      const root = BasePairFeatures.at(features, inside - 1).root;
      for (let node = basePair(pairs, inside - 1).right; node <= length; node += node & -node)
        addTo(vectorAt(tree, node), f32x4.mul(root, root));
    }
    let enclosed = f32x4.splat(0);
    for (let node = j - 1; node > 0; node -= node & -node)
      enclosed = f32x4.add(enclosed, v128.load(vectorAt(tree, node)));
    const ends = f32x4.sub(v128.load(vectorAt(pairedBefore, j)), v128.load(vectorAt(pairedBefore, i + 1)));
    const out = BasePairFeatures.at(features, number);
    out.enclosed = saturated(enclosed, HALF_ENCLOSED);
    out.crossing = saturated(f32x4.sub(ends, scaled(enclosed, 2)), HALF_CROSSING);
    for (let other = inside; other < count && basePair(pairs, other).left <= i + 1 + WIDEST_LOOP; other++) {
      const inner = basePair(pairs, other);
      const before = inner.left - i - 1;
      const after = j - inner.right - 1;
      // Pairs of one unbroken helix are the helix sums' business.
      if (<u32>after > <u32>WIDEST_LOOP || (before == after && inner.outer >= 0)) continue;
      const share: f32 =
        <f32>1 / (LOOP_COST + SIZE_COST * <f32>(before + after) + LOPSIDED_COST * <f32>abs(before - after));
      const its = BasePairFeatures.at(features, other);
      out.innerLoop = f32x4.pmax(out.innerLoop, scaled(its.root, share));
      its.outerLoop = f32x4.pmax(its.outerLoop, scaled(out.root, share));
    }
  }
}
