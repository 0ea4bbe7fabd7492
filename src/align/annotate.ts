// Dresses an alignment as rows, with its consensus structure, its consensus columns and its confidence.
import type { Consensus } from '../consensus/choose.js';
import { consensusStructure } from '../consensus/consensus.js';
import { rowStructure } from '../consensus/row-structure.js';
import { gappedRow, type Alignment } from '../model/alignment.js';
import type { AlignedFamily, Row } from '../model/result.js';
import type { BasePair } from '../model/structure.js';
import { toWuss } from '../model/wuss.js';
import { filledOf } from '../progressive/insertions.js';
import { CHANCE_IN_MARGIN } from '../survey/stretches.js';
import type { Draft, Problem } from './draft.js';
import { withoutFlanks } from './flanks.js';
import type { Placed } from './placing.js';

/** As in Infernal: a row that spans less than this share of the columns is a fragment. */
const FRAGMENT = 0.5;

/** `problem` and `draft` are those of the stretches, and `alignment` is of the whole rows. `curated` pairs are the consensus. */
export function annotate(
  placed: readonly Placed[],
  { codes, settings }: Problem,
  draft: Draft,
  alignment: Alignment,
  curated?: readonly BasePair[],
): AlignedFamily & Pick<Consensus, 'chances'> {
  const { width } = alignment;
  const stretches = withoutFlanks(alignment, placed);
  const isOutsider = placed.map((row) => row.isOutsider);
  const ofFamily = <Item>(items: readonly Item[]): Item[] => items.filter((_, s) => !isOutsider[s]);
  const folded = draft.probabilities.flatMap((pairs, s) => (pairs && !isOutsider[s] ? [{ s, pairs }] : []));
  const family = { width, columns: folded.map(({ s }) => stretches.columns[s]) };
  const { pairs: consensus, chances } = curated
    ? { pairs: curated, chances: new Map<number, number>() }
    : consensusStructure(
        folded.map(({ s }) => codes[s]),
        folded.map(({ pairs }) => pairs),
        family,
        settings,
      );
  const confidence = draft.confidence?.(stretches, { isOutsider }).map((own, s) => {
    const {
      sequence,
      stretch,
      shared: { start, end },
    } = placed[s];
    if (end - start === sequence.residues.length) return own;
    const all = new Float32Array(sequence.residues.length);
    all.set(own, stretch.start);
    return all.map((chance, i) => (i >= start && i < end ? chance : CHANCE_IN_MARGIN * chance));
  });
  const rows = placed.map(({ sequence: { name, description, residues }, belonging }, s): Row => ({
    name,
    aligned: gappedRow(alignment, s, residues),
    ...(description !== undefined && { description }),
    ...(settings.rowStructures && { structure: toWuss(rowStructure(consensus, codes[s], stretches, s), width) }),
    ...(confidence && { confidence: gappedRow(alignment, s, confidenceClasses(confidence[s]), '.') }),
    ...(belonging && { belonging }),
  }));
  return {
    rows,
    chances,
    structure: toWuss(consensus, width),
    ...(confidence && {
      confidence: columnConfidence({ width, columns: ofFamily(alignment.columns) }, ofFamily(confidence)),
    }),
    consensusColumns: consensusColumns(
      {
        width,
        columns: ofFamily(placed.map(({ shared: { start, end } }, s) => alignment.columns[s].subarray(start, end))),
      },
      consensus,
    ),
  };
}

/** The paired columns, and those that at least half of the rows fill. A fragment counts only where it lies. */
function consensusColumns({ width, columns }: Alignment, consensus: readonly BasePair[]): string {
  const [filled, entering] = [filledOf({ width, columns }), new Int32Array(width + 1)];
  const first = columns.reduce((least, own) => Math.min(least, own[0]), width);
  const last = columns.reduce((most, own) => Math.max(most, own[own.length - 1]), 0);
  for (const own of columns) {
    const isFragment = own[own.length - 1] - own[0] < FRAGMENT * (last - first);
    entering[isFragment ? own[0] : first]++;
    entering[(isFragment ? own[own.length - 1] : last) + 1]--;
  }
  const paired = new Set(consensus.flat());
  let counted = 0;
  return Array.from(filled, (rows, column) => {
    counted += entering[column];
    return paired.has(column) || (rows > 0 && 2 * rows >= counted) ? 'x' : '.';
  }).join('');
}

/** Infernal's classes: `0` is below 0.05, `1` from there to 0.15, and so on; `*` is 0.95 and above. */
function confidenceClass(probability: number): string {
  return '0123456789*'[Math.round(10 * probability)];
}

function confidenceClasses(probabilities: Float32Array): string {
  let classes = '';
  for (let i = 0; i < probabilities.length; i++) classes += confidenceClass(probabilities[i]);
  return classes;
}

function columnConfidence({ width, columns }: Alignment, confidence: readonly Float32Array[]): string {
  const [sums, counts] = [new Float64Array(width), new Int32Array(width)];
  columns.forEach((own, s) => {
    for (let i = 0; i < own.length; i++) {
      sums[own[i]] += confidence[s][i];
      counts[own[i]]++;
    }
  });
  return Array.from(sums, (sum, column) => (counts[column] > 0 ? confidenceClass(sum / counts[column]) : '.')).join('');
}
