// An alignment from the fractional solution: its lines are taken greedily, the most used first, unless they close a mixed cycle.
import { DisjointSets } from './blocks.js';
import type { Marginals } from './marginals.js';
import type { Frame, Part } from './part.js';
import { NONE, type Meter, type Work } from './work.js';

/** Lines are sorted by their chance into so many classes, and the lowest is left out. */
const CLASSES = 32;

/** Columns that grow by merging, in an order that all sequences follow. */
class Columns {
  /** The residues and places that were looked at since this was last cleared. */
  visited = 0;
  private readonly sets: DisjointSets;
  /** A column is named by one of its residues, which form a ring. */
  private readonly nextMember: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly atPlace: Int32Array;
  /** By column: the last search that reached it, and the last column that it could not join. */
  private readonly reached: Int32Array;
  private readonly refused: Int32Array;
  private readonly queue: Int32Array;
  private searches = 0;

  /** At first each residue is alone, in the order of the alignment `near`. */
  constructor(
    private readonly frame: Frame,
    near: Int32Array,
  ) {
    const { residues } = frame;
    this.sets = new DisjointSets(residues);
    this.nextMember = new Int32Array(residues);
    this.placeOf = new Int32Array(residues);
    this.atPlace = new Int32Array(residues);
    this.reached = new Int32Array(residues);
    this.refused = new Int32Array(residues).fill(NONE);
    this.queue = new Int32Array(residues);
    const next = new Int32Array(residues + 1);
    for (let x = 0; x < residues; x++) next[near[x] + 1]++;
    for (let column = 0; column < residues; column++) next[column + 1] += next[column];
    for (let x = 0; x < residues; x++) this.put((this.nextMember[x] = x), next[near[x]]++);
  }

  /** Puts two residues into one column, if that is possible. */
  join(x: number, y: number): void {
    const { sets, placeOf, atPlace, nextMember, reached, queue, refused } = this;
    this.visited++;
    const one = sets.find(x),
      other = sets.find(y);
    if (one === other || refused[one] === other || refused[other] === one) return;
    const earlier = placeOf[one] < placeOf[other] ? one : other,
      later = one + other - earlier;
    if (this.leadsTo(earlier, later)) {
      refused[earlier] = later;
      refused[later] = earlier;
      return;
    }
    // What follows from the earlier column moves behind the merged one.
    const last = placeOf[later];
    let free = placeOf[earlier],
      moved = 0;
    this.visited += last - free;
    for (let place = free + 1; place < last; place++) {
      const column = atPlace[place];
      if (column === NONE) continue;
      if (reached[column] === this.searches) queue[moved++] = column;
      else this.put(column, free++);
    }
    while (free < last - moved) atPlace[free++] = NONE;
    sets.join(one, other);
    this.put(sets.find(one), free++);
    for (let at = 0; at < moved; at++) this.put(queue[at], free++);
    const second = nextMember[one];
    nextMember[one] = nextMember[other];
    nextMember[other] = second;
  }

  /** Each residue's column. Some numbers stay unused. */
  numbers(): Int32Array {
    const column = new Int32Array(this.frame.residues);
    for (let x = 0; x < column.length; x++) column[x] = this.placeOf[this.sets.find(x)];
    return column;
  }

  private put(column: number, place: number): void {
    this.atPlace[(this.placeOf[column] = place)] = column;
  }

  private leadsTo(earlier: number, later: number): boolean {
    const { sets, placeOf, nextMember, reached, queue } = this;
    const { sequenceOf, residues } = this.frame;
    const search = ++this.searches;
    queue[0] = earlier;
    for (let at = 0, length = 1; at < length; at++) {
      let x = queue[at];
      do {
        this.visited++;
        if (x + 1 === residues || sequenceOf[x + 1] !== sequenceOf[x]) continue;
        const next = sets.find(x + 1);
        if (next === later) return true;
        if (placeOf[next] > placeOf[later] || reached[next] === search) continue;
        reached[next] = search;
        queue[length++] = next;
      } while ((x = nextMember[x]) !== queue[at]);
    }
    return false;
  }
}

const LINES_AT_ONCE = 1 << 12;

/** The lines in classes, as lists. Anchors come before all others. */
function* classesOf(
  { frame, lines }: Part,
  marginals: Marginals,
  meter: Meter,
): Work<Record<'first' | 'next', Int32Array>> {
  const { start, to, isRequired } = lines;
  const [first, next] = [new Int32Array(CLASSES + 1).fill(NONE), new Int32Array(to.length)];
  yield* meter.inRanges(frame.rows, (firstRow, endRow) => {
    for (let row = firstRow; row < endRow; row++) {
      for (let line = start[row]; line < start[row + 1]; line++) {
        const own = isRequired[line] ? CLASSES : Math.min(CLASSES - 1, CLASSES * marginals.joined(row, to[line])) | 0;
        next[line] = first[own];
        first[own] = line;
      }
    }
    return start[endRow] - start[firstRow];
  });
  return { first, next };
}

/** `near` is any alignment of the part; a good one saves work. */
export function* rounded(part: Part, marginals: Marginals, near: Int32Array, meter: Meter): Work<Int32Array> {
  const { from, to } = part.lines;
  const { first, next } = yield* classesOf(part, marginals, meter);
  const columns = new Columns(part.frame, near);
  const joinSome = (line: number): number => {
    for (let left = LINES_AT_ONCE; left > 0 && line !== NONE; left--, line = next[line])
      columns.join(from[line], to[line]);
    return line;
  };
  for (let own = CLASSES; own > 0; own--) {
    for (let line = first[own]; line !== NONE;) {
      line = joinSome(line);
      const { visited } = columns;
      columns.visited = 0;
      if (meter.add(visited)) yield;
    }
  }
  return columns.numbers();
}
