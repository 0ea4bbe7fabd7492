// A part: a whole family, or some of its stretches that can be solved on their own. Gaps are free and no line weighs
// less than 0, so an alignment is as good as its trace, and only the listed lines need memory.
//
// Residues are numbered through all sequences. Each pair a < b has a row for each residue of `a`, in which that
// residue takes a rank: 2y + 1 if it is joined to residue y of `b`, and 2y if it lies in a gap just before y.

/** How the residues and rows of some sequences are numbered. */
export class Frame {
  readonly count: number;
  readonly residues: number;
  readonly rows: number;
  /** Each sequence's first residue, and last the number of all. */
  readonly first: Int32Array;
  readonly sequenceOf: Int32Array;
  private readonly rowBase: Int32Array;

  constructor(readonly lengths: readonly number[]) {
    const count = (this.count = lengths.length);
    this.first = new Int32Array(count + 1);
    for (let s = 0; s < count; s++) this.first[s + 1] = this.first[s] + lengths[s];
    this.residues = this.first[count];
    this.sequenceOf = new Int32Array(this.residues);
    this.rowBase = new Int32Array(count * count);
    let rows = 0;
    for (let a = 0; a < count; a++) {
      this.sequenceOf.fill(a, this.first[a], this.first[a + 1]);
      for (let b = a + 1; b < count; b++, rows += lengths[a]) this.rowBase[a * count + b] = rows - this.first[a];
    }
    this.rows = rows;
  }

  /** Added to a residue of `a`, this gives its row against the later sequence `b`. */
  base(a: number, b: number): number {
    return this.rowBase[a * this.count + b];
  }

  /** The row of residue x against the later sequence of residue y. */
  row(x: number, y: number): number {
    return this.base(this.sequenceOf[x], this.sequenceOf[y]) + x;
  }
}

export interface Lines {
  /** The lines of a row are numbered from start[row], in the order of their ranks. */
  readonly start: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
  /** 1 for an anchor. */
  readonly isRequired: Uint8Array;
}

/** Directed matches: number 2m leaves the left line of match m, and 2m + 1 its right line. */
export interface Matches {
  readonly line: Int32Array;
  /** The two shares of a match add up to its weight. */
  readonly share: Float64Array;
}

/** Dualized triangles: three residues each, whose columns cannot have x ≤ y, y ≤ z and z < x. */
export interface Triangles {
  readonly corners: Int32Array;
  readonly multiplier: Float64Array;
}

/** What branching has settled: residue x comes before y, or in the same column unless `isStrict`. */
export interface Decision {
  readonly x: number;
  readonly y: number;
  readonly isStrict: boolean;
}

export interface Part {
  readonly frame: Frame;
  readonly lines: Lines;
  readonly matches: Matches;
  triangles: Triangles;
  readonly decisions: readonly Decision[];
}

export const CORNERS = 3;
export const NO_TRIANGLES: Triangles = { corners: new Int32Array(0), multiplier: new Float64Array(0) };

/** Multipliers are multiples of the inverse of this, so every sum of them is exact, and a bound has no rounding error. */
const GRAINS = 4096;

export function inGrains(multiplier: number): number {
  return Math.round(multiplier * GRAINS) / GRAINS;
}

export function emptyLines(frame: Frame, count: number): Lines {
  return {
    start: new Int32Array(frame.rows + 1),
    from: new Int32Array(count),
    to: new Int32Array(count),
    weight: new Float64Array(count),
    isRequired: new Uint8Array(count),
  };
}

export function emptyMatches(count: number): Matches {
  return { line: new Int32Array(2 * count), share: new Float64Array(2 * count) };
}

export function emptyTriangles(count: number): Triangles {
  return { corners: new Int32Array(CORNERS * count), multiplier: new Float64Array(count) };
}
