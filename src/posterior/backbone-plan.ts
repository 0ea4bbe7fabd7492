// Which rows of a large family form its backbone, and which of those are each query's witnesses.
import { maxIndex } from 'd3-array';
import type { Merges } from '../progressive/guide-tree.js';
import { choosePivots, wordTree } from './sampling.js';
import { dot, wordLengthFor, wordVector } from './words.js';

/** A query's witnesses are the row that is most like it, and pivots; more near rows place it worse. */
const WITNESSES = 8;
/** The backbone is chosen among so many evenly spaced sequences. */
const MOST_SAMPLED = 1000;
/** A group is one item of work: so many queries at most, and fewer if they have more residues than this. */
const LARGEST_GROUP = { queries: 64, residues: 6000 };

export interface QueryGroup {
  /** Rows of the backbone. */
  readonly witnesses: readonly number[];
  readonly queries: readonly number[];
}

export interface BackbonePlan {
  /** The sequences that are its rows. */
  readonly members: readonly number[];
  readonly groups: readonly QueryGroup[];
  /** The tree of all sequences, given the backbone's: each query hangs beside the row that it is most like. */
  mergesFrom(backbone: Merges): Merges;
}

function withQueries(backbone: Merges, clades: readonly (readonly number[])[], count: number): Merges {
  const merges: [number, number][] = [];
  const join = (left: number, right: number): number => count + merges.push([left, right]) - 1;
  const halved = (leaves: readonly number[]): number => {
    const half = leaves.length >> 1;
    return half === 0 ? leaves[0] : join(halved(leaves.slice(0, half)), halved(leaves.slice(half)));
  };
  const nodes = clades.map(halved);
  for (const [left, right] of backbone) nodes.push(join(nodes[left], nodes[right]));
  return merges;
}

export function planBackbone(codes: readonly Uint8Array[], size: number): BackbonePlan {
  const wordLength = wordLengthFor(codes);
  const taken = Math.min(codes.length, MOST_SAMPLED);
  const sample = Array.from({ length: taken }, (_, at) => Math.floor((at * codes.length) / taken));
  const sampled = sample.map((s) => wordVector(codes[s], wordLength));
  const chosen = choosePivots(wordTree(sampled).merges, sampled, size).sort((x, y) => x - y);
  const [members, vectors] = [chosen.map((at) => sample[at]), chosen.map((at) => sampled[at])];

  const [clades, isMember] = [members.map((s) => [s]), new Set(members)];
  codes.forEach((own, s) => {
    if (isMember.has(s)) return;
    const vector = wordVector(own, wordLength);
    clades[maxIndex(vectors, (other) => dot(vector, other))].push(s);
  });
  const pivots = choosePivots(wordTree(vectors).merges, vectors, WITNESSES);
  const groups = clades.flatMap(([member, ...queries], row) => {
    const witnesses = [...new Set([row, ...pivots])].slice(0, WITNESSES);
    const most = Math.min(LARGEST_GROUP.queries, Math.ceil(LARGEST_GROUP.residues / codes[member].length));
    const parts = Math.ceil(queries.length / most);
    return Array.from({ length: parts }, (_, part) => ({
      witnesses,
      queries: queries.filter((_query, at) => at % parts === part),
    }));
  });
  return { members, groups, mergesFrom: (backbone) => withQueries(backbone, clades, codes.length) };
}
