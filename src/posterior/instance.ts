// The posterior kernel's exports. Numbers are addresses or counts; the AssemblyScript sources say which.
// Addresses are valid until the kernel is next reset.
import { slabArray } from '../model/slab.js';
import type { NetworkExports } from '../network/network.js';
import { lazyKernel, type Kernel } from '../wasm/loader.js';
import { WORD_BYTES } from '../wasm/struct.js';
import { wasm } from './compiled/posterior.js';

type Procedure =
  | 'buildRecord'
  | 'describeResidues'
  | 'embedResidues'
  | 'gatherEvidence'
  | 'addTracks'
  | 'describeBasePairs'
  | 'refineRecord'
  | 'describeLines'
  | 'scoreAllLines'
  | 'lineFactors';
type Counter =
  | 'recordBytes'
  | 'lineScratchBytes'
  | 'forwardBackward'
  | 'candidateLines'
  | 'candidateBand'
  | 'packLines'
  | 'listLines'
  | 'listMatches';
type Exports = NetworkExports &
  Record<Procedure, (...numbers: number[]) => void> &
  Record<Counter, (...numbers: number[]) => number>;

export type PosteriorKernel = Kernel<Exports>;
export const posteriorKernel = lazyKernel<Exports>(wasm);

export function copyOut(kernel: PosteriorKernel, address: number, words: number): Int32Array {
  const copy = slabArray(words);
  copy.set(kernel.i32.subarray(address / WORD_BYTES, address / WORD_BYTES + words));
  return copy;
}

/** The same words, read as floats. */
export function asFloats({ buffer, byteOffset, length }: Int32Array): Float32Array {
  return new Float32Array(buffer, byteOffset, length);
}
