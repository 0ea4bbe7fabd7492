// Aligns groups of aligned sequences with each other when gaps are free: the heaviest chain of column
// pairs, each weighing the lines between its two columns. A column keeps its name while others come
// and go, so moving a few sequences costs nothing for the many that stay.
import { range } from 'd3-array';
import type { Alignment } from '../model/alignment.js';
import type { AnchorRanks } from '../model/anchors.js';
import { WORD_BYTES } from '../wasm/struct.js';
import { bandOf, heaviestChain, type Band } from './heaviest-chain.js';
import type { MergeKernel } from './instance.js';
import { PAIR } from './layout.js';
import { putLines, type WeightedLines } from './lines.js';

/** The names of a group's columns, in order. */
export type Group = readonly number[];

/** Some sequences, and a test for being one of them. */
export interface Members {
  readonly list: Int32Array;
  has(sequence: number): boolean;
}

/** The anchors of a group by column: a column's own rank or -1, the last rank before it and the first after it. */
interface ColumnAnchors {
  readonly own: Int32Array;
  readonly before: Int32Array;
  readonly after: Int32Array;
}

const NO_RANK_AFTER = 2 ** 31 - 1;
/** See `beginMerging` in kernel/merge.ts. */
const WORDS_OF_RESIDUE = 5;

export class GaplessMerger {
  /** Each sequence's first residue, and last the number of all. */
  private readonly first: Int32Array;
  private readonly unused: number[] = [];

  /** It takes the kernel for its own, and keeps the pairs and the columns there. */
  constructor(
    private readonly kernel: MergeKernel,
    lengths: readonly number[],
    private readonly pairs: readonly WeightedLines[],
    private readonly ranks?: AnchorRanks,
  ) {
    let residues = 0;
    const first = (this.first = Int32Array.from([...lengths, 0], (length) => (residues += length) - length));
    const allRanks = new Int32Array(residues).fill(-1);
    ranks?.forEach((own, s) => allRanks.set(own, first[s]));
    const records = kernel.allocate(pairs.length * PAIR.bytes);
    pairs.forEach((pair, number) => putLines(kernel, records + number * PAIR.bytes, pair));
    const room = kernel.allocate(WORD_BYTES * WORDS_OF_RESIDUE * residues);
    kernel.exports.beginMerging(records, kernel.put(first), kernel.put(allRanks), residues, room);
    kernel.floor = kernel.top;
  }

  /** The group of a sequence that has not been merged yet. */
  single(s: number): Group {
    return range(this.first[s], this.first[s + 1]);
  }

  /** The alignment of the group that holds all sequences. */
  alignment(group: Group): Alignment {
    const { kernel, first } = this;
    const residues = first[first.length - 1];
    this.begin(group);
    const places = kernel.allocate(WORD_BYTES * residues);
    kernel.exports.writePlaces(residues, places);
    const columns = range(first.length - 1).map((s) =>
      kernel.integersAt(places + WORD_BYTES * first[s], first[s + 1] - first[s]),
    );
    return { width: group.length, columns };
  }

  /** Aligns the group of `members` with another, by the pairs between the two, which are given by their numbers. */
  merge(members: Members, moving: Group, staying: Group, between: readonly number[]): Group {
    const { kernel } = this;
    this.begin(moving, staying);
    const crossings = between.map((number) => 2 * number + Number(members.has(this.pairs[number].a)));
    const band = this.band(moving.length, staying.length, crossings);
    const [origin, weights] = [kernel.put(band.origin), kernel.zeros(WORD_BYTES * band.cells)];
    for (const crossing of crossings) kernel.exports.addLines(crossing, origin, weights);
    if (this.ranks) this.keepAnchors(kernel.f32.subarray(weights / WORD_BYTES), band, moving, staying);
    const renamed = [...moving];
    const merged = this.interleave(renamed, staying, heaviestChain(kernel, weights, staying.length, band));
    this.move(members, renamed);
    for (const column of moving) if (kernel.exports.sizeOfColumn(column) === 0) this.unused.push(column);
    return merged;
  }

  /** Takes `members` out of a group. Returns their group and the rest's. */
  split(members: Members, group: Group): [Group, Group] {
    const { kernel } = this;
    this.begin(group);
    const counts = kernel.zeros(WORD_BYTES * group.length);
    kernel.exports.countHeld(kernel.put(members.list), members.list.length, counts);
    const held = kernel.integersAt(counts, group.length);
    const isShared = (column: number, x: number): boolean => held[x] < kernel.exports.sizeOfColumn(column);
    const rest = group.filter(isShared);
    const renamed = group.map((column, x) =>
      held[x] === 0 ? -1 : isShared(column, x) ? (this.unused.pop() ?? -1) : column,
    );
    this.move(members, renamed);
    return [renamed.filter((column) => column >= 0), rest];
  }

  /** Releases the last step's memory, and gives each column its place in its group. */
  private begin(...groups: Group[]): void {
    const { kernel } = this;
    kernel.reset();
    for (const group of groups) kernel.exports.numberColumns(kernel.put(new Int32Array(group)), group.length);
  }

  private move({ list }: Members, renamed: Group): void {
    const { kernel } = this;
    kernel.exports.moveMembers(kernel.put(list), list.length, kernel.put(new Int32Array(renamed)));
  }

  /** A small table is kept whole, since finding its band would cost more than it saves. */
  private band(rows: number, width: number, crossings: readonly number[]): Band {
    const { kernel } = this;
    const filled = (value: number): Int32Array => new Int32Array(rows).fill(value);
    if (rows * width <= 4 * crossings.length * Math.min(rows, width)) return bandOf(filled(0), filled(width - 1));
    const ends = [kernel.put(filled(width)), kernel.put(filled(-1))];
    kernel.exports.widenBand(kernel.put(new Int32Array(crossings)), crossings.length, ...ends);
    const [low, high] = ends.map((address) => kernel.integersAt(address, rows));
    for (let x = rows - 2; x >= 0; x--) low[x] = Math.min(low[x], low[x + 1]);
    for (let x = 1; x < rows; x++) high[x] = Math.max(high[x], high[x - 1]);
    return bandOf(low, high);
  }

  /** Clears the cells that the anchors rule out. */
  private keepAnchors(weights: Float32Array, { low, high, origin }: Band, moving: Group, staying: Group): void {
    const [first, second] = [this.columnAnchors(moving), this.columnAnchors(staying)];
    for (let x = 0; x < low.length; x++) {
      for (let y = low[x]; y <= high[x]; y++)
        if (weights[origin[x] + y] > 0 && !keepsAnchorOrder(first, x, second, y)) weights[origin[x] + y] = 0;
    }
  }

  /**
   * The merged columns; each moving one that joins another is renamed to it.
   * Between two links of the chain, anchored columns come in rank order and equal ranks meet.
   */
  private interleave(moving: number[], staying: Group, partner: Int32Array): Group {
    const merged: number[] = [];
    for (let endX = 0, x = 0, y = 0; endX <= moving.length; endX++) {
      const endY = endX < moving.length ? partner[endX] : staying.length;
      if (endY < 0) continue;
      while (x < endX || y < endY) {
        const rankX = x < endX ? this.rankOf(moving[x]) : NO_RANK_AFTER;
        const rankY = y < endY ? this.rankOf(staying[y]) : NO_RANK_AFTER;
        if (rankX === rankY && rankX >= 0) merged.push((moving[x++] = staying[y++]));
        else merged.push(rankX < rankY ? moving[x++] : staying[y++]);
      }
      if (endX < moving.length) merged.push((moving[x++] = staying[y++]));
    }
    return merged;
  }

  private rankOf(column: number): number {
    return this.ranks ? this.kernel.exports.rankOfColumn(column) : -1;
  }

  private columnAnchors(group: Group): ColumnAnchors {
    const own = Int32Array.from(group, (column) => this.rankOf(column));
    const before = new Int32Array(own.length).fill(-1),
      after = new Int32Array(own.length).fill(NO_RANK_AFTER);
    for (let x = 1; x < own.length; x++) before[x] = Math.max(before[x - 1], own[x - 1]);
    for (let x = own.length - 2; x >= 0; x--) after[x] = own[x + 1] >= 0 ? own[x + 1] : after[x + 1];
    return { own, before, after };
  }
}

/** Whether joining columns x and y leaves all anchored columns in rank order, so that later merges can honour them too. */
function keepsAnchorOrder(first: ColumnAnchors, x: number, second: ColumnAnchors, y: number): boolean {
  const before = Math.max(first.before[x], second.before[y]);
  const after = Math.min(first.after[x], second.after[y]);
  const rank = Math.max(first.own[x], second.own[y]);
  if (rank < 0) return before < after;
  return before < rank && rank < after && (first.own[x] === second.own[y] || Math.min(first.own[x], second.own[y]) < 0);
}
