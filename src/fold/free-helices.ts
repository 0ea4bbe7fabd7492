// Pairs that a nested fold cannot give, as those of a pseudoknot. Every helix is scored on its own, by its stacks and by
// how free the fold leaves its two strands, whatever it crosses.
import { BASES, isWeak, PAIR_TYPES } from '../model/energy.js';
import { isKnown, type PairProbabilities } from '../model/structure.js';
import { DOUBLE_BYTES, WORD_BYTES } from '../wasm/struct.js';
import { helixKernel } from './ensemble.js';
import { turner2004 } from './turner2004.js';

/** The pairs of a fold and of the free helices. Those of the helices alone have a probability of 0. */
export interface PossiblePairs extends PairProbabilities {
  /** The pair's share of the free helices' weight at its residues, or 0 if that is small. */
  readonly free: Float32Array;
}

export interface RefinedPairs extends PossiblePairs {
  /** The probability in the light of the other sequences. */
  readonly refined: Float32Array;
}

// These were chosen to find most of the training families' crossing pairs with one more pair for every two residues.
const LEAST_FREE = 0.05;
/** An energy of this many hundredths of a kcal/mol divides a weight by e. */
const ENERGY_UNIT = 90;
/** What a base that always pairs keeps of its freedom. */
const LEAST_FREEDOM = 0.02;
/** Keeps the work linear in the length. */
const LONGEST_SPAN = 600;
/** Few sequences have more pairs of that weight than so many a residue. */
const USUAL_PAIRS = 16;

const NO_PAIR = PAIR_TYPES.length;
const TYPES = new Uint8Array(BASES.length ** 2).fill(NO_PAIR);
PAIR_TYPES.forEach((pair, type) => (TYPES[BASES.length * BASES.indexOf(pair[0]) + BASES.indexOf(pair[1])] = type));

/** Of a helix's end by its type, and of a stack by the types of its outer and its inner pair. */
let factors: { ends: Float64Array; stacks: Float64Array } | undefined;

function factorsOf({ stack, weakEnd } = turner2004()): NonNullable<typeof factors> {
  return {
    ends: Float64Array.from(PAIR_TYPES, (_, type) => Math.exp(isWeak(type) ? -weakEnd / ENERGY_UNIT : 0)),
    // The energies name the inner pair from its other end.
    stacks: Float64Array.from(stack, (_, at) => Math.exp(-stack[at ^ 1] / ENERGY_UNIT)),
  };
}

/** The probability that each residue is unpaired, to the power of ¾. */
function freedomOf(length: number, { left, right, probability }: PairProbabilities): Float64Array {
  const unpaired = new Float64Array(length).fill(1);
  for (let at = 0; at < left.length; at++) {
    unpaired[left[at]] -= probability[at];
    unpaired[right[at]] -= probability[at];
  }
  return unpaired.map((chance) => {
    const root = Math.sqrt(Math.max(0, chance) + LEAST_FREEDOM);
    return root * Math.sqrt(root);
  });
}

/** The shares that reach `LEAST_FREE`, by left residue times length plus right residue. */
function freeShares(
  codes: Uint8Array,
  freedom: Float64Array,
  span: number,
  room = USUAL_PAIRS * codes.length,
): Map<number, number> {
  const { ends, stacks } = (factors ??= factorsOf());
  const kernel = helixKernel();
  const { exports } = kernel;
  exports.useHelixFactors(kernel.put(TYPES), BASES.length, NO_PAIR, kernel.put(ends), kernel.put(stacks));
  const [pairs, weights] = [kernel.allocate(2 * WORD_BYTES * room), kernel.allocate(DOUBLE_BYTES * room)];
  kernel.reach(exports.planHelices(kernel.top, codes.length, pairs, weights, room));
  const listed = exports.weighHelices(kernel.put(codes), kernel.put(freedom), span, LEAST_FREE);
  if (listed > room) return freeShares(codes, freedom, span, listed);
  const shares = new Map<number, number>();
  for (let pair = 0, count = exports.shareHelices(LEAST_FREE), at = pairs / WORD_BYTES; pair < count; pair++, at += 2)
    shares.set(kernel.i32[at] * codes.length + kernel.i32[at + 1], kernel.f64[weights / DOUBLE_BYTES + pair]);
  return shares;
}

export function withoutFreeHelices(folded: PairProbabilities): PossiblePairs {
  return { ...folded, free: new Float32Array(folded.left.length) };
}

/** A known structure gets none. */
export function withFreeHelices(codes: Uint8Array, folded: PairProbabilities, maxSpan = Infinity): PossiblePairs {
  if (isKnown(folded)) return withoutFreeHelices(folded);
  const { length } = codes;
  const shares = freeShares(codes, freedomOf(length, folded), Math.min(maxSpan, LONGEST_SPAN));
  const keys = Float64Array.from([...shares.keys(), Infinity]).sort();
  const most = folded.left.length + shares.size;
  const [left, right] = [new Int32Array(most), new Int32Array(most)];
  const [probability, free] = [new Float32Array(most), new Float32Array(most)];
  let count = 0;
  for (let at = 0, next = 0; at + next < most; count++) {
    const own = at < folded.left.length ? folded.left[at] * length + folded.right[at] : Infinity;
    const key = Math.min(own, keys[next]);
    left[count] = Math.floor(key / length);
    right[count] = key % length;
    if (key === own) probability[count] = folded.probability[at++];
    if (key === keys[next]) free[count] = shares.get(keys[next++]) ?? 0;
  }
  return {
    left: left.slice(0, count),
    right: right.slice(0, count),
    probability: probability.slice(0, count),
    free: free.slice(0, count),
  };
}
