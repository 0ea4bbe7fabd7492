// Blocks: the strongly connected components of some lines and the steps along the sequences. Every mixed cycle lies
// within one block, so traces of different blocks never conflict. A block without two residues of one sequence is a column.
import type { Frame, Part } from './part.js';

export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count);
    for (let member = 0; member < count; member++) this.parent[member] = member;
  }

  find(member: number): number {
    const { parent } = this;
    while (parent[member] !== member) member = parent[member] = parent[parent[member]];
    return member;
  }

  join(one: number, other: number): void {
    const [x, y] = [this.find(one), this.find(other)];
    if (x < y) this.parent[y] = x;
    else this.parent[x] = y;
  }
}

/**
 * Each residue's block under the lines that are marked with 1. Blocks are numbered from 0 in an order that all sequences
 * follow, so for a trace they are the columns of an alignment.
 */
export function blocksOf({ frame, lines: { from, to } }: Pick<Part, 'frame' | 'lines'>, marks: Uint8Array): Int32Array {
  const joined = new DisjointSets(frame.residues);
  for (let line = 0; line < marks.length; line++) if (marks[line]) joined.join(from[line], to[line]);
  return components(frame, joined);
}

/** Gabow's path-based search on the sets, against the direction of the sequences, so that the first block ends first. */
function components({ residues, sequenceOf }: Frame, joined: DisjointSets): Int32Array {
  const setOf = new Int32Array(residues);
  // The members of each set that the search has yet to leave from, as a list.
  const unseen = new Int32Array(residues).fill(-1);
  const nextMember = new Int32Array(residues);
  for (let x = residues - 1; x >= 0; x--) {
    const set = (setOf[x] = joined.find(x));
    nextMember[x] = unseen[set];
    unseen[set] = x;
  }
  const block = new Int32Array(residues).fill(-1);
  /** From 1: a set's place among the open ones. */
  const place = new Int32Array(residues);
  const [path, open, boundaries]: number[][] = [[], [], []];
  const enter = (set: number): void => {
    path.push(set);
    boundaries.push((place[set] = open.push(set)));
  };
  let blocks = 0;
  for (let root = 0; root < residues; root++) {
    if (place[setOf[root]] === 0) enter(setOf[root]);
    while (path.length > 0) {
      const set = path[path.length - 1];
      const x = unseen[set];
      if (x >= 0) {
        unseen[set] = nextMember[x];
        if (x === 0 || sequenceOf[x - 1] !== sequenceOf[x]) continue;
        const before = setOf[x - 1];
        if (place[before] === 0) enter(before);
        else if (block[before] < 0) while (boundaries[boundaries.length - 1] > place[before]) boundaries.pop();
        continue;
      }
      path.pop();
      if (boundaries[boundaries.length - 1] !== place[set]) continue;
      boundaries.pop();
      while (open.length >= place[set]) block[open.pop() ?? set] = blocks;
      blocks++;
    }
  }
  for (let x = 0; x < residues; x++) setOf[x] = block[setOf[x]];
  return setOf;
}

/** By block: 1 if it is more than a column. */
export function doubtfulBlocks({ residues, sequenceOf }: Frame, block: Int32Array): Uint8Array {
  const isDoubtful = new Uint8Array(residues);
  for (let x = 1; x < residues; x++)
    if (block[x] === block[x - 1] && sequenceOf[x] === sequenceOf[x - 1]) isDoubtful[block[x]] = 1;
  return isDoubtful;
}
