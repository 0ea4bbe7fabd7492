// A part: a whole family, or some of its stretches that can be solved on their own. Gaps are free and no line weighs
// less than 0, so an alignment is as good as its trace, and only the listed lines need memory.
//
// Residues are numbered through all sequences. Each pair a < b has a row for each residue of `a`, in which that
// residue takes a rank: 2y + 1 if it is joined to residue y of `b`, and 2y if it lies in a gap just before y.
import { Bytes, carve, carveRecords, Doubles, Integers, recordAt, startAt } from '../../wasm/kernel/flat';
import { Decision, Sizes, Triangle } from './generated';

/** Multipliers are multiples of the inverse of this, so every sum of them is exact, and a bound has no rounding error. */
const GRAINS: f64 = 4096;

export function inGrains(multiplier: f64): f64 {
  return Math.floor(multiplier * GRAINS + 0.5) / GRAINS;
}

@unmanaged
export class Part extends Sizes {
  /** Each sequence's first residue, and last the number of all. */
  first: Integers;
  sequenceOf: Integers;
  rowBase: Integers;
  /** The lines of a row are numbered from start[row], in the order of their ranks. */
  start: Integers;
  from: Integers;
  to: Integers;
  weight: Doubles;
  /** 1 for an anchor. */
  isRequired: Bytes;
  /** By directed match: its line, and its share. The two shares of a match add up to its weight. */
  end: Integers;
  share: Doubles;
  triangles: usize;
  triangleCount: i32;
  decisions: usize;
  decisionCount: i32;

  /** Carves the graph, which is all that never changes, by the sizes that are set. */
  layOut(address: usize): void {
    startAt(address);
    carveRecords<Sizes>(1);
    this.first = carve<i32>(this.sequences + 1);
    this.sequenceOf = carve<i32>(this.residues);
    this.rowBase = carve<i32>(this.sequences * this.sequences);
    this.start = carve<i32>(this.rows + 1);
    this.from = carve<i32>(this.lines);
    this.to = carve<i32>(this.lines);
    this.weight = carve<f64>(this.lines);
    this.isRequired = carve<u8>(this.lines);
    this.end = carve<i32>(this.ends);
  }

  lengthOf(s: i32): i32 {
    return this.first[s + 1] - this.first[s];
  }

  /** Added to a residue of `a`, this gives its row against the later sequence `b`. */
  @inline
  base(a: i32, b: i32): i32 {
    return this.rowBase[a * this.sequences + b];
  }

  /** The row of residue x against the later sequence of residue y. */
  @inline
  row(x: i32, y: i32): i32 {
    return this.base(this.sequenceOf[x], this.sequenceOf[y]) + x;
  }

  @inline
  triangle(number: i32): Triangle {
    return recordAt<Triangle>(this.triangles, number);
  }

  decision(number: i32): Decision {
    return recordAt<Decision>(this.decisions, number);
  }
}

/** The one that all functions work on. */
export const part = changetype<Part>(memory.data(offsetof<Part>()));

export function openPart(
  graph: usize,
  share: Doubles,
  triangles: usize,
  triangleCount: i32,
  decisions: usize,
  decisionCount: i32,
): void {
  memory.copy(changetype<usize>(part), graph, offsetof<Sizes>());
  part.layOut(graph);
  part.share = share;
  part.triangles = triangles;
  part.triangleCount = triangleCount;
  part.decisions = decisions;
  part.decisionCount = decisionCount;
}

export function triangleCount(): i32 {
  return part.triangleCount;
}

/** The heaviest weight of a line or share of a match, and at least 1. */
export function heaviestWeight(): f64 {
  let heaviest: f64 = 1;
  for (let line = 0; line < part.lines; line++) if (part.weight[line] > heaviest) heaviest = part.weight[line];
  for (let at = 0; at < part.ends; at++) if (part.share[at] > heaviest) heaviest = part.share[at];
  return heaviest;
}

export const CORNERS = 3;

export function setTriangle(triangle: Triangle, x: i32, y: i32, z: i32, multiplier: f64): void {
  triangle.x = x;
  triangle.y = y;
  triangle.z = z;
  triangle.multiplier = multiplier;
}
