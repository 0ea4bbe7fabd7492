// Builds a part: its graph, its shares and its triangles, one after another.
import { carve, carveRecords, endOfPlan, Integers } from '../../wasm/kernel/flat';
import { Sizes, Triangle } from './generated';
import { Part } from './part';

export const built = changetype<Part>(memory.data(offsetof<Part>()));
let graph: usize;
let lengths = changetype<Integers>(0);
let addedLines: i32;
let addedEnds: i32;

/** `own` has the lengths of the sequences. */
export function planPart(address: usize, own: Integers, sequences: i32, lines: i32, ends: i32, triangles: i32): f64 {
  graph = address;
  lengths = own;
  built.sequences = sequences;
  built.residues = 0;
  built.rows = 0;
  for (let s = 0; s < sequences; s++) {
    built.residues += own[s];
    built.rows += own[s] * (sequences - 1 - s);
  }
  built.lines = lines;
  built.ends = ends;
  built.triangleCount = triangles;
  built.layOut(address);
  built.share = carve<f64>(ends);
  built.triangles = carveRecords<Triangle>(triangles);
  return endOfPlan();
}

export function builtShares(): usize {
  return changetype<usize>(built.share);
}

export function builtTriangles(): usize {
  return built.triangles;
}

/** Numbers the residues and the rows. The lines follow, row by row. */
export function beginPart(): void {
  const sequences = built.sequences;
  const first = built.first;
  memory.copy(graph, changetype<usize>(built), offsetof<Sizes>());
  first[0] = 0;
  for (let a = 0, rows = 0; a < sequences; a++) {
    first[a + 1] = first[a] + lengths[a];
    for (let x = first[a]; x < first[a + 1]; x++) built.sequenceOf[x] = a;
    for (let b = a + 1; b < sequences; b++, rows += lengths[a]) built.rowBase[a * sequences + b] = rows - first[a];
  }
  built.start.clear(built.rows + 1);
  addedLines = 0;
  addedEnds = 0;
}

/** Returns its number. */
export function addLine(x: i32, y: i32, weight: f64, isRequired: bool): i32 {
  built.from[addedLines] = x;
  built.to[addedLines] = y;
  built.weight[addedLines] = weight;
  built.isRequired[addedLines] = <u8>isRequired;
  built.start[built.row(x, y) + 1]++;
  return addedLines++;
}

export function addEnd(line: i32, share: f64): void {
  built.end[addedEnds] = line;
  built.share[addedEnds] = share;
  addedEnds++;
}

export function endPart(): void {
  const start = built.start;
  for (let row = 0, rows = built.rows; row < rows; row++) start[row + 1] += start[row];
}
