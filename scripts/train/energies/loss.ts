// The gradient of a fold's loss: the mean of -log(floor + P(a residue has the reference's mate, or none)). As in
// weights/loss.ts, it is how each energy's expected use moves when the pairs are nudged along the loss's slope.
import type { PairProbabilities } from '../../../src/model/structure.js';
import { EDGE, NOTHING, type Loops } from './loops.js';

/** Many seeds leave out pairs that their rows do form. */
export const FLOOR = 0.02;
const NUDGE = 1e-6;

/** How often each edge is used, given their weights. */
export function edgeUses({ edges, nodes }: Loops, weights: Float64Array): Float64Array {
  const [inside, outside] = [new Float64Array(nodes), new Float64Array(nodes)];
  const uses = new Float64Array(weights.length);
  inside[NOTHING] = 1;
  for (let edge = 0, at = 0; edge < weights.length; edge++, at += EDGE.words) {
    inside[edges[at + EDGE.head]] += weights[edge] * inside[edges[at + EDGE.first]] * inside[edges[at + EDGE.second]];
  }
  outside[nodes - 1] = 1 / inside[nodes - 1];
  for (let edge = weights.length - 1, at = EDGE.words * edge; edge >= 0; edge--, at -= EDGE.words) {
    const first = edges[at + EDGE.first],
      second = edges[at + EDGE.second];
    const handed = outside[edges[at + EDGE.head]] * weights[edge];
    outside[first] += handed * inside[second];
    outside[second] += handed * inside[first];
    uses[edge] = handed * inside[first] * inside[second];
  }
  return uses;
}

/** `factors` are the Boltzmann weights of the row of energies. */
export function edgeWeights({ edges }: Loops, factors: Float64Array): Float64Array {
  const weights = new Float64Array(edges.length / EDGE.words);
  for (let edge = 0, at = EDGE.energies; edge < weights.length; edge++, at += EDGE.words)
    weights[edge] = factors[edges[at]] * factors[edges[at + 1]] * factors[edges[at + 2]];
  return weights;
}

/** For each residue the probability that it has its mate, or none. */
export function chancesOfMates({ left, right, probability }: Pairs, mates: Int32Array): Float64Array {
  const chances = Float64Array.from(mates, (mate) => Number(mate < 0));
  left.forEach((i, pair) => {
    for (const own of [i, right[pair]]) {
      if (mates[own] < 0) chances[own] -= probability[pair];
      else if (mates[i] === right[pair]) chances[own] = probability[pair];
    }
  });
  return chances;
}
type Pairs = Omit<PairProbabilities, 'probability'> & { readonly probability: ArrayLike<number> };

/** Adds the gradient with respect to the logarithm of each factor to `gradient`. */
export function addGradient(
  loops: Loops,
  { left, right }: PairProbabilities,
  mates: Int32Array,
  factors: Float64Array,
  gradient: Float64Array,
): void {
  const { edges, pairEdges } = loops;
  const weights = edgeWeights(loops, factors);
  const plain = edgeUses(loops, weights);
  const chances = chancesOfMates({ left, right, probability: Array.from(pairEdges, (edge) => plain[edge]) }, mates);
  const slope = (own: number, other: number): number =>
    (mates[own] < 0 ? 1 : -Number(mates[own] === other)) / (FLOOR + chances[own]);
  pairEdges.forEach((edge, pair) => {
    weights[edge] *= 1 + NUDGE * (slope(left[pair], right[pair]) + slope(right[pair], left[pair]));
  });
  const nudged = edgeUses(loops, weights);
  const scale = 1 / (NUDGE * mates.length);
  for (let edge = 0, at = EDGE.energies; edge < weights.length; edge++, at += EDGE.words) {
    const change = (nudged[edge] - plain[edge]) * scale;
    gradient[edges[at]] += change;
    gradient[edges[at + 1]] += change;
    gradient[edges[at + 2]] += change;
  }
}
