// The partition function in single precision, four lanes a vector, and the free helices.
import { fillColumns, logPartition } from './inside';
import { collectPairs, unwindColumns } from './outside';
import { layOut, prepare } from './workspace';

export { planHelices, shareHelices, useHelixFactors, weighHelices } from './free-helices';
export { exponentiate, useWeights } from './weights';

export function plan(address: usize, length: i32, span: i32): usize {
  return layOut<f32>(address, length, span);
}

export function begin(codes: usize, stackFactors: usize, constraint: usize, negligible: f64): void {
  prepare<f32>(codes, stackFactors, constraint, negligible);
}

export function inside(from: i32, to: i32): bool {
  return fillColumns<f32>(from, to);
}

export function logSum(): f64 {
  return logPartition<f32>();
}

export function outside(from: i32, to: i32, threshold: f64): i32 {
  return unwindColumns<f32>(from, to, threshold);
}

export function collect(threshold: f64, lefts: usize, rights: usize, probabilities: usize): void {
  collectPairs<f32>(threshold, lefts, rights, probabilities);
}
