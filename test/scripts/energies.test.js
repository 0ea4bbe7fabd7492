import { describe, expect, test } from 'vitest';
import { energyRow, loopsOf } from '../../scripts/train/energies/loops.js';
import { addGradient, chancesOfMates, edgeUses, edgeWeights, FLOOR } from '../../scripts/train/energies/loss.js';
import { TermMap } from '../../scripts/train/energies/terms.js';
import { corrected } from '../../src/fold/correction.js';
import { loopEnergies } from '../../src/fold/loop-energies.js';
import { partitionFunction, THERMAL_ENERGY } from '../../src/fold/partition.js';
import { turner2004 } from '../../src/fold/turner2004.js';
import { encodeRna } from '../../src/model/sequence.js';
import { sum } from '../support/features.js';
import { randomFloats, randomRna } from '../support/numbers.js';
import { randomIntegers } from '../support/oracle.js';

const DIVISOR = 2;
const FACTOR = -0.01 / THERMAL_ENERGY / DIVISOR;
const [measured, map] = [loopEnergies(turner2004()), new TermMap()];
const row = energyRow(measured);

const foldOf = (residues, terms) =>
  partitionFunction({ residues }, { energyDivisor: DIVISOR, threshold: 1e-12, correction: map.correction(terms) })
    .pairs;
const factorsOf = (terms) =>
  Float64Array.from(energyRow(corrected(measured, map.correction(terms))).energies, (energy) =>
    Math.exp(FACTOR * energy),
  );

describe.each([1, 2, 3])('a random correction and sequence (seed %i)', (seed) => {
  const random = randomIntegers(seed);
  const terms = randomFloats(random, map.count).map((term) => 0.2 * term);
  const residues = `${randomRna(random, 30)}GGCUUCGGCCN${randomRna(random, 25)}`;
  const pairs = foldOf(residues, terms);

  test("the fitting's loops give the kernel's probabilities", () => {
    const loops = loopsOf(encodeRna(residues), pairs, measured, row);
    const uses = edgeUses(loops, edgeWeights(loops, factorsOf(terms)));
    const differences = Array.from(loops.pairEdges, (edge, pair) => Math.abs(uses[edge] - pairs.probability[pair]));
    expect(Math.max(...differences)).toBeLessThan(1e-4);
    const { pairs: plain } = partitionFunction({ residues }, { energyDivisor: DIVISOR, threshold: 1e-12 });
    expect(sum([...plain.probability], Number)).not.toBeCloseTo(sum([...pairs.probability], Number), 1);
  });

  test("the gradient is the slope of the kernel's loss", () => {
    const mates = new Int32Array(residues.length).fill(-1);
    for (const i of [30, 31, 32]) [mates[i], mates[69 - i]] = [69 - i, i];
    const [ofFactors, gradient] = [new Float64Array(row.energies.length), new Float32Array(map.count)];
    addGradient(loopsOf(encodeRna(residues), pairs, measured, row), pairs, mates, factorsOf(terms), ofFactors);
    map.addGradient(
      row,
      ofFactors.map((slope) => FACTOR * slope),
      gradient,
    );
    const [direction, step] = [randomFloats(random, map.count), 0.003];
    const loss = (by) => {
      const moved = terms.map((term, at) => term + by * direction[at]);
      return -sum([...chancesOfMates(foldOf(residues, moved), mates)], (p) => Math.log(FLOOR + p)) / mates.length;
    };
    const slope = (loss(step) - loss(-step)) / (2 * step);
    expect(sum([...gradient.keys()], (at) => gradient[at] * direction[at]) / slope).toBeCloseTo(1, 1);
  });
});
