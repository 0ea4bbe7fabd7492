// Known structures outrank predictions: where a row with a known structure has residues, such rows alone decide.
import { heaviestNested } from '../fold/accuracy.js';
import type { Alignment } from '../model/alignment.js';
import { type Edge, maximumWeightMatching } from '../model/matching.js';
import { type BasePair, isKnown, type PairProbabilities, pairProbabilities } from '../model/structure.js';

/**
 * The pairs that at least half of the known rows have, among those with residues in the pair's columns,
 * and the predicted pairs that lie where no known row has a residue.
 */
export function respectKnown(
  predicted: readonly BasePair[],
  probabilities: readonly PairProbabilities[],
  alignment: Alignment,
  nested: boolean,
): BasePair[] {
  const { width } = alignment;
  const filled = new Int32Array(width);
  const votes = new Map<number, number>();
  probabilities.forEach((pairs, s) => {
    if (!isKnown(pairs)) return;
    const columns = alignment.columns[s];
    for (const column of columns) filled[column]++;
    pairs.left.forEach((i, at) => {
      const key = columns[i] * width + columns[pairs.right[at]];
      votes.set(key, (votes.get(key) ?? 0) + 1);
    });
  });
  const agreed = [...votes]
    .map(([key, count]): Edge => [Math.floor(key / width), key % width, count])
    .filter(([i, j, count]) => 2 * count >= Math.min(filled[i], filled[j]));
  const inserted = predicted.filter(([i, j]) => filled[i] + filled[j] === 0);
  if (!nested)
    return [...maximumWeightMatching(width, agreed).map(([i, j]): BasePair => [i, j]), ...inserted].sort(
      (x, y) => x[0] - y[0],
    );
  // All predicted pairs together weigh less than one vote.
  const { left, right, probability } = pairProbabilities([
    ...agreed,
    ...inserted.map(([i, j]): Edge => [i, j, 1 / width]),
  ]);
  return heaviestNested(left, right, probability, width).map((at) => [left[at], right[at]]);
}
