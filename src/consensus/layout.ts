// The consensus kernel's data.
import { struct } from '../wasm/struct.js';

/** One bit of a long word each. Of a larger alignment, evenly spaced rows are taken. */
export const MOST_ROWS = 64;

/** The kernel lists the open candidates as an array of words for each field. */
export const OPEN = struct('Open', { left: 'i32', right: 'i32', probability: 'f32', filled: 'f32' });
/** Likewise the columns' neighbours. */
export const NEIGHBOURS = struct('Neighbours', { next: 'i32', previous: 'i32' });

/** A row of the alignment, with its possible pairs. */
export const ROW = struct('Row', {
  length: 'i32',
  /** For each residue its code, as a byte, and its column. */
  codes: 'usize',
  columns: 'usize',
  pairCount: 'i32',
  /** For each base pair its residues, its folded and its refined probability, and its share among the free helices. */
  lefts: 'usize',
  rights: 'usize',
  probabilities: 'usize',
  refined: 'usize',
  free: 'usize',
});

/** What the rows' possible pairs say of two columns: the features `folds` and `beyondFolds`. */
export const MEANS = struct('Means', { folds: 'v128', beyondFolds: 'v128' });
