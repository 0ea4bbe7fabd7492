// Improves the alignment of a large family window by window, with the rest held fixed. Sequences that have their gaps in
// the same columns of a window move as one, which leaves a small family that can be solved exactly.
import type { Alignment } from '../../model/alignment.js';
import { FREE_GAPS, sequencePairs, type AlignmentGraph, type PairGraph } from '../../model/graph.js';
import type { Meter, Work } from './work.js';

export interface WindowTask {
  /** Looks for a better alignment of a small graph, with about so much work. */
  solve(graph: AlignmentGraph, start: Alignment, work: number): Work<Alignment | undefined>;
  /** Is handed the whole alignment after each change. */
  take(alignment: Alignment): void;
  readonly meter: Meter;
  readonly budget: number;
}

/** A window ends at so many groups, or once it has so many residues of the average sequence. */
const MOST_GROUPS = 10;
const MOST_RESIDUES = 10;
/** Most windows are beyond doubt, so one may take this many times its share of the budget. */
const LARGEST_SHARE = 3;
/** The profits of more pairs than this are scaled down, so that their sum fits into 32 bits. */
const MOST_PAIRS_SUMMED = 1 << 15;
/** Marks an anchor among the sums. */
const REQUIRED = Infinity;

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

/** By pair: each line's weight, plus that of its best match with a line that the alignment realizes. */
function* profitsOf({ pairs }: AlignmentGraph, alignment: Alignment, meter: Meter): Work<Int32Array[]> {
  const all = new Int32Array(pairs.reduce((sum, { target }) => sum + target.length, 0));
  const isRealized = new Uint8Array(pairs.reduce((most, { target }) => Math.max(most, target.length), 0));
  const profits: Int32Array[] = [];
  let used = 0;
  for (const pair of pairs) {
    const own = all.subarray(used, (used += pair.target.length));
    fillProfits(pair, alignment, isRealized, own);
    profits.push(own);
    if (meter.add(own.length)) yield;
  }
  return profits;
}

function fillProfits(pair: PairGraph, { columns }: Alignment, isRealized: Uint8Array, profits: Int32Array): void {
  const { lineStart, target, lineWeight, matchLeft, matchRight, matchWeight } = pair;
  const columnsA = columns[pair.a],
    columnsB = columns[pair.b];
  for (let i = 0, line = 0; i < columnsA.length; i++) {
    for (; line < lineStart[i + 1]; line++) {
      isRealized[line] = columnsA[i] === columnsB[target[line]] ? 1 : 0;
      profits[line] = lineWeight[line];
    }
  }
  for (let match = 0; match < matchLeft.length; match++) {
    const left = matchLeft[match],
      right = matchRight[match];
    if (isRealized[right]) profits[left] = Math.max(profits[left], lineWeight[left] + matchWeight[match]);
    if (isRealized[left]) profits[right] = Math.max(profits[right], lineWeight[right] + matchWeight[match]);
  }
}

/** The widest window from this column on that has few enough groups and residues. */
function windowFrom({ width, columns }: Alignment, from: number): Window {
  const first = Int32Array.from(columns, (own) => own.findLastIndex((column) => column < from) + 1);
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

/** For any two of the groups' residues, which are numbered from `offsets`, the profits of the lines that they stand for. */
function sumProfits(
  pairs: readonly PairGraph[],
  profits: readonly Int32Array[],
  window: Window,
  offsets: readonly number[],
  size: number,
): Float64Array {
  const { first, end, groupOf } = window;
  const table = new Float64Array(size * size);
  for (let p = 0; p < pairs.length; p++) {
    const { a, b, lineStart, target, required } = pairs[p];
    if (groupOf[a] === groupOf[b]) continue;
    const profit = profits[p];
    const origin = (offsets[groupOf[a]] - first[a]) * size + offsets[groupOf[b]] - first[b];
    for (let i = first[a]; i < end[a]; i++) {
      for (let line = lineStart[i]; line < lineStart[i + 1]; line++) {
        const j = target[line];
        if (j >= first[b] && j < end[b]) table[origin + i * size + j] += profit[line];
      }
    }
    if (required)
      for (const [i, j] of required) if (i >= first[a] && i < end[a]) table[origin + i * size + j] = REQUIRED;
  }
  return table;
}

/** The small family of a window's groups. */
function graphOfWindow(graph: AlignmentGraph, profits: readonly Int32Array[], window: Window): AlignmentGraph {
  const { first, end, models } = window;
  const lengths = models.map((s) => end[s] - first[s]);
  let size = 0;
  const offsets = lengths.map((length) => (size += length) - length);
  const table = sumProfits(graph.pairs, profits, window, offsets, size);
  const divisor = Math.ceil(graph.pairs.length / MOST_PAIRS_SUMMED);
  const none = new Int32Array(0);
  const pairs = sequencePairs(models.length).map(([a, b]): PairGraph => {
    const lineStart = new Int32Array(lengths[a] + 1);
    const [target, lineWeight]: number[][] = [[], []];
    const required: [number, number][] = [];
    for (let i = 0, x = offsets[a]; i < lengths[a]; i++, x++) {
      for (let j = 0, y = offsets[b]; j < lengths[b]; j++, y++) {
        const weight = table[x * size + y] + table[y * size + x];
        if (weight === REQUIRED) required.push([i, j]);
        if (weight === 0 || weight === REQUIRED) continue;
        target.push(j);
        lineWeight.push(Math.round(weight / divisor));
      }
      lineStart[i + 1] = target.length;
    }
    const lines = { lineStart, target: new Int32Array(target), lineWeight: new Int32Array(lineWeight) };
    return { a, b, ...lines, required, matchLeft: none, matchRight: none, matchWeight: none };
  });
  return { codes: lengths.map((length) => new Uint8Array(length)), pairs, gap: FREE_GAPS, scale: graph.scale };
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
  { solve, take, meter, budget }: WindowTask,
): Work {
  const limit = meter.spent + budget;
  const profits = yield* profitsOf(graph, start, meter);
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
    const better = models.length > 1 ? yield* solve(graphOfWindow(graph, profits, window), inside, work) : undefined;
    if (better) take((alignment = withWindow(alignment, window, better)));
    const residues = end.reduce((sum, own, s) => sum + own - first[s], 0);
    if (meter.add((residues * graph.codes.length) / 2)) yield;
    if (isLast) return;
    from += Math.ceil((better ?? inside).width / 2);
  }
}
