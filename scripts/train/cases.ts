// Training cases, drawn from seed alignments.
import { meanIdentity } from '../../src/evaluate/identity.js';
import {
  alignmentOfRows,
  gappedRow,
  residuesByColumn,
  withoutGaps,
  type Alignment,
} from '../../src/model/alignment.js';
import { canPair, encodeRna, type Family } from '../../src/model/sequence.js';
import type { BasePair } from '../../src/model/structure.js';
import { pick, shuffled, type Random } from './random.js';

export interface Seed extends Family {
  readonly alignment: Alignment;
  readonly consensus: readonly BasePair[];
}

export interface Case {
  readonly family: string;
  readonly residues: readonly string[];
  readonly reference: Alignment;
  readonly consensus: readonly BasePair[];
  readonly identity: number;
}

export interface Draw {
  /** The sizes to choose from. */
  readonly sizes: readonly number[];
  /** Draws for each family; most of a family of near-identical sequences' are turned down. */
  readonly draws: number;
  /** Above this identity, cases get rarer. */
  readonly hardBelow: number;
  /** Adds fragments and diverged copies, which Rfam has too few of, and thins out unfaithful references. */
  readonly augment: boolean;
}

const LONGEST = 450;
/** The share of a hard family's draws that are diverged further. */
const DIVERGED = 0.3;
/** Many seeds were aligned by sequence alone, and would teach that structure does not matter. Below this, cases get rarer. */
const FAITHFUL = 0.85;

export function drawCases(seeds: readonly Seed[], { sizes, draws, hardBelow, augment }: Draw, random: Random): Case[] {
  const cases: Case[] = [];
  for (const seed of seeds) {
    const seen = new Set<string>();
    const variability = columnVariability(seed);
    for (let draw = 0; draw < draws; draw++) {
      const size = pick(sizes, random);
      const rows = [
        ...new Set(Array.from({ length: 3 * size }, () => Math.floor(random() * seed.sequences.length))),
      ].slice(0, size);
      if (rows.length < Math.min(size, 3) || rows.some((row) => seed.sequences[row].residues.length > LONGEST))
        continue;
      let drawn = caseOf(
        seed,
        rows.map((row) => seed.sequences[row].residues),
        rows.map((row) => seed.alignment.columns[row]),
      );
      if (augment && faithfulness(drawn) < FAITHFUL - 0.3 * random()) continue;
      const key = rows.toSorted().join();
      const isWanted =
        random() < Math.max(augment ? 0.02 : 0, Math.exp((hardBelow - drawn.identity) / (augment ? 0.06 : 0.001)));
      if (augment && random() < DIVERGED * Math.min(1, Math.exp((hardBelow + 0.05 - drawn.identity) / 0.1)))
        drawn = diverged(seed, drawn, variability, random);
      else if (!isWanted || seen.has(key)) continue;
      else seen.add(key);
      cases.push(
        augment && random() < 0.02 + 0.3 * Math.max(0, drawn.identity - hardBelow)
          ? withFragment(seed, drawn, random)
          : drawn,
      );
    }
  }
  return cases;
}

function caseOf({ id, alignment, consensus }: Seed, residues: readonly string[], columns: readonly Int32Array[]): Case {
  const reference = { width: alignment.width, columns };
  return { family: id ?? '', residues, reference, consensus, identity: meanIdentity(reference, residues) };
}

/** Each residue's mate in the consensus structure, or -1. */
export function matesOf({ reference, consensus }: Pick<Case, 'reference' | 'consensus'>, s: number): Int32Array {
  const residues = residuesByColumn(reference, s);
  const mates = new Int32Array(reference.columns[s].length).fill(-1);
  for (const [left, right] of consensus) {
    if (residues[left] < 0 || residues[right] < 0) continue;
    mates[residues[left]] = residues[right];
    mates[residues[right]] = residues[left];
  }
  return mates;
}

/** Of the consensus pairs that both of the first two sequences have residues for, the share that both can form. */
function faithfulness(drawn: Case): number {
  const [first, second] = [0, 1].map((s) => {
    const [residues, codes] = [residuesByColumn(drawn.reference, s), encodeRna(drawn.residues[s])];
    return drawn.consensus.map(([left, right]) =>
      Math.min(residues[left], residues[right]) < 0
        ? NaN
        : Number(canPair(codes[residues[left]], codes[residues[right]])),
    );
  });
  const formed = first.map((own, pair) => own * second[pair]).filter((both) => both >= 0);
  return formed.reduce((sum, both) => sum + both, 0) / Math.max(formed.length, drawn.residues[0].length / 8);
}

/** The same rows with their columns in another order: as alike as before, and with no structure in common. */
export function withShuffledColumns({ family, residues, reference, identity }: Case, random: Random): Case {
  const order = shuffled([...new Array(reference.width).keys()], random);
  const rows = residues.map((own, s) => gappedRow(reference, s, own)).map((row) => order.map((at) => row[at]).join(''));
  return { family, residues: rows.map(withoutGaps), reference: alignmentOfRows(rows), consensus: [], identity };
}

/** Cuts one sequence down, or two. */
function withFragment(seed: Seed, drawn: Case, random: Random): Case {
  const [residues, columns] = [[...drawn.residues], [...drawn.reference.columns]];
  for (let s = 0; s < (random() < 0.3 ? 2 : 1); s++) {
    const length = Math.ceil(residues[s].length * ((s === 0 ? 0.25 : 0.75) + random() * (s === 0 ? 0.65 : 0.25)));
    const start = Math.round((residues[s].length - length) * pick([0, 1, random(), random()], random));
    residues[s] = residues[s].slice(start, start + length);
    columns[s] = columns[s].slice(start, start + length);
  }
  return caseOf(seed, residues, columns);
}

/** For each column, how often two of its residues differ, drawn toward a half where there are few. */
function columnVariability({ sequences, alignment }: Seed): number[] {
  const counts = Array.from({ length: alignment.width }, () => [0.25, 0.25, 0.25, 0.25, 0]);
  sequences.forEach(({ residues }, s) =>
    encodeRna(residues).forEach((code, i) => counts[alignment.columns[s][i]][code]++),
  );
  return counts.map(
    (column) =>
      1 - column.reduce((sum, count) => sum + count * count, 0) / column.reduce((sum, count) => sum + count) ** 2,
  );
}

const PAIRS = ['GC', 'GC', 'GC', 'GC', 'GC', 'CG', 'CG', 'CG', 'CG', 'AU', 'AU', 'AU', 'UA', 'UA', 'UA', 'GU', 'UG'];

/** Lets the sequences evolve on: variable columns most, and base pairs into other base pairs. */
function diverged(seed: Seed, drawn: Case, variability: readonly number[], random: Random): Case {
  const time = 0.3 + 1.5 * random();
  const helixRate = 0.7 + 1.3 * random();
  const evolved = drawn.residues.map((residues, s) => {
    const [codes, mates, letters] = [encodeRna(residues), matesOf(drawn, s), [...residues]];
    drawn.reference.columns[s].forEach((column, i) => {
      const mate = mates[i];
      const isPaired = mate >= 0 && canPair(codes[i], codes[mate]);
      if (
        (isPaired && mate < i) ||
        random() < Math.exp(-time * (variability[column] + 0.05) * (isPaired ? helixRate : 1))
      )
        return;
      if (isPaired) [letters[i], letters[mate]] = pick(PAIRS, random);
      else letters[i] = random() < 0.5 ? pick(residues, random) : pick('AAACGUU', random);
    });
    return letters.join('');
  });
  return caseOf(seed, evolved, drawn.reference.columns);
}
