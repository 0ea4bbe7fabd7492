// Gap-aware heuristics: progressive alignment of groups, and iterative refinement under the objective.
import { partners, type Alignment } from '../model/alignment.js';
import type { AlignmentGraph } from '../model/graph.js';
import { pairObjective } from '../model/objective.js';
import { alignGroups, alignmentOfGroup, groupOf, type Group, type Profits } from './groups.js';

export interface RefineOptions {
  /** Steers the realignments. Only the objective decides whether one is kept. */
  readonly profits?: Profits;
  /** The most passes over the splits; 4 by default. */
  readonly rounds?: number;
}

export interface Scored {
  readonly alignment: Alignment;
  readonly score: number;
}

const MOST_SEQUENCES_FOR_DOUBLES = 8;

/** Adds the sequences one by one. */
export function alignByGroups(graph: AlignmentGraph): Alignment {
  const singles = graph.codes.map(({ length: width }, s): Group => {
    return { members: [s], width, columns: [Int32Array.from({ length: width }, (_, i) => i)] };
  });
  if (singles.length === 0) return { width: 0, columns: [] };
  return alignmentOfGroup(singles.reduce((group, single) => alignGroups(graph, group, single)));
}

/** The sets of sequences to realign against the rest: each one, and in small families each two. */
function splitsOf({ codes, pairs }: AlignmentGraph): number[][] {
  const singles = codes.map((_, s) => [s]);
  if (codes.length <= 2) return singles.slice(1);
  if (codes.length === 3 || codes.length > MOST_SEQUENCES_FOR_DOUBLES) return singles;
  return [...singles, ...pairs.filter(({ a }) => codes.length > 4 || a === 0).map(({ a, b }) => [a, b])];
}

/** Realigns split after split, and gives the best alignment so far after each. */
export function* refinements(graph: AlignmentGraph, start: Alignment, options: RefineOptions = {}): Generator<Scored> {
  const { profits, rounds = 4 } = options;
  const splits = splitsOf(graph);
  const scoreOf = (alignment: Alignment, p: number): number =>
    pairObjective(graph, graph.pairs[p], partners(alignment, graph.pairs[p].a, graph.pairs[p].b));
  const scores = graph.pairs.map((_, p) => scoreOf(start, p));
  let best = start;
  for (let turn = 0, idle = 0; turn < rounds * splits.length && idle < splits.length; turn++, idle++) {
    const inside = new Set(splits[turn % splits.length]);
    const rest = [...graph.codes.keys()].filter((s) => !inside.has(s));
    const candidate = alignmentOfGroup(alignGroups(graph, groupOf(best, [...inside]), groupOf(best, rest), profits));
    const changed = [...scores.keys()].filter((p) => inside.has(graph.pairs[p].a) !== inside.has(graph.pairs[p].b));
    const rescored = changed.map((p) => scoreOf(candidate, p));
    if (rescored.reduce((sum, score) => sum + score, 0) > changed.reduce((sum, p) => sum + scores[p], 0)) {
      changed.forEach((p, n) => (scores[p] = rescored[n]));
      [best, idle] = [candidate, 0];
    }
    yield { alignment: best, score: scores.reduce((sum, score) => sum + score, 0) };
  }
}
