// What the kernels that read many pairs' lines share with their wrappers.
import { struct } from '../wasm/struct.js';

/** The lines between sequences a < b, laid out as in a PairGraph but with weights in floats. `length` is that of `a`. */
export const PAIR = struct('PairRecord', {
  a: 'i32',
  b: 'i32',
  length: 'i32',
  lineStartAt: 'usize',
  targetAt: 'usize',
  weightAt: 'usize',
});
