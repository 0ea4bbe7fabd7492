// Improves the alignment of a large family window by window, with the rest held fixed. Sequences that have their gaps in
// the same columns of a window move as one, which leaves a small family that can be solved exactly.
import { bisectLeft } from 'd3-array';
import type { Alignment } from '../model/alignment.js';
import type { AlignmentGraph, PairGraph } from '../model/graph.js';
import { PAIR } from '../progressive/layout.js';
import { putLines } from '../progressive/lines.js';
import { WORD_BYTES } from '../wasm/struct.js';
import type { Part, Workspace } from './part.js';
import type { Work } from './work.js';

export interface WindowTask {
  /** Looks for a better alignment of a small part, with about so much work. */
  solve(part: Part, start: Alignment, work: number): Work<Alignment | undefined>;
  /** Is handed the whole alignment after each change. */
  take(alignment: Alignment): void;
  readonly space: Workspace;
  readonly budget: number;
}

/** A window ends at so many groups, or once it has so many residues of the average sequence. */
const MOST_GROUPS = 10;
const MOST_RESIDUES = 10;
/** Most windows are beyond doubt, so one may take this many times its share of the budget. */
const LARGEST_SHARE = 3;

interface Window {
  readonly from: number;
  readonly to: number;
  /** By sequence: its residues in the window, and its group. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly groupOf: Int32Array;
  /** One sequence of each group. */
  readonly models: readonly number[];
}

/**
 * Copies all pairs into the kernel, and returns their records. A line's profit is its weight, plus that of its best
 * match with a line that the alignment realizes.
 */
function* putProfits({ kernel, meter }: Workspace, pairs: readonly PairGraph[], alignment: Alignment): Work<number> {
  const records = kernel.allocate(pairs.length * PAIR.bytes);
  const columns = alignment.columns.map((own) => kernel.put(own));
  for (let p = 0; p < pairs.length; p++) {
    const { a, b, target, matchLeft, matchRight, matchWeight } = pairs[p];
    const record = records + p * PAIR.bytes;
    putLines(kernel, record, pairs[p]);
    const { top } = kernel;
    kernel.exports.addMatchProfits(
      record,
      columns[a],
      columns[b],
      kernel.put(matchLeft),
      kernel.put(matchRight),
      kernel.put(matchWeight),
      matchLeft.length,
      kernel.allocate(target.length),
      kernel.allocate(WORD_BYTES * target.length),
    );
    kernel.top = top;
    if (meter.add(target.length)) yield;
  }
  return records;
}

/** The widest window from this column on that has few enough groups and residues. */
function windowFrom({ width, columns }: Alignment, from: number): Window {
  const first = Int32Array.from(columns, (own) => bisectLeft(own, from));
  let [end, groupOf, models, to] = [first, new Int32Array(columns.length), [0], from];
  for (let residues = 0; to < width && residues < MOST_RESIDUES * columns.length; to++) {
    const [wider, finer, finerModels] = [end.slice(), groupOf.slice(), new Array<number>()];
    const renamed = new Int32Array(2 * models.length).fill(-1);
    for (let s = 0; s < columns.length; s++) {
      const isFilled = end[s] < columns[s].length && columns[s][end[s]] === to ? 1 : 0;
      const kind = 2 * groupOf[s] + isFilled;
      if (renamed[kind] < 0) renamed[kind] = finerModels.push(s) - 1;
      finer[s] = renamed[kind];
      wider[s] += isFilled;
      residues += isFilled;
    }
    if (finerModels.length > MOST_GROUPS) break;
    [end, groupOf, models] = [wider, finer, finerModels];
  }
  return { from, to, first, end, groupOf, models };
}

/** The small family of a window's groups. */
function partOfWindow(space: Workspace, pairs: readonly PairGraph[], records: number, window: Window): Part {
  const { first, end, groupOf, models } = window;
  const { kernel } = space;
  const { exports } = kernel;
  space.clear();
  const lengths = kernel.put(Int32Array.from(models, (s) => end[s] - first[s]));
  kernel.reach(exports.planWindow(kernel.top, lengths, models.length));
  exports.sumWindow(records, pairs.length, kernel.put(first), kernel.put(groupOf));
  for (const { a, b, required } of pairs) {
    if (!required || groupOf[a] === groupOf[b]) continue;
    for (const [i, j] of required)
      if (i >= first[a] && i < end[a]) exports.requireInWindow(groupOf[a], i - first[a], groupOf[b], j - first[b]);
  }
  const built = space.planned(exports.planWindowPart);
  exports.buildWindowPart();
  return built();
}

function withWindow({ width, columns }: Alignment, window: Window, inside: Alignment): Alignment {
  const { from, to, first, end, groupOf } = window;
  const shift = inside.width - (to - from);
  return {
    width: width + shift,
    columns: columns.map((own, s) =>
      own.map((column, i) => {
        if (i < first[s]) return column;
        return i < end[s] ? from + inside.columns[groupOf[s]][i - first[s]] : column + shift;
      }),
    ),
  };
}

/**
 * One pass of windows that overlap by half. Matches count as they stood at the start, so
 * only the objective can tell whether the result is better.
 */
export function* improveWindows(
  graph: AlignmentGraph,
  start: Alignment,
  { solve, take, space, budget }: WindowTask,
): Work {
  const { meter, kernel } = space;
  const { floor } = kernel;
  const limit = meter.spent + budget;
  space.clear();
  const records = yield* putProfits(space, graph.pairs, start);
  kernel.floor = kernel.top;
  for (let alignment = start, from = 0; meter.spent < limit;) {
    const window = windowFrom(alignment, from);
    const { to, first, end, models } = window;
    const inside: Alignment = {
      width: to - from,
      columns: models.map((s) => alignment.columns[s].slice(first[s], end[s]).map((column) => column - from)),
    };
    const isLast = to === alignment.width;
    const share = Math.min(1, (LARGEST_SHARE * inside.width) / (2 * (alignment.width - from)));
    const work = share * (limit - meter.spent);
    const better =
      models.length > 1 ? yield* solve(partOfWindow(space, graph.pairs, records, window), inside, work) : undefined;
    if (better) take((alignment = withWindow(alignment, window, better)));
    const residues = end.reduce((sum, own, s) => sum + own - first[s], 0);
    if (meter.add((residues * graph.codes.length) / 2)) yield;
    if (isLast) break;
    from += Math.ceil((better ?? inside).width / 2);
  }
  kernel.floor = floor;
}
