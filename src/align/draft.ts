// What both scorings hand over: a first alignment, and the graph on which the exact search can go on.
import type { RowPairs } from '../consensus/candidates.js';
import type { FoldSettings } from '../fold/partition.js';
import type { Alignment } from '../model/alignment.js';
import { anchorRanks, type AnchorRanks } from '../model/anchors.js';
import type { AlignmentGraph } from '../model/graph.js';
import type { Certificate } from '../model/result.js';
import { encodeRna, type Sequence } from '../model/sequence.js';
import type { BasePair } from '../model/structure.js';
import type { ConfidenceOptions } from '../posterior/confidence.js';
import type { Merges } from '../progressive/guide-tree.js';
import type { Checked } from '../survey/check.js';
import { givenAlignment, ranksKeeping } from './given.js';
import type { AlignSettings } from './options.js';
import { spanFor } from './strategy.js';

export interface Problem {
  readonly sequences: readonly Sequence[];
  readonly codes: readonly Uint8Array[];
  readonly settings: AlignSettings;
  readonly folding: FoldSettings;
  readonly ranks?: AnchorRanks;
  readonly merges?: Merges;
}

export function foldingOf({ energy, maxSpan }: AlignSettings): FoldSettings {
  return { energy, maxSpan };
}

export function problemOf(sequences: readonly Sequence[], settings: AlignSettings, merges?: Merges): Problem {
  return {
    sequences,
    settings,
    codes: sequences.map(({ residues }) => encodeRna(residues)),
    folding: { ...foldingOf(settings), maxSpan: spanFor(sequences, settings) },
    ranks: settings.keep ? ranksKeeping(givenAlignment(settings.keep, sequences), sequences) : anchorRanks(sequences),
    merges,
  };
}

export interface Draft {
  /** Absent for two sequences, which go straight to the search. */
  readonly start?: { readonly alignment: Alignment; readonly score: number; readonly bound: number | null };
  /** Absent where no search can follow. */
  readonly graph?: AlignmentGraph;
  readonly scale: number;
  readonly scope?: Certificate['scope'];
  readonly merges?: Merges;
  /** The consensus is that of the rows which have them. */
  readonly probabilities: readonly (RowPairs | undefined)[];
  /** Takes the place of the consensus structure that would be computed. */
  readonly consensus?: readonly BasePair[];
  /** The objective of any alignment. */
  score(alignment: Alignment): Promise<number>;
  /** How sure each residue's place is. By default the table of calibration is the fitted one. */
  confidence?(alignment: Alignment, options: Partial<ConfidenceOptions>): Float32Array[];
}

/** A family whose rounds have run. */
export interface Weighing {
  /** Whether each row looks related from end to end. */
  check(): Checked[];
  draft(): Promise<Draft>;
}
