// The kernel of the merges. Numbers are addresses or counts; the AssemblyScript sources say which.
import { KernelPool, type Kernel } from '../wasm/loader.js';
import { wasm } from './compiled/progressive.js';

type Columns = 'beginMerging' | 'numberColumns' | 'sizeOfColumn' | 'rankOfColumn' | 'countHeld' | 'moveMembers';
type Exports = Record<
  Columns | 'writePlaces' | 'widenBand' | 'addLines' | 'planChain' | 'findChain',
  (...numbers: number[]) => number
>;

export type MergeKernel = Kernel<Exports>;
export const mergeKernels = new KernelPool<Exports>(wasm);
