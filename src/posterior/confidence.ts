// How sure each residue's place in an alignment is: the probability that its partner, or its gap,
// is right, as a mean over the other sequences.
import type { PosteriorPair } from './pair-graph.js';
import { partners, type Alignment } from '../model/alignment.js';
import { findLine } from '../model/graph.js';
import type { ConfidenceKind } from './model.js';
import type { Plan } from './plan.js';

const NEARLY_CERTAIN = 0.9999;
/** The table of a row that has no other to be wrong against. */
const CERTAIN = [1, 1];

export function confidenceKind(count: number, { effort }: Plan): ConfidenceKind {
  return count === 2 ? 'pairs' : effort.isSampled ? 'sampled' : 'compared';
}

/** Where a probability lies in a table of `steps` even steps: the entry below it, and how far it is to the next. */
export function placeInTable(probability: number, steps: number): [below: number, onward: number] {
  const place = steps * Math.max(0, Math.min(NEARLY_CERTAIN, probability));
  return [Math.floor(place), place % 1];
}

function calibrated(probability: number, table: readonly number[]): number {
  const [below, onward] = placeInTable(probability, table.length - 1);
  return table[below] + onward * (table[below + 1] - table[below]);
}

export interface ConfidenceOptions {
  /** How often residues were right whose mean probability is 0, and so on in even steps up to 1. */
  readonly table: readonly number[];
  /** The rows that do not belong as they are. No place of theirs is right, and their pairs count for nothing. */
  readonly isOutsider?: readonly boolean[];
}

/** Each residue's mean probability over the pairs of its row, or 1 if there are none. */
export function meanChances(
  pairs: Iterable<PosteriorPair>,
  alignment: Alignment,
  isOutsider: readonly boolean[] = [],
): Float32Array[] {
  const sums = alignment.columns.map(({ length }) => new Float32Array(length));
  const counts = new Int32Array(sums.length);
  const rooms: Int32Array[] = [];
  for (const pair of pairs) {
    if (isOutsider[pair.a] || isOutsider[pair.b]) continue;
    const room = (rooms[pair.a] ??= new Int32Array(sums[pair.a].length));
    addPair(pair, partners(alignment, pair.a, pair.b, room), sums[pair.a], sums[pair.b]);
    counts[pair.a]++;
    counts[pair.b]++;
  }
  sums.forEach((own, s) => {
    for (let i = 0; i < own.length; i++) own[i] = counts[s] === 0 ? 1 : own[i] / counts[s];
  });
  return sums;
}

export function calibratedChances(
  chances: readonly Float32Array[],
  { table, isOutsider = [] }: ConfidenceOptions,
): Float32Array[] {
  return chances.map((own, s) => own.map((chance) => (isOutsider[s] ? 0 : calibrated(chance, table))));
}

export function residueConfidence(
  pairs: Iterable<PosteriorPair>,
  alignment: Alignment,
  options: ConfidenceOptions,
): Float32Array[] {
  const chances = meanChances(pairs, alignment, options.isOutsider);
  const isAlone = chances.filter((_, s) => !options.isOutsider?.[s]).length === 1;
  return calibratedChances(chances, isAlone ? { ...options, table: CERTAIN } : options);
}

function addPair(pair: PosteriorPair, partner: Int32Array, sumsA: Float32Array, sumsB: Float32Array): void {
  const { probability, covered } = pair;
  for (let i = 0, j = 0; i <= sumsA.length; i++) {
    const next = i < sumsA.length ? partner[i] : sumsB.length;
    if (next < 0) sumsA[i] += 1 - covered[i];
    for (; j < next; j++) sumsB[j] += 1 - covered[sumsA.length + j];
    if (next < 0 || i === sumsA.length) continue;
    const line = findLine(pair, i, j++);
    if (line < 0) continue;
    sumsA[i] += probability[line];
    sumsB[next] += probability[line];
  }
}
