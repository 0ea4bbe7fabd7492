// mLARA where gaps are free, at a cost that follows the doubt. docs/model.md describes the method.
import type { Alignment } from '../../model/alignment.js';
import type { AlignmentGraph } from '../../model/graph.js';
import { objective } from '../../model/objective.js';
import type { Solution } from '../../model/result.js';
import type { Search } from '../../model/search.js';
import { Node } from './node.js';
import { Relaxation } from './relaxation.js';
import { firstSchedule } from './schedule.js';
import { alignmentOf, columnsOf, wholePart } from './whole.js';
import { improveWindows } from './windows.js';
import type { Work } from './work.js';

/** In the units of `Meter`: the work on windows, which gives a better alignment only, and then that on the whole. */
export interface BlockBudget {
  readonly windows: number;
  readonly whole: number;
}

export interface BlockSolution extends Solution {
  /** How often a part was cut into two or more pieces, and how often one branched. */
  readonly splits: number;
  readonly branches: number;
}

interface Tree {
  readonly root: Node;
  /** The best alignment, if it is better than the start. */
  better(): Alignment | undefined;
}

/** Even before any line is fixed, a graph falls apart wherever no line crosses. */
function* treeOf(graph: AlignmentGraph, start: Alignment, relaxation: Relaxation): Work<Tree> {
  const part = yield* wholePart(graph, relaxation.meter);
  const root = new Node(relaxation, part, columnsOf(part.frame, start), firstSchedule(part));
  const { score } = root;
  const all = (count: number): Uint8Array => new Uint8Array(count).fill(1);
  yield* root.split({ lines: all(part.lines.from.length), matches: all(part.matches.line.length / 2) }, score);
  return { root, better: () => (root.score > score ? alignmentOf(part.frame, root.best()) : undefined) };
}

/**
 * Improves on `start`, which must keep the anchors. With an infinite budget for the whole it ends with a proof.
 * The graph must have all pairs, free gaps, no unlisted weights, and no line that weighs less than 0.
 */
export function* solveByBlocks(graph: AlignmentGraph, start: Solution, budget: BlockBudget): Search<BlockSolution> {
  const relaxation = new Relaxation();
  const { meter } = relaxation;
  let { alignment, score, bound } = start;
  const offer = (candidate?: Alignment): void => {
    const own = candidate ? objective(graph, candidate) : -Infinity;
    if (candidate && own > score) [alignment, score] = [candidate, own];
  };
  /** What the work has found and not yet offered, in case it is abandoned. */
  const pending: { windowed?: Alignment; tree?: Tree } = {};
  let limit = Infinity;

  function* solveWindow(window: AlignmentGraph, inside: Alignment, work: number): Work<Alignment | undefined> {
    const end = meter.spent + work;
    const { root, better } = yield* treeOf(window, inside, relaxation);
    while (root.bound > root.score && meter.spent < end) yield* root.step();
    return better();
  }

  function* run(): Work {
    if (budget.windows > 0) {
      const take = (better: Alignment): void => void (pending.windowed = better);
      yield* improveWindows(graph, alignment, { solve: solveWindow, take, meter, budget: budget.windows });
      offer(pending.windowed);
      pending.windowed = undefined;
    }
    if (budget.whole === 0 || score === bound) return;
    limit = meter.spent + budget.whole;
    const { root } = (pending.tree = yield* treeOf(graph, alignment, relaxation));
    while ((bound = Math.min(bound, root.bound)) > root.score) {
      yield;
      yield* root.step();
    }
  }

  for (const work = run(); !work.next().done && meter.spent < limit;)
    if (yield { iteration: relaxation.rounds, score: pending.tree?.root.score ?? score, bound }) break;
  offer(pending.windowed ?? pending.tree?.better());
  return { alignment, score, bound, splits: relaxation.splits, branches: relaxation.branches };
}
