// The small family of a window's groups, whose lines stand for all lines between their members.
import { Pair } from '../../progressive/kernel/pairs';
import { Bytes, carve, Doubles, endOfPlan, Integers, recordAt, startAt } from '../../wasm/kernel/flat';
import { addLine, beginPart, built, endPart, planPart } from './build';

/** Marks an anchor among the sums. */
const REQUIRED: f64 = Infinity;

/** Raises each line's weight by that of its best match with a line that the alignment realizes. The last two are scratch, by line. */
export function addMatchProfits(
  pair: Pair,
  columnsA: Integers,
  columnsB: Integers,
  left: Integers,
  right: Integers,
  weight: Integers,
  matches: i32,
  isRealized: Bytes,
  best: Integers,
): void {
  const lines = pair.lineStart[pair.length];
  for (let i = 0, line = 0; i < pair.length; i++)
    for (; line < pair.lineStart[i + 1]; line++) isRealized[line] = <u8>(columnsA[i] == columnsB[pair.target[line]]);
  best.clear(lines);
  for (let match = 0; match < matches; match++) {
    best[left[match]] = max(best[left[match]], weight[match] * <i32>isRealized[right[match]]);
    best[right[match]] = max(best[right[match]], weight[match] * <i32>isRealized[left[match]]);
  }
  for (let line = 0; line < lines; line++) pair.weight[line] += <f32>best[line];
}

let lengths = changetype<Integers>(0);
let groups: i32;
/** The groups' residues are numbered from `offsets`, and the table has a sum for any two of the `size`. */
let offsets = changetype<Integers>(0);
let size: i32;
let table = changetype<Doubles>(0);

export function planWindow(address: usize, own: Integers, count: i32): f64 {
  lengths = own;
  groups = count;
  size = 0;
  for (let group = 0; group < groups; group++) size += lengths[group];
  startAt(address);
  offsets = carve<i32>(groups);
  table = carve<f64>(size * size);
  return endOfPlan();
}

/** By sequence: its first residue in the window, and its group. */
export function sumWindow(pairs: usize, count: i32, first: Integers, groupOf: Integers): void {
  for (let group = 0, offset = 0; group < groups; offset += lengths[group++]) offsets[group] = offset;
  table.clear(size * size);
  for (let number = 0; number < count; number++) {
    const pair = recordAt<Pair>(pairs, number);
    if (groupOf[pair.a] != groupOf[pair.b])
      sumPair(pair, first[pair.a], first[pair.b], groupOf[pair.a], groupOf[pair.b]);
  }
}

function sumPair(pair: Pair, firstA: i32, firstB: i32, groupA: i32, groupB: i32): void {
  const own = table.from((offsets[groupA] - firstA) * size + offsets[groupB] - firstB);
  const endA = firstA + lengths[groupA];
  const lengthB = <u32>lengths[groupB];
  for (let i = firstA, line = pair.lineStart[i]; i < endA; i++) {
    for (const end = pair.lineStart[i + 1]; line < end; line++) {
      const j = pair.target[line];
      if (<u32>(j - firstB) < lengthB) own[i * size + j] += pair.weight[line];
    }
  }
}

/** The line between two of the groups' residues, each by its place in the window. */
export function requireInWindow(groupA: i32, i: i32, groupB: i32, j: i32): void {
  table[(offsets[groupA] + i) * size + offsets[groupB] + j] = REQUIRED;
}

function sumOf(x: i32, y: i32): f64 {
  return table[x * size + y] + table[y * size + x];
}

export function planWindowPart(address: usize): f64 {
  let lines = 0;
  for (let a = 0; a < groups; a++) {
    const end = offsets[a] + lengths[a];
    for (let x = offsets[a]; x < end; x++) for (let y = end; y < size; y++) lines += <i32>(sumOf(x, y) != 0);
  }
  return planPart(address, lengths, groups, lines, 0, 0);
}

export function buildWindowPart(): void {
  beginPart();
  const first = built.first;
  for (let a = 0; a < groups; a++) {
    for (let b = a + 1; b < groups; b++) {
      for (let x = first[a]; x < first[a + 1]; x++) {
        for (let y = first[b]; y < first[b + 1]; y++) {
          const weight = sumOf(x, y);
          if (weight != 0) addLine(x, y, weight == REQUIRED ? 0 : weight, weight == REQUIRED);
        }
      }
    }
  }
  endPart();
}
