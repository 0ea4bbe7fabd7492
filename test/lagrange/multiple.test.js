import loadHighs from 'highs';
import { expect, test } from 'vitest';
import { solveMultiple } from '../../src/lagrange/multiple.js';
import { objective } from '../../src/model/objective.js';
import { finish } from '../../src/model/search.js';
import { alignByGroups } from '../../src/progressive/refine.js';
import { apart, bruteForceOptimum, plainScore, randomGraph } from '../support/oracle.js';
import { masterOptimum } from './master-ilp.js';

const GAPS = [
  { open: 0, extend: 0 },
  { open: 3, extend: 1 },
  { open: 2, extend: 2, freeEnds: true },
];

/** Whether some pair of sequences has two matches whose base pairs cross. */
function hasPseudoknot({ pairs }) {
  return pairs.some(({ lineStart, target, matchLeft, matchRight }) => {
    const precedes = (one, other) =>
      target[one] < target[other] && lineStart.some((start) => one < start && start <= other);
    return matchLeft.some((left, x) =>
      matchLeft.some(
        (inner, y) => precedes(left, inner) && precedes(inner, matchRight[x]) && precedes(matchRight[x], matchRight[y]),
      ),
    );
  });
}

function expectProof(graph, start, optimum, label) {
  let yields = 0;
  const result = finish(solveMultiple(graph, start, Infinity), ({ score, bound }) => {
    expect(score <= optimum && optimum <= bound, `${label}: ${score} <= ${optimum} <= ${bound}`).toBe(true);
    yields++;
    return false;
  });
  expect(
    [result.score, result.bound, plainScore(graph, result.alignment)].map((x) => x + 0),
    label,
  ).toEqual([optimum, optimum, optimum]);
  for (let stop = 1; stop <= yields; stop *= 3) {
    let seen = 0;
    const early = finish(solveMultiple(graph, start, Infinity), () => ++seen >= stop);
    expect(early.bound, label).toBeGreaterThanOrEqual(optimum);
    expect(early.score + 0, label).toBe(plainScore(graph, early.alignment));
    expect(early.score, label).toBeGreaterThanOrEqual(plainScore(graph, start));
  }
}

test('three and four sequences are solved as by brute force, with true bounds wherever the search stops', () => {
  const shapes = [
    [4, 4, 2],
    [3, 3, 3],
    [2, 2, 2, 2],
    [4, 1, 4],
    [3, 2, 1, 2],
  ];
  let knotted = 0;
  for (let seed = 0; seed < 30; seed++) {
    const graph = randomGraph(seed, shapes[seed % 5], {
      gap: GAPS[seed % 3],
      unlisted: seed % 4 === 0,
      lines: 90,
      matches: 70,
    });
    if (hasPseudoknot(graph)) knotted++;
    expectProof(graph, apart(graph), bruteForceOptimum(graph), `seed ${seed}`);
  }
  expect(knotted).toBeGreaterThan(0);
});

test('anchors are kept', () => {
  for (let seed = 0; seed < 9; seed++) {
    const graph = randomGraph(seed, [3, 3, 3], { gap: GAPS[seed % 3], matches: 70 });
    graph.pairs[seed % 3].required = [[seed % 2, 2 - (seed % 3)]];
    expectProof(graph, alignByGroups(graph), bruteForceOptimum(graph), `seed ${seed}`);
  }
});

test("the optimum is that of the paper's master ILP", async () => {
  const highs = await loadHighs();
  const shapes = [
    [4, 4, 4],
    [5, 4, 3],
    [4, 4, 2, 2],
  ];
  let knotted = 0;
  for (let seed = 0; seed < 6; seed++) {
    const graph = randomGraph(seed, shapes[seed % 3], {
      gap: GAPS[seed % 2],
      unlisted: seed > 3,
      lines: 90,
      matches: 70,
    });
    if (hasPseudoknot(graph)) knotted++;
    expectProof(graph, apart(graph), masterOptimum(highs, graph), `seed ${seed}`);
  }
  expect(knotted).toBeGreaterThan(0);
});

test('a single iteration gives no less than the start, and a true bound', () => {
  const graph = randomGraph(1, [3, 3, 3]);
  const { alignment, score, bound } = finish(solveMultiple(graph, apart(graph), 1));
  expect(score).toBe(objective(graph, alignment));
  expect(score).toBeGreaterThanOrEqual(objective(graph, apart(graph)));
  expect(bound).toBeGreaterThanOrEqual(bruteForceOptimum(graph));
});
