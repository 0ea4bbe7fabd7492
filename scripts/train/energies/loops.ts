// All structures that a list of pairs can form, as a hypergraph whose edges name the energies that they use.
import type { LoopEnergies } from '../../../src/fold/ensemble.js';
import { SHAPE_ROW, SIDE_FIELDS, SIDE_RECORD, TABLES, type TableName } from '../../../src/fold/loop-energies.js';
import { LONGEST_LOOP, PAIR_TYPES, SIDES } from '../../../src/model/energy.js';
import { AMBIGUOUS } from '../../../src/model/sequence.js';
import type { PairProbabilities } from '../../../src/model/structure.js';

/** An edge adds the product of two nodes and of three energies' weights to its head. Heads come after their parts. */
export const EDGE = { head: 0, first: 1, second: 2, energies: 3, words: 6 };
/** The node that weighs 1, and the energy that is 0. */
export const NOTHING = 0;

export interface Loops {
  readonly edges: Int32Array;
  /** The last node is the whole sequence. */
  readonly nodes: number;
  /** For each pair the edge that every structure with that pair passes. */
  readonly pairEdges: Int32Array;
}

/** All energies in one row: none, an unpaired base of a multiloop, each table, and what long hairpins add, by size. */
export interface EnergyRow {
  readonly energies: Float32Array;
  readonly starts: Readonly<Record<TableName | 'longHairpins', number>>;
}
export const MULTI_UNPAIRED = 1;
export const LONGEST_FOLDED = 400;

export function energyRow({ tables, multiUnpaired, extrapolation }: LoopEnergies): EnergyRow {
  const long = Float32Array.from({ length: LONGEST_FOLDED }, (_, size) =>
    size > LONGEST_LOOP ? extrapolation * Math.log(size / LONGEST_LOOP) : 0,
  );
  const parts = [Float32Array.of(0, multiUnpaired), ...tables, long];
  const energies = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let end = 0;
  const ends = parts.map((part) => (energies.set(part, end), (end += part.length)));
  const names = [...TABLES, 'longHairpins'];
  return { energies, starts: Object.fromEntries(names.map((name, at) => [name, ends[at]])) as EnergyRow['starts'] };
}

const FIELD = Object.fromEntries(SIDE_FIELDS.map((name, at) => [name, at])) as Record<
  (typeof SIDE_FIELDS)[number],
  number
>;
const CODES = AMBIGUOUS + 1;
const TYPES = PAIR_TYPES.length;
const SIDES_A_TYPE = SIDES / TYPES;
const LONGEST_SPECIAL = 6;

let buffer = new Int32Array(1 << 20);

/** The loops are those of src/fold/kernel. The result is valid until the next call. */
export function loopsOf(
  codes: Uint8Array,
  { left, right }: PairProbabilities,
  { sideOfBases, specialKeys }: LoopEnergies,
  { starts }: EnergyRow,
): Loops {
  const { length } = codes;
  let [words, nodes] = [0, NOTHING + 1];
  const edge = (head: number, first: number, second: number, x = NOTHING, y = NOTHING, z = NOTHING): void => {
    if (words + EDGE.words > buffer.length) buffer = Int32Array.from({ length: 2 * words }, (_, at) => buffer[at] ?? 0);
    buffer[words++] = head;
    buffer[words++] = first;
    buffer[words++] = second;
    buffer[words++] = x;
    buffer[words++] = y;
    buffer[words++] = z;
  };
  const codeAt = (i: number): number => (i >= 0 && i < length ? codes[i] : AMBIGUOUS);
  const sideOf = (p: number, q: number): number =>
    sideOfBases[CODES * (CODES * (CODES * codes[p] + codeAt(p + 1)) + codes[q]) + codeAt(q - 1)];
  const field = (side: number, at: number): number => starts.sides + SIDE_RECORD * side + at;
  const [inward, outward] = [left.map((i, at) => sideOf(i, right[at])), left.map((i, at) => sideOf(right[at], i))];
  const [pairNodes, pairEdges] = [new Int32Array(left.length), new Int32Array(left.length)];
  const endingAt = Array.from(codes, (): number[] => []);

  const hairpin = (head: number, pair: number): void => {
    const [i, j, side] = [left[pair], right[pair], inward[pair]];
    const size = j - i - 1;
    const key = size > LONGEST_SPECIAL ? 0 : codes.subarray(i, j + 1).reduce((sum, code) => CODES * sum + code, 1);
    const special = specialKeys.indexOf(key);
    if (special >= 0) return edge(head, NOTHING, NOTHING, starts.specialHairpins + special);
    const closure = field(side, size === 3 ? FIELD.terminal : FIELD.hairpin);
    edge(head, NOTHING, NOTHING, starts.hairpins + Math.min(size, LONGEST_LOOP), closure, starts.longHairpins + size);
  };

  const interior = (head: number, pair: number, inner: number, before: number, after: number): void => {
    const side = inward[pair],
      facing = outward[inner],
      part = pairNodes[inner];
    const type = (side / SIDES_A_TYPE) | 0,
      facingType = (facing / SIDES_A_TYPE) | 0;
    const short = Math.min(before, after),
      long = Math.max(before, after);
    if (long <= 1 && short === 0)
      return edge(head, part, NOTHING, (long ? starts.singleBulges : starts.stacks) + TYPES * type + facingType);
    if (long === 1) return edge(head, part, NOTHING, starts.oneByOne + TYPES * side + facingType);
    if (short === 1 && long === 2) {
      const [lone, other] = before === 1 ? [side, facing] : [facing, side];
      return edge(head, part, NOTHING, starts.oneByTwo + TYPES * CODES * lone + Math.floor(other / CODES));
    }
    let kind = short === 0 ? FIELD.terminal : short === 1 ? FIELD.oneByMany : FIELD.generic;
    let shape = starts.shapes + SHAPE_ROW * before + after;
    if (short === 2 && long === 2) [kind, shape] = [FIELD.twoByTwo, starts.twoByTwo + SIDES * side + facing];
    if (short === 2 && long === 3) [kind, shape] = [FIELD.twoByThree, NOTHING];
    edge(head, part, NOTHING, shape, field(side, kind), field(facing, kind));
  };

  const runs = [NOTHING];
  for (let size = 1; size < length; size++) edge((runs[size] = nodes++), runs[size - 1], NOTHING, MULTI_UNPAIRED);

  /** For each end the node of the stretch from `from` with two branches or more, if there is one. */
  const multiloops = (from: number, to: number): Int32Array => {
    const [some, more] = [new Int32Array(length), new Int32Array(length)];
    for (let j = from + 1; j <= to; j++) {
      const branches = endingAt[j];
      if (more[j - 1]) edge((more[j] = nodes++), more[j - 1], NOTHING, MULTI_UNPAIRED);
      for (const pair of branches) {
        if (left[pair] > from && some[left[pair] - 1])
          edge((more[j] ||= nodes++), some[left[pair] - 1], pairNodes[pair], field(outward[pair], FIELD.branch));
      }
      if (!some[j - 1] && branches.length === 0) continue;
      one[j] = nodes++;
      if (some[j - 1]) edge(one[j], one[j - 1], NOTHING, MULTI_UNPAIRED);
      for (const pair of branches)
        edge(one[j], runs[left[pair] - from], pairNodes[pair], field(outward[pair], FIELD.branch));
      edge((some[j] = nodes++), one[j], NOTHING);
      if (more[j]) edge(some[j], more[j], NOTHING);
    }
    return more;
  };
  const one = new Int32Array(length);

  for (let last = left.length - 1, first = last; last >= 0; last = first) {
    const i = left[last];
    while (first >= 0 && left[first] === i) first--;
    const more = multiloops(i + 1, right[last] - 1);
    for (let pair = first + 1; pair <= last; pair++) {
      const [j, loop] = [right[pair], nodes++];
      hairpin(loop, pair);
      if (more[j - 1]) edge(loop, more[j - 1], NOTHING, field(inward[pair], FIELD.closing));
      for (let inner = last + 1; inner < left.length && left[inner] - i - 1 <= LONGEST_LOOP; inner++) {
        const before = left[inner] - i - 1,
          after = j - right[inner] - 1;
        if (after >= 0 && before + after <= LONGEST_LOOP) interior(loop, pair, inner, before, after);
      }
      pairEdges[pair] = words / EDGE.words;
      edge((pairNodes[pair] = nodes++), loop, NOTHING);
    }
    for (let pair = first + 1; pair <= last; pair++) endingAt[right[pair]].push(pair);
  }

  const prefixes = [NOTHING];
  for (let j = 0; j < length; j++) {
    edge((prefixes[j + 1] = nodes++), prefixes[j], NOTHING);
    for (const pair of endingAt[j]) {
      const kind = FIELD.exterior + Number(left[pair] === 0) + 2 * Number(j === length - 1);
      edge(prefixes[j + 1], prefixes[left[pair]], pairNodes[pair], field(outward[pair], kind));
    }
  }
  return { edges: buffer.subarray(0, words), nodes, pairEdges };
}
