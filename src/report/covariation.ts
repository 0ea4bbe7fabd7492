// The conservation of a base pair, as RNAalifold colours it: the hue counts the types of pair in the two
// columns, and the colour fades with the rows that cannot pair there.
import { pairTypes, type PairTypes } from '../consensus/pair-evidence.js';
import { PAIR_TYPE_HUES, STRENGTHS, tint, UNSUPPORTED } from './palette.js';

export interface Covariation {
  readonly counts: PairTypes;
  /** How many types count, from 0 to 6. */
  readonly types: number;
  /** Rows with a gap, or with residues that form neither a Watson-Crick nor a GU pair. */
  readonly unpaired: number;
  readonly color: string;
}

/** In a deep alignment every type turns up somewhere, so rarer ones do not count. */
const RARE_SHARE = 0.01;

/** One step paler is one row, as in RNAalifold, up to ten rows; beyond that it is a tenth of the rows. */
export function rowsPerStep(rows: number): number {
  return Math.max(1, rows / 10);
}

/** `codes` holds each row's residue codes by column, gaps being ambiguous. */
export function covariation(codes: readonly Uint8Array[], left: number, right: number): Covariation {
  const { length } = codes;
  const counts = pairTypes(codes, left, right);
  const unpaired = counts.reduce((rest, [, rows]) => rest - rows, length);
  const types = counts.filter(([, rows]) => rows >= RARE_SHARE * length).length;
  const step = Math.round(unpaired / rowsPerStep(length));
  const color = types > 0 && step < STRENGTHS.length ? tint(PAIR_TYPE_HUES[types - 1], STRENGTHS[step]) : UNSUPPORTED;
  return { counts, types, unpaired, color };
}
