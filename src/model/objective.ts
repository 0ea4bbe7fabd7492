// The objective of the mLARA model. Every score that is reported comes from here.
import { partners, type Alignment } from './alignment.js';
import { findLine, gapCost, unlistedWeight, type AlignmentGraph, type GapCost, type PairGraph } from './graph.js';
import { EDGE_WORDS, matchingWeight } from './matching.js';

type Terms = Omit<AlignmentGraph, 'pairs'>;

/** The weight of an alignment's lines, less its gaps, plus its best structural completion; -Infinity if it breaks an anchor. */
export function objective(graph: Terms & { readonly pairs: Iterable<PairGraph> }, alignment: Alignment): number {
  let score = 0;
  const rooms: Int32Array[] = [];
  for (const pair of graph.pairs) {
    const room = (rooms[pair.a] ??= new Int32Array(graph.codes[pair.a].length));
    score += pairObjective(graph, pair, partners(alignment, pair.a, pair.b, room));
  }
  return score;
}

/** By line: its residue of `a` if it is realized, or -1. Kept between calls, since allocating it takes longer than scoring. */
let source = new Int32Array(0);
let realized = new Int32Array(0);

/** One pair's share of the objective. `partner` gives each residue of `a` its residue of `b`, or -1. */
export function pairObjective(graph: Terms, pair: PairGraph, partner: Int32Array): number {
  if (pair.required?.some(([i, j]) => partner[i] !== j)) return -Infinity;
  if (source.length < pair.target.length) source = new Int32Array(2 * pair.target.length);
  source.fill(-1, 0, pair.target.length);
  let score = 0 - gapCosts(graph.gap, partner, graph.codes[pair.b].length);
  for (let i = 0; i < partner.length; i++) {
    if (partner[i] < 0) continue;
    const line = findLine(pair, i, partner[i]);
    if (line >= 0) source[line] = i;
    score += line >= 0 ? pair.lineWeight[line] : unlistedWeight(graph, pair, i, partner[i]);
  }
  return score + structuralCompletion(pair, partner.length);
}

/** The weight of the heaviest realized interaction matches that share no line, as edges between the `residues` of `a`. */
function structuralCompletion({ matchLeft, matchRight, matchWeight }: PairGraph, residues: number): number {
  if (realized.length < EDGE_WORDS * matchLeft.length) realized = new Int32Array(2 * EDGE_WORDS * matchLeft.length);
  const [edges, sourceOf] = [realized, source];
  let end = 0;
  for (let match = 0; match < matchLeft.length; match++) {
    const left = sourceOf[matchLeft[match]];
    const right = sourceOf[matchRight[match]];
    if ((left | right) < 0) continue;
    edges[end++] = left;
    edges[end++] = right;
    edges[end++] = matchWeight[match];
  }
  return matchingWeight(residues, edges, end / EDGE_WORDS);
}

/** Between two neighbouring lines, the unaligned residues of each sequence form one gap. */
function gapCosts(gap: GapCost, partner: Int32Array, lengthB: number): number {
  if (gap.open === 0 && gap.extend === 0 && !gap.byLength) return 0;
  const lengthA = partner.length;
  let cost = 0,
    nextI = 0,
    nextJ = 0;
  for (let i = 0; i <= lengthA; i++) {
    const j = i < lengthA ? partner[i] : lengthB;
    if (j < 0) continue;
    const inA = gapCost(gap, i - nextI);
    const inB = gapCost(gap, j - nextJ);
    const ends = Number(nextI === 0) + Number(i === lengthA);
    // At an end only one of the two sequences can overhang for free.
    if (!gap.freeEnds || ends === 0) cost += inA + inB;
    else if (ends === 1) cost += Math.min(inA, inB);
    nextI = i + 1;
    nextJ = j + 1;
  }
  return cost;
}
