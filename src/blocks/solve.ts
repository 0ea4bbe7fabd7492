// mLARA where gaps are free, at a cost that follows the doubt. docs/model.md describes the method.
import type { Alignment } from '../model/alignment.js';
import type { AlignmentGraph } from '../model/graph.js';
import { objective } from '../model/objective.js';
import type { Solution } from '../model/result.js';
import type { Search } from '../model/search.js';
import { OUT_OF_ADDRESSES } from '../wasm/memory.js';
import { blocksKernels } from './instance.js';
import { Node, type Tally } from './node.js';
import { Workspace, type Part } from './part.js';
import { firstSchedule } from './schedule.js';
import { allAlive } from './split.js';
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
function* treeOf(part: Part, start: Alignment, tally: Tally): Work<Tree> {
  const { space } = tally;
  const unit = space.reading(part, ({ exports }) => exports.heaviestWeight());
  const root = new Node(tally, part, columnsOf(start), firstSchedule(unit));
  const { score } = root;
  yield* root.split(allAlive(space, part), score);
  return { root, better: () => (root.score > score ? alignmentOf(root.best(), start) : undefined) };
}

/**
 * Improves on `start`, which must keep the anchors. With an infinite budget for the whole it ends with a proof,
 * unless a round needs more memory than a kernel can address.
 * The graph must have all pairs, free gaps, no unlisted weights, and no line that weighs less than 0.
 */
export function* solveByBlocks(graph: AlignmentGraph, start: Solution, budget: BlockBudget): Search<BlockSolution> {
  const space = new Workspace(blocksKernels.borrow());
  const { meter } = space;
  const tally: Tally = { space, rounds: 0, splits: 0, branches: 0 };
  let { alignment, score, bound } = start;
  const offer = (candidate?: Alignment): void => {
    const own = candidate ? objective(graph, candidate) : -Infinity;
    if (candidate && own > score) [alignment, score] = [candidate, own];
  };
  /** What the work has found and not yet offered, in case it is abandoned. */
  const pending: { windowed?: Alignment; tree?: Tree } = {};
  let limit = Infinity;

  function* solveWindow(window: Part, inside: Alignment, work: number): Work<Alignment | undefined> {
    const end = meter.spent + work;
    const { root, better } = yield* treeOf(window, inside, tally);
    while (root.bound > root.score && meter.spent < end) yield* root.step();
    return better();
  }

  function* run(): Work {
    if (budget.windows > 0) {
      const take = (better: Alignment): void => void (pending.windowed = better);
      yield* improveWindows(graph, alignment, { solve: solveWindow, take, space, budget: budget.windows });
      offer(pending.windowed);
      pending.windowed = undefined;
    }
    if (budget.whole === 0 || score === bound) return;
    limit = meter.spent + budget.whole;
    const { root } = (pending.tree = yield* treeOf(yield* wholePart(space, graph), alignment, tally));
    while ((bound = Math.min(bound, root.bound)) > root.score) {
      yield;
      yield* root.step();
    }
  }

  try {
    for (const work = run(); !work.next().done && meter.spent < limit;)
      if (yield { iteration: tally.rounds, score: pending.tree?.root.score ?? score, bound }) break;
  } catch (error) {
    if (!(error instanceof Error && error.message === OUT_OF_ADDRESSES)) throw error;
  }
  space.clear();
  offer(pending.windowed ?? pending.tree?.better());
  blocksKernels.giveBack(space.kernel);
  return { alignment, score, bound, splits: tally.splits, branches: tally.branches };
}
