import { expect, test } from 'vitest';
import { wasm } from '../../src/lagrange/compiled/lagrange.js';
import { partitionFunction } from '../../src/fold/partition.js';
import { compile, Kernel } from '../../src/wasm/loader.js';

const BEYOND_RESERVATION = 2 ** 27;

test('a kernel that outgrows its reservation keeps its bytes, its globals and its functions', () => {
  const kernel = new Kernel(compile(wasm));
  const { setLinesEnd, linesEnd } = kernel.exports;
  const address = kernel.put(Int32Array.of(7, 8, 9));
  const before = kernel.i32;
  setLinesEnd(4242);
  const far = kernel.zeros(BEYOND_RESERVATION) + BEYOND_RESERVATION - 1;
  // Growing in place would have emptied the old view.
  expect(before.length).toBeGreaterThan(0);
  expect([...kernel.i32.subarray(address / 4, address / 4 + 3), kernel.u8[far], linesEnd()]).toEqual([
    7, 8, 9, 0, 4242,
  ]);
  setLinesEnd(1);
  kernel.allocate(4 * BEYOND_RESERVATION);
  expect(kernel.exports.linesEnd()).toBe(1);
});

test('a fold is the same before and after its kernel has moved', () => {
  const hairpin = { name: 'hairpin', residues: 'GGGGCAAAAGCCCC' };
  const before = partitionFunction(hairpin);
  const long = { name: 'long', residues: 'GGGGCAAAAGCCCCAA'.repeat(6000) };
  const moving = partitionFunction(long, { maxSpan: 30 });
  expect(partitionFunction(long, { maxSpan: 30 }).ensembleEnergy).toBe(moving.ensembleEnergy);
  expect(partitionFunction(hairpin)).toEqual(before);
});

test('more than WebAssembly can address is refused in plain words, and the kernel stays usable', () => {
  const kernel = new Kernel(compile(wasm));
  const { top } = kernel;
  expect(() => kernel.allocate(2 ** 32)).toThrow(/^out of memory/);
  expect(kernel.allocate(16)).toBe(top);
});
