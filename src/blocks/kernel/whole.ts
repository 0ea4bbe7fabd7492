// The lines and matches of a family's pairs, as those of the part that is being built.
import { Integers, NONE } from '../../wasm/kernel/flat';
import { addEnd, addLine, built } from './build';

/**
 * `anchors` has two residues each. One that is not listed becomes a line of weight 0.
 * Each line's target is replaced by its new number.
 */
export function addPairLines(
  a: i32,
  b: i32,
  lineStart: Integers,
  target: Integers,
  weight: Integers,
  anchors: Integers,
  anchorCount: i32,
): void {
  const firstA = built.first[a];
  const firstB = built.first[b];
  for (let i = 0, anchor = 0, length = built.lengthOf(a); i < length; i++) {
    let isDue = anchor < anchorCount && anchors[2 * anchor] == i;
    const anchored = isDue ? anchors[2 * anchor + 1] : NONE;
    anchor += <i32>isDue;
    for (let line = lineStart[i]; line < lineStart[i + 1]; line++) {
      const j = target[line];
      if (isDue && anchored < j) addLine(firstA + i, firstB + anchored, 0, true);
      isDue = isDue && anchored > j;
      target[line] = addLine(firstA + i, firstB + j, weight[line], j == anchored);
    }
    if (isDue) addLine(firstA + i, firstB + anchored, 0, true);
  }
}

export function addPairMatches(numbers: Integers, left: Integers, right: Integers, weight: Integers, count: i32): void {
  for (let match = 0; match < count; match++) {
    addEnd(numbers[left[match]], <f64>weight[match] / 2);
    addEnd(numbers[right[match]], <f64>weight[match] / 2);
  }
}
