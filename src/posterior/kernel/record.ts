// Builds a sequence's record, and takes in what the networks say of its residues and base pairs.
import { exponential, vector } from '../../wasm/kernel/lanes';
import {
  AMBIGUOUS,
  BASE_BITS,
  BASE_PAIR,
  basePair,
  basePairsOf,
  header,
  integer,
  oneHot,
  PARTNER,
  partner,
  partnersOf,
  RESIDUE,
  residue,
  wordAt,
} from './access';
import { BASE_PAIR_OUTPUTS, Header, RESIDUE_OUTPUTS } from './generated';

/** The first belief in a pair that has all the free helices' weight. */
const FREE_BELIEF: f32 = 0.08;

export function recordBytes(length: i32, basePairs: i32): usize {
  return offsetof<Header>() + <usize>(length + 2) * RESIDUE + <usize>basePairs * (2 * PARTNER + BASE_PAIR);
}

/** Fills a cleared record from residue codes and sorted base pairs that count from 0. `cursors` is cleared, a word a residue. */
export function buildRecord(
  record: usize,
  length: i32,
  codes: usize,
  count: i32,
  lefts: usize,
  rights: usize,
  probabilities: usize,
  frees: usize,
  cursors: usize,
): void {
  header(record).length = length;
  header(record).basePairs = count;
  for (let number = 0; number < count; number++) {
    residue(record, integer(lefts, number) + 1).partners++;
    residue(record, integer(rights, number) + 1).partners++;
  }
  let offset = <u32>recordBytes(length, 0);
  for (let i = 0; i <= length + 1; i++) {
    const own = residue(record, i);
    const degree = own.partners;
    own.partners = offset;
    offset += degree * <u32>PARTNER;
    own.code = i >= 1 && i <= length ? <i32>load<u8>(codes + i - 1) : AMBIGUOUS;
    own.profile = oneHot(own.code);
    if (i > 1) own.before = (residue(record, i - 1).before << 2) | (residue(record, i - 1).code & BASE_BITS);
  }
  for (let i = length - 1; i >= 1; i--)
    residue(record, i).after = (residue(record, i + 1).after << 2) | (residue(record, i + 1).code & BASE_BITS);

  const pairs = basePairsOf(record);
  for (let number = 0; number < count; number++) {
    const pair = basePair(pairs, number);
    pair.left = integer(lefts, number) + 1;
    pair.right = integer(rights, number) + 1;
    pair.probability = load<f32>(wordAt(probabilities, number));
    pair.free = load<f32>(wordAt(frees, number));
    pair.refined = max(pair.probability, FREE_BELIEF * pair.free);
    pair.inner = pair.outer = -1;
    addPartner(record, cursors, pair.left, pair.right, number);
    addPartner(record, cursors, pair.right, pair.left, number);
    for (let at = partnersOf(record, pair.left - 1); at < partnersOf(record, pair.left); at += PARTNER) {
      if (partner(at).position != pair.right + 1) continue;
      pair.outer = partner(at).basePair;
      basePair(pairs, pair.outer).inner = number;
    }
  }
  weighPartners(record);
}

function addPartner(record: usize, cursors: usize, i: i32, position: i32, number: i32): void {
  const added = partner(partnersOf(record, i) + <usize>integer(cursors, i) * PARTNER);
  store<i32>(wordAt(cursors, i), integer(cursors, i) + 1);
  added.position = position;
  added.basePair = number;
}

/** Derives the partners' weights and the residues' pairing from the base pairs. */
function weighPartners(record: usize): void {
  const pairs = basePairsOf(record);
  for (let i = 1; i <= header(record).length; i++) {
    let rightward: f32 = 0,
      leftward: f32 = 0,
      likeliest: f32 = 0,
      onPrevious: f32 = 0,
      onNext: f32 = 0;
    for (let at = partnersOf(record, i), end = partnersOf(record, i + 1); at < end; at += PARTNER) {
      const pair = basePair(pairs, partner(at).basePair);
      const refined = pair.refined,
        root = sqrt(pair.probability);
      partner(at).weights = f32x4.replace_lane(f32x4.sqrt(vector(pair.probability, root, 0, refined)), 2, refined);
      const inward = pair.inner < 0 ? <f32>0 : min(refined, basePair(pairs, pair.inner).refined);
      const outward = pair.outer < 0 ? <f32>0 : min(refined, basePair(pairs, pair.outer).refined);
      if (pair.left == i) {
        rightward += refined;
        onPrevious += outward;
        onNext += inward;
      } else {
        leftward += refined;
        onPrevious += inward;
        onNext += outward;
      }
      if (refined > likeliest) likeliest = refined;
    }
    const own = residue(record, i);
    own.pairing = f32x4.sqrt(vector(rightward, leftward, max<f32>(0, 1 - rightward - leftward), likeliest));
    own.onPrevious = sqrt(onPrevious);
    own.onNext = sqrt(onNext);
  }
}

/** The residue network's outputs are the first fields of each residue. */
export function embedResidues(record: usize, outputs: usize): void {
  for (let i = 1; i <= header(record).length; i++) {
    memory.copy(
      changetype<usize>(residue(record, i)),
      wordAt(outputs, RESIDUE_OUTPUTS * (i - 1)),
      RESIDUE_OUTPUTS * sizeof<f32>(),
    );
  }
}

/** Takes the base-pair network's log odds as the refined probabilities. */
export function refineRecord(record: usize, outputs: usize): void {
  const pairs = basePairsOf(record);
  for (let number = 0; number < header(record).basePairs; number++) {
    const odds = f32x4.extract_lane(exponential(v128.load(wordAt(outputs, BASE_PAIR_OUTPUTS * number))), 0);
    // A known pair stays certain.
    if (basePair(pairs, number).probability < 1) basePair(pairs, number).refined = odds / (1 + odds);
  }
  weighPartners(record);
}
