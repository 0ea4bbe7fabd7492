import { expect, test } from 'vitest';
import { classicEffort } from '../../src/align/strategy.js';
import { alignClassicFamily, classicObjective } from '../../src/classic/family.js';
import { consistencyLibrary } from '../../src/classic/library.js';
import { atOnce } from '../../src/model/watch.js';
import { solvePair } from '../../src/lagrange/pair.js';
import { InputError } from '../../src/model/errors.js';
import { serialRunner } from '../../src/model/runner.js';
import { finish } from '../../src/model/search.js';
import { encodeRna } from '../../src/model/sequence.js';
import { certainPairs, pairProbabilities } from '../../src/model/structure.js';
import { nearOptimalLines } from '../../src/classic/candidate-lines.js';
import { classicGraph, classicModel, classicScope } from '../../src/classic/weights.js';
import { bruteForceOptimum, everyAlignment, plainScore, randomGraph, randomIntegers } from '../support/oracle.js';

const linesOf = ({ lineStart, target }) =>
  Array.from(target, (j, line) => [lineStart.findLastIndex((start) => start <= line), j]);

function modelOf(residues, options, probabilities = residues.map(() => certainPairs([]))) {
  return classicModel(residues.map(encodeRna), probabilities, options);
}

test('the candidate lines are those of the alignments near the best', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = randomIntegers(seed);
    const lengths = [random(1, 5), random(1, 5)];
    const graph = randomGraph(seed, lengths, {
      lines: 0,
      unlisted: true,
      gap: { open: random(0, 4), extend: random(0, 2), freeEnds: seed % 2 === 0 },
    });
    const distance = random(0, 8);
    const least = bruteForceOptimum(graph) - distance;
    const expected = new Set();
    everyAlignment(lengths, (alignment) => {
      if (plainScore(graph, alignment) < least) return;
      alignment.columns[0].forEach((column, i) =>
        alignment.columns[1].forEach((other, j) => other === column && expected.add(`${i},${j}`)),
      );
    });
    expect(
      new Set(linesOf(nearOptimalLines(...graph.codes, graph.unlisted, graph.gap, distance)).map(String)),
      `seed ${seed}`,
    ).toEqual(expected);
  }
});

test('a score is RIBOSUM plus ln(p / 0.003) for both base pairs, less open + n * extend', () => {
  const probabilities = [
    pairProbabilities([
      [0, 4, 0.9],
      [1, 3, 0.002],
    ]),
    pairProbabilities([[0, 6, 0.3]]),
  ];
  const graph = classicGraph(modelOf(['GAAAC', 'GAAAAAC'], { gapOpen: 3, gapExtend: 0.5 }, probabilities));
  const { score, bound } = finish(solvePair(graph, graph.pairs[0]));
  expect(score / graph.scale).toBeCloseTo(1.03 + 3 * 2.22 + 1.16 + Math.log(300) + Math.log(100) - (3 + 2 * 0.5), 1);
  expect(bound).toBe(score);
});

test('only the complete graph gives a proof without a scope', () => {
  const residues = ['GGGAAACCC', 'GGAAACC'];
  const [narrow, complete] = [0, Infinity].map((suboptimality) => modelOf(residues, { suboptimality }));
  expect([classicScope(narrow), classicScope(complete)]).toEqual(['candidate-lines', undefined]);
  expect(classicGraph(complete).pairs[0].target.length).toBe(63);
  expect(classicGraph(narrow).pairs[0].target.length).toBeLessThan(20);
});

test('bad options and graphs too large for memory are input errors', () => {
  for (const options of [
    { gapOpen: -1 },
    { gapExtend: NaN },
    { gapOpen: Infinity },
    { suboptimality: -1 },
    { suboptimality: NaN },
  ]) {
    expect(() => modelOf(['A', 'C'], options)).toThrow(InputError);
  }
  expect(() => classicGraph(modelOf(['A'.repeat(7000), 'A'.repeat(7000)]))).toThrow(/does not fit into memory/);
});

test('the library adds the ways through a third sequence', () => {
  const partners = [Int32Array.of(0, -1), Int32Array.of(-1, 0), Int32Array.of(-1, 0)];
  const [pair] = atOnce(consistencyLibrary([2, 2, 1], partners, [10, 7, 4]));
  expect([linesOf(pair), [...pair.lineWeight]]).toEqual([
    [
      [0, 0],
      [1, 1],
    ],
    [20, 4],
  ]);
});

test("a family's score is the objective's, and its bound is above the optimum", async () => {
  const hairpin = (length) => pairProbabilities([[0, length - 1, 0.8]]);
  const model = modelOf(['GAAC', 'CUG', 'GUC'], { gapOpen: 1, gapExtend: 1 }, [4, 3, 3].map(hairpin));
  const { alignment, score, bound, graph } = await alignClassicFamily(
    model,
    classicEffort(model.codes.map(({ length }) => length)),
    serialRunner,
  );
  expect([plainScore(graph, alignment), await classicObjective(model, alignment, serialRunner)]).toEqual([
    score,
    score,
  ]);
  expect(bound).toBeGreaterThanOrEqual(bruteForceOptimum(graph));
});
