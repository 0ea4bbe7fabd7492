// What the kernel of the block search shares with its wrappers. kernel/part.ts says what the words mean.
import { struct } from '../wasm/struct.js';

/** They open a part's graph, whose arrays follow. */
export const SIZES = struct('Sizes', {
  sequences: 'i32',
  residues: 'i32',
  rows: 'i32',
  lines: 'i32',
  /** Directed matches: number 2m leaves the left line of match m, and 2m + 1 its right line. */
  ends: 'i32',
});

/** A dualized triangle: three residues whose columns cannot have x ≤ y, y ≤ z and z < x. `next` is scratch. */
export const TRIANGLE = struct('Triangle', { multiplier: 'f64', x: 'i32', y: 'i32', z: 'i32', next: 'i32' });

/** What branching has settled: residue x comes before y, or in the same column unless `isStrict`. */
export const DECISION = struct('Decision', { x: 'i32', y: 'i32', isStrict: 'i32' });

/** Rounding sorts the lines by their chance into so many classes. Anchors have one more, above these. */
export const CLASSES = 32;
