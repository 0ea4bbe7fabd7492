import loadHighs from 'highs';
import { expect, test } from 'vitest';
import { solveByBlocks } from '../../src/blocks/solve.js';
import { finish } from '../../src/model/search.js';
import { apart, bruteForceOptimum, plainScore, randomGraph, randomIntegers } from '../support/oracle.js';
import { masterOptimum } from '../lagrange/master-ilp.js';
import { basePairsOf, bestTrace, splitGraph } from './split-graphs.js';

const EXACT = { windows: 0, whole: Infinity };
/** Two helices that cross. */
const KNOT = [
  [0, 2],
  [1, 3],
];

function solve(graph, alignment, budget, stop) {
  return finish(solveByBlocks(graph, { alignment, score: plainScore(graph, alignment), bound: 1e9 }, budget), stop);
}

/** Checks the proof, and the result after each single step. */
function expectProof(graph, optimum, label, start = apart(graph), budget = EXACT) {
  const steps = [];
  const result = solve(graph, start, budget, (progress) => !steps.push(progress));
  expect([result.score, result.bound, plainScore(graph, result.alignment)], label).toEqual([optimum, optimum, optimum]);
  expect(
    steps.filter(({ score, bound }) => !(score <= optimum && optimum <= bound)),
    label,
  ).toEqual([]);
  for (let stop = 0; stop < steps.length; stop = Math.ceil(1.3 * stop + 0.1)) {
    let seen = 0;
    const early = solve(graph, start, budget, () => seen++ >= stop);
    expect(early.bound, label).toBe(steps[stop].bound);
    expect(early.score, label).toBe(plainScore(graph, early.alignment));
    expect(early.score, label).toBeGreaterThanOrEqual(steps[stop].score);
  }
  return result;
}

/** Whether two base pairs each span a cut, and cross each other. */
function hasKnotAcrossCuts({ pairs, stretchOf }) {
  return pairs.some((pair) => {
    const spanning = basePairsOf(pair).filter(([i, k]) => stretchOf[pair.a][i] !== stretchOf[pair.a][k]);
    return spanning.some(([i, k]) => spanning.some(([x, y]) => i < x && x < k && k < y));
  });
}

const countOf = (results, has) => results.filter(has).length;

test('the brute force over traces agrees with that over alignments', () => {
  for (let seed = 0; seed < 10; seed++) {
    const graph = randomGraph(seed, seed % 2 ? [3, 3, 2] : [2, 2, 2, 1], { lowest: 0, matches: 70 });
    expect(bestTrace(graph), `seed ${seed}`).toBe(bruteForceOptimum(graph));
  }
});

test('families that split are solved as by brute force, with true bounds wherever the search stops', () => {
  const results = Array.from({ length: 150 }, (_, seed) => {
    const options = { strays: 4, scale: 1000 ** (seed % 2) };
    const graph =
      seed % 3 === 0
        ? splitGraph(seed, 3, [2, 2, 1, 1], { ...options, matches: 60, helices: KNOT })
        : splitGraph(seed, 3, [2, 1, 2], { ...options, matches: 40 });
    return { ...expectProof(graph, bestTrace(graph), `seed ${seed}`), isKnotted: hasKnotAcrossCuts(graph) };
  });
  expect(countOf(results, ({ splits, isKnotted }) => splits > 0 && isKnotted)).toBeGreaterThan(2);
  expect(countOf(results, ({ branches }) => branches > 0)).toBeGreaterThan(2);
});

test('so are dense graphs, which have to branch', () => {
  const shapes = [
    [3, 3, 2],
    [2, 2, 2, 2],
    [4, 1, 3],
    [2, 0, 3, 2],
  ];
  const results = Array.from({ length: 80 }, (_, seed) => {
    const graph = randomGraph(seed, shapes[seed % 4], { lowest: 0, lines: 90, matches: 70 });
    return expectProof(graph, bestTrace(graph), `seed ${seed}`);
  });
  expect(countOf(results, ({ branches }) => branches > 0)).toBeGreaterThan(2);
});

test("the optimum of larger families that split is that of the paper's master ILP", async () => {
  const highs = await loadHighs();
  const results = Array.from({ length: 8 }, (_, seed) => {
    const options = { strays: 2, scale: 100 };
    const graph =
      seed < 6
        ? splitGraph(seed, 3 + (seed % 2), [2, 3, 2, 1], { ...options, matches: 50, helices: KNOT })
        : splitGraph(seed, 3, [3, 1, 2, 1, 2], { ...options, matches: 10 });
    return { ...expectProof(graph, masterOptimum(highs, graph), `seed ${seed}`), isKnotted: hasKnotAcrossCuts(graph) };
  });
  expect(countOf(results, ({ splits, isKnotted }) => splits > 0 && isKnotted)).toBeGreaterThan(0);
});

test('odd cycles of matches, whose relaxation is fractional, are matched exactly', () => {
  for (let seed = 0; seed < 10; seed++) {
    const graph = splitGraph(seed, 3, [1, 1, 2, 1], { matches: 100, scale: 100 });
    for (const { matchWeight } of graph.pairs) matchWeight.fill(1000);
    expectProof(graph, bestTrace(graph), `seed ${seed}`);
  }
});

test('anchors are kept, whether or not their lines are listed, in windows too', () => {
  for (let seed = 0; seed < 18; seed++) {
    const graph = randomGraph(seed, [3, 3, 2], { lowest: 0, lines: 60, matches: 70 });
    const [i, j] = [seed % 2, seed % 3];
    graph.pairs[0].required = [[i, j]];
    const columns = [[0, 1, 2].map((at) => at + 2 - i), [0, 1, 2].map((at) => at + 2 - j), [5, 6]];
    const start = { width: 7, columns: columns.map((own) => Int32Array.from(own)) };
    expectProof(graph, bruteForceOptimum(graph), `seed ${seed}`, start, { ...EXACT, windows: seed % 4 < 2 ? 1e6 : 0 });
  }
});

test('a budget ends the search after the same work each time, with a true bound', () => {
  const graph = randomGraph(3, [6, 6, 5, 5], { lowest: 0, lines: 80, matches: 30 });
  const [first, second] = [0, 1].map(() => solve(graph, apart(graph), { windows: 0, whole: 5e4 }));
  expect(second).toEqual(first);
  const { score } = solve(graph, first.alignment, EXACT);
  expect(first.score).toBeLessThan(first.bound);
  expect([Math.min(first.score, score), Math.max(first.bound, score)]).toEqual([first.score, first.bound]);
});

test('windows move a whole group of a large family, which no single sequence would follow', () => {
  const [count, length] = [20, 30];
  const random = randomIntegers(1);
  const none = new Int32Array(0);
  const pairs = [];
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      pairs.push({
        a,
        b,
        lineStart: Int32Array.from({ length: length + 1 }, (_, i) => i),
        target: Int32Array.from({ length }, (_, i) => i),
        lineWeight: Int32Array.from({ length }, () => (a % 2 === b % 2 ? 100 : random(1, 9))),
        ...{ matchLeft: none, matchRight: none, matchWeight: none },
      });
    }
  }
  const codes = Array.from({ length: count }, () => new Uint8Array(length));
  const graph = { codes, pairs, gap: { open: 0, extend: 0 }, scale: 1 };
  // The odd sequences are out of step from residue 10 to 13.
  const columns = codes.map((_, s) => Int32Array.from({ length }, (_, i) => i + Number(i >= (s % 2 ? 10 : 14))));
  const { alignment, bound } = solve(graph, { width: length + 1, columns }, { windows: 1e6, whole: 0 });
  expect(alignment).toEqual({ width: length, columns: codes.map(() => pairs[0].target) });
  expect(bound).toBe(1e9);
});
