import { expect, test } from 'vitest';
import { alignByGroups, refinements } from '../../src/progressive/refine.js';
import { bruteForceOptimum, plainScore, randomGraph } from '../support/oracle.js';

const rises = ({ width, columns }) =>
  columns.every((row) => row.every((column, i) => column > (row[i - 1] ?? -1) && column < width));

test.each([
  { open: 0, extend: 0 },
  { open: 3, extend: 1 },
])('two sequences are aligned optimally with gaps %o', (gap) => {
  for (let seed = 0; seed < 40; seed++) {
    const graph = randomGraph(seed, [4, 5], { matches: 0, gap, unlisted: seed % 2 === 0 });
    expect(plainScore(graph, alignByGroups(graph))).toBe(bruteForceOptimum(graph));
  }
});

test('refinement never loses, mostly gains, and keeps required lines', () => {
  let gains = 0;
  for (let seed = 0; seed < 30; seed++) {
    const gap = { open: 3, extend: 1, freeEnds: seed % 3 === 0 };
    const graph = randomGraph(seed, [7, 9, 6, 8, 7], { matches: seed % 2, gap });
    graph.pairs[0].required = [[1, 6]];
    const start = alignByGroups(graph);
    const refined = [...refinements(graph, start)].at(-1).alignment;
    expect(rises(refined)).toBe(true);
    expect(refined.columns[0][1]).toBe(refined.columns[1][6]);
    expect(plainScore(graph, refined)).toBeGreaterThanOrEqual(plainScore(graph, start));
    if (plainScore(graph, refined) > plainScore(graph, start)) gains++;
  }
  expect(gains).toBeGreaterThan(15);
});
