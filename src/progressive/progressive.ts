// Progressive alignment and refinement over weighted lines, with free gaps.
import type { Alignment } from '../model/alignment.js';
import type { AnchorRanks } from '../model/anchors.js';
import { atOnce } from '../model/watch.js';
import { GaplessMerger, type Members } from './gapless-merge.js';
import { averageLinkage, clades, leavesUnder, type Clades, type Merges } from './guide-tree.js';
import { mergeKernels } from './instance.js';
import type { WeightedLines } from './lines.js';

export type { WeightedLines };

export interface ProgressiveSettings {
  /** By default `guideTree`. */
  readonly merges?: Merges;
  readonly ranks?: AnchorRanks;
  /** How often each clade is taken out and aligned again to the rest, which never lowers the weight. */
  readonly refinements?: number;
  /** Larger clades are left alone: each costs its size times the rest's, and it is the small ones that get misplaced. */
  readonly largestRefined?: number;
}

/** Joins first the sequences whose lines are heaviest, and before them any whose pair is not among `pairs`. */
export function guideTree(lengths: readonly number[], pairs: readonly WeightedLines[]): Merges {
  const distances = new Float64Array(lengths.length ** 2).fill(-Number.MAX_SAFE_INTEGER);
  for (const { a, b, lineStart, lineWeight } of pairs) {
    let sum = 0;
    for (let i = 0, line = 0; i < lengths[a]; i++) {
      let heaviest = 0;
      for (; line < lineStart[i + 1]; line++) heaviest = Math.max(heaviest, lineWeight[line]);
      sum += heaviest;
    }
    distances[a * lengths.length + b] = -sum / Math.max(1, lengths[a] + lengths[b]);
  }
  return averageLinkage(lengths.length, (a, b) => distances[a * lengths.length + b]);
}

export function progressiveAlignment(
  lengths: readonly number[],
  pairs: readonly WeightedLines[],
  settings: ProgressiveSettings = {},
): Alignment {
  return atOnce(progressiveSteps(lengths, pairs, settings));
}

/** The same, with a pause after each merge. */
export function* progressiveSteps(
  lengths: readonly number[],
  pairs: readonly WeightedLines[],
  settings: ProgressiveSettings = {},
): Generator<void, Alignment> {
  const { merges = guideTree(lengths, pairs), ranks, refinements = 0, largestRefined = Infinity } = settings;
  const tree = clades(merges);
  const kernel = mergeKernels.borrow();
  const merger = new GaplessMerger(kernel, lengths, pairs, ranks);
  const pairsOf = lengths.map((): number[] => []);
  pairs.forEach(({ a, b }, number) => {
    pairsOf[a].push(number);
    pairsOf[b].push(number);
  });
  /** The numbers of the pairs from the members to the sequences that `wanted` accepts. */
  const pairsFrom = ({ list }: Members, wanted: (sequence: number) => boolean): number[] => {
    const found: number[] = [];
    for (const member of list)
      for (const number of pairsOf[member]) if (wanted(pairs[number].a + pairs[number].b - member)) found.push(number);
    return found;
  };

  const groups = lengths.map((_, s) => merger.single(s));
  for (const children of merges) {
    const [small, large] = children.toSorted((x, y) => tree.size[x] - tree.size[y]);
    const members = membersOf(tree, small);
    groups.push(merger.merge(members, groups[small], groups[large], pairsFrom(members, membersOf(tree, large).has)));
    groups[small] = groups[large] = [];
    yield;
  }

  let all = groups[groups.length - 1];
  const largestFirst = [...groups.keys()]
    .sort((x, y) => tree.size[y] - tree.size[x])
    .slice(1)
    .filter((node) => tree.size[node] <= largestRefined);
  for (let pass = 0; pass < refinements && lengths.length > 2; pass++) {
    for (const node of largestFirst) {
      const members = membersOf(tree, node);
      all = merger.merge(
        members,
        ...merger.split(members, all),
        pairsFrom(members, (sequence) => !members.has(sequence)),
      );
      yield;
    }
  }
  const alignment = merger.alignment(all);
  mergeKernels.giveBack(kernel);
  return alignment;
}

function membersOf(tree: Clades, node: number): Members {
  const { first, size } = tree;
  return {
    list: leavesUnder(tree, node),
    has: (leaf) => first[leaf] >= first[node] && first[leaf] < first[node] + size[node],
  };
}
