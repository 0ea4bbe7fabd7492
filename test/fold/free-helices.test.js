import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withFreeHelices } from '../../src/fold/free-helices.js';
import { partitionFunction } from '../../src/fold/partition.js';
import { turner2004 } from '../../src/fold/turner2004.js';
import { encodeRna } from '../../src/model/sequence.js';
import { certainPairs } from '../../src/model/structure.js';
import { parseWuss } from '../../src/model/wuss.js';
import { range, sum } from '../support/features.js';
import { keyed, largestDifference } from './plain.js';

const PAIRS = ['CG', 'GC', 'GU', 'UG', 'AU', 'UA'];
const { stack, weakEnd } = turner2004();
const foldOf = (residues) => partitionFunction({ residues }, { threshold: 0.003 }).pairs;

/** Every helix by itself, within each longest run of three pairs or more. */
function plainShares(residues, { left, right, probability }, maxSpan) {
  const typeOf = (i, j) => (j - i >= 8 && j - i < maxSpan ? PAIRS.indexOf(`${residues[i]}${residues[j]}`) : -1);
  const freedom = (i) =>
    (Math.max(0, 1 - sum([...left.keys()], (at) => (left[at] === i || right[at] === i) * probability[at])) + 0.02) **
    0.75;
  const found = [];
  for (const [i, j] of range(0, residues.length).flatMap((x) => range(x, residues.length).map((y) => [x, y]))) {
    const run = [];
    while (typeOf(i - 1, j + 1) < 0 && typeOf(i + run.length, j - run.length) >= 0)
      run.push({ i: i + run.length, j: j - run.length, weight: 0 });
    if (run.length < 3) continue;
    for (const helix of run.flatMap((_, from) => range(from + 1, run.length).map((to) => run.slice(from, to)))) {
      const types = helix.map((pair) => typeOf(pair.i, pair.j));
      const stacks = sum(range(1, helix.length - 1), (at) => stack[6 * types[at - 1] + (types[at] ^ 1)]);
      const energy = stacks + weakEnd * ((types[0] >= 2) + (types.at(-1) >= 2));
      const free = helix.reduce((product, pair) => product * freedom(pair.i) * freedom(pair.j), 1);
      for (const pair of helix)
        pair.weight += (0.27 * free * Math.exp(-energy / 90)) / (run.at(-1).j - run.at(-1).i + 12);
    }
    found.push(...run);
  }
  const total = (end) => 1 + sum(found, ({ i, j, weight }) => (i === end || j === end) * weight);
  return found
    .map(({ i, j, weight }) => [i, j, weight / Math.sqrt(total(i) * total(j))])
    .filter(([, , share]) => share >= 0.05)
    .sort((x, y) => x[0] - y[0] || x[1] - y[1]);
}

test('the shares are those of a sum over all helices, and the fold stays as it is', () => {
  const rna = fc.string({ unit: fc.constantFrom(...'GCGCAUAUN'), maxLength: 60, size: 'max', minLength: 1 });
  let compared = 0;
  const property = fc.property(rna, fc.constantFrom(Infinity, 20, 25), (residues, maxSpan) => {
    const folded = foldOf(residues);
    const all = withFreeHelices(encodeRna(residues), folded, maxSpan);
    const found = [...all.left.keys()].filter((at) => all.free[at] > 0);
    const plain = plainShares(residues, folded, maxSpan);
    expect(found.map((at) => [all.left[at], all.right[at]])).toEqual(plain.map(([i, j]) => [i, j]));
    found.forEach((at, number) => expect(all.free[at]).toBeCloseTo(plain[number][2], 5));
    expect(largestDifference(keyed(all), keyed(folded))).toBe(0);
    compared += plain.length;
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
  expect(compared).toBeGreaterThan(50);
});

test('the weaker helix of a pseudoknot is found, which the fold all but lacks', () => {
  const residues = 'GCGCGGCCGCAAGGACCAAGCGGCCGCGCAAAAAGGUCCA';
  const all = withFreeHelices(encodeRna(residues), foldOf(residues));
  const at = all.left.findIndex((i, pair) => i === 14 && all.right[pair] === 36);
  expect(all.probability[at]).toBeLessThan(0.01);
  expect(all.free[at]).toBeGreaterThan(0.5);
});

test('a known structure gets none', () => {
  const known = certainPairs(parseWuss('((..............................))'));
  expect([...withFreeHelices(encodeRna('GGAAGCGCGCGAAAAAAAAAACGCGCGCAAAACC'), known).free]).toEqual([0, 0]);
});
