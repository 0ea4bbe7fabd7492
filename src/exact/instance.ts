// The exact MSA engine's kernel.
import { wasm } from './compiled/exact.js';
import { KernelPool, type Kernel } from '../wasm/loader.js';

interface MsaExports {
  useGrid(weights: number, arcs: number, values: number, open: number, extend: number, freeEnds: boolean): void;
  backward(rows: number, height: number, width: number): number;
  traceRanks(rows: number, height: number, width: number, ranks: number): void;
  losses(rows: number, height: number, width: number, longest: number, scratch: number, out: number): void;
  startLattice(
    count: number,
    lengths: number,
    rows: number,
    lists: number,
    layers: number,
    width: number,
    origins: number,
    budget: number,
  ): void;
  expandLevels(quota: number): number;
  expandedStates(): number;
  goalOrigin(): number;
  leastLoss(): number;
}

export type MsaKernel = Kernel<MsaExports>;
export const msaKernels = new KernelPool<MsaExports>(wasm);
