// McCaskill's partition function, in single precision where its range suffices and otherwise in double.
import type { PairProbabilities } from '../model/structure.js';
import { wasm as doubleWasm } from './compiled/double.js';
import { wasm as singleWasm } from './compiled/single.js';
import { type Kernel, lazyKernel } from '../wasm/loader.js';

interface Exports {
  exponentiate(energies: number, count: number, factor: number): void;
  useWeights(tables: number, specials: number, multiUnpaired: number, extrapolation: number): void;
  plan(address: number, length: number, span: number): number;
  begin(codes: number, stackFactors: number, constraint: number, negligible: number): void;
  inside(from: number, to: number): number;
  logSum(): number;
  outside(from: number, to: number, threshold: number): number;
  collect(threshold: number, lefts: number, rights: number, probabilities: number): void;
}

/** An energy model in the kernel's layout (kernel/weights.ts). */
export interface LoopEnergies {
  readonly tables: readonly Float32Array[];
  readonly specialKeys: Int32Array;
  readonly sideOfBases: Uint8Array;
  readonly multiUnpaired: number;
  readonly extrapolation: number;
}

export interface FoldTask {
  readonly codes: Uint8Array;
  readonly energies: LoopEnergies;
  /** An energy times this is the logarithm of its weight. */
  readonly factor: number;
  readonly span: number;
  /** The least probability to report, above 0. */
  readonly threshold: number;
  /** Contributions of less probability are left out. */
  readonly negligible: number;
  /** The energy that each base adds to every stack that it is in. */
  readonly stackEnergies?: Float32Array;
  /** An opening key for each base, then a closing key for each, then a duty for each. */
  readonly constraint?: Int32Array;
}

export interface Ensemble {
  readonly pairs: PairProbabilities;
  /** The logarithm of the partition function; not finite if there is no structure. */
  readonly logSum: number;
}

/** V8 swaps in optimised code only between calls. */
const COLUMNS_A_CALL = 16;

type HelixExports = Record<
  'useHelixFactors' | 'planHelices' | 'weighHelices' | 'shareHelices',
  (...numbers: number[]) => number
>;

const single = lazyKernel<Exports & HelixExports>(singleWasm);
const double = lazyKernel<Exports>(doubleWasm);
/** The weights that lie at the bottom of each kernel's memory. */
const loaded = new Map<Kernel<Exports>, { energies: LoopEnergies; factor: number; top: number }>();

/** The bytes that a fold takes at most: three banded triangles and some 160 rows, in double precision. */
export function foldBytes(length: number, span: number): number {
  return 8 * (3 * (length - span / 2) * (span + 8) + 160 * length);
}

/** The kernel that also weighs the free helices, with all released but its weights. */
export function helixKernel(): Kernel<HelixExports> {
  const kernel = single();
  kernel.top = loaded.get(kernel)?.top ?? kernel.floor;
  return kernel;
}

export function foldEnsemble(task: FoldTask): Ensemble {
  // Constraints give pairs a weight of zero, which single precision could not tell from an underflow.
  const ensemble = (task.constraint ? undefined : run(single(), task)) ?? run(double(), task);
  return (
    ensemble ?? {
      pairs: { left: new Int32Array(), right: new Int32Array(), probability: new Float32Array() },
      logSum: NaN,
    }
  );
}

function run(kernel: Kernel<Exports>, task: FoldTask): Ensemble | undefined {
  const { exports } = kernel;
  const { length } = task.codes;
  loadWeights(kernel, task);
  const codes = kernel.put(task.codes);
  const stackFactors = task.stackEnergies ? putWeights(kernel, task.stackEnergies, task.factor) : 0;
  const constraint = task.constraint ? kernel.put(task.constraint) : 0;
  kernel.reach(exports.plan(kernel.top, length, task.span) >>> 0);
  exports.begin(codes, stackFactors, constraint, task.negligible);
  for (let from = 0; from < length; from += COLUMNS_A_CALL) {
    if (!exports.inside(from, Math.min(length, from + COLUMNS_A_CALL))) return undefined;
  }
  const logSum = exports.logSum();
  if (!Number.isFinite(logSum)) return undefined;
  let count = 0;
  for (let to = length; to > 0; to -= COLUMNS_A_CALL)
    count += exports.outside(Math.max(0, to - COLUMNS_A_CALL), to, task.threshold);
  const [lefts, rights, probabilities] = [0, 1, 2].map(() => kernel.allocate(4 * count) / 4);
  exports.collect(task.threshold, 4 * lefts, 4 * rights, 4 * probabilities);
  const pairs = {
    left: kernel.i32.slice(lefts, lefts + count),
    right: kernel.i32.slice(rights, rights + count),
    probability: kernel.f32.slice(probabilities, probabilities + count),
  };
  return { pairs, logSum };
}

/** Releases everything but the weights, which are computed anew only for another model. */
function loadWeights(kernel: Kernel<Exports>, { energies, factor }: FoldTask): void {
  const last = loaded.get(kernel);
  if (last?.energies === energies && last.factor === factor) {
    kernel.top = last.top;
    return;
  }
  kernel.reset();
  const tables = energies.tables.map((table) => putWeights(kernel, table, factor));
  const addresses = kernel.put(
    Int32Array.of(...tables, kernel.put(energies.specialKeys), kernel.put(energies.sideOfBases)),
  );
  const multiUnpaired = Math.exp(factor * energies.multiUnpaired);
  kernel.exports.useWeights(addresses, energies.specialKeys.length, multiUnpaired, factor * energies.extrapolation);
  loaded.set(kernel, { energies, factor, top: kernel.top });
}

function putWeights(kernel: Kernel<Exports>, energies: Float32Array, factor: number): number {
  const address = kernel.put(energies);
  kernel.exports.exponentiate(address, energies.length, factor);
  return address;
}
