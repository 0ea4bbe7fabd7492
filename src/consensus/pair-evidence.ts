// What the rows, as they are written, say of each consensus pair.
import { BASES } from '../model/energy.js';
import type { AlignedFamily, PairEvidence } from '../model/result.js';
import { canPair, encodeRna } from '../model/sequence.js';
import { parseWuss } from '../model/wuss.js';

/** Types of pair, such as GC, with their numbers of rows; the commonest comes first. */
export type PairTypes = readonly (readonly [type: string, rows: number])[];

const PROBABILITY_DIGITS = 2;
const TYPE_NAMES = [...BASES].flatMap((first) => [...BASES].map((second) => first + second));

/** `codes` holds each row's residue codes by column, gaps being ambiguous. */
export function pairTypes(codes: readonly Uint8Array[], left: number, right: number): PairTypes {
  const counts = new Map<string, number>();
  for (const row of codes) {
    if (!canPair(row[left], row[right])) continue;
    const type = TYPE_NAMES[BASES.length * row[left] + row[right]];
    counts.set(type, (counts.get(type) ?? 0) + 1);
  }
  return [...counts].sort((x, y) => y[1] - x[1]);
}

/** The rows that pair, and those of them whose pair differs from the commonest in both bases and in one. */
export function changesAmong(types: PairTypes): Pick<PairEvidence, 'canPair' | 'compensatory' | 'consistent'> {
  const byDifferences = [0, 0, 0];
  for (const [type, rows] of types) {
    const [commonest] = types[0];
    byDifferences[Number(type[0] !== commonest[0]) + Number(type[1] !== commonest[1])] += rows;
  }
  const [same, consistent, compensatory] = byDifferences;
  return { canPair: same + consistent + compensatory, compensatory, consistent };
}

/** `chanceAt` gives the probability of the pair that opens in a column, if it was predicted. */
export function pairEvidence(family: AlignedFamily, chanceAt: (column: number) => number | undefined): PairEvidence[] {
  const codes = family.rows.map(({ aligned }) => encodeRna(aligned));
  return parseWuss(family.structure ?? '').map(([left, right]) => {
    const chance = chanceAt(left);
    return {
      left: left + 1,
      right: right + 1,
      ...(chance !== undefined && { probability: Number(chance.toFixed(PROBABILITY_DIGITS)) }),
      ...changesAmong(pairTypes(codes, left, right)),
    };
  });
}
