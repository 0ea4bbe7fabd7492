import blossom from 'edmonds-blossom-fixed';
import { expect, test } from 'vitest';
import { matchingWeight, maximumWeightMatching } from '../../src/model/matching.js';
import { randomIntegers } from '../support/oracle.js';

const weightOf = (edges) => edges.reduce((sum, edge) => sum + edge[2], 0);

test('on bipartite graphs the Hungarian method weighs as much as the blossom algorithm', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randomIntegers(seed);
    const sides = Array.from({ length: random(2, 50) }, () => random(0, 1));
    const edges = [];
    sides.forEach((side, u) =>
      sides.forEach((other, v) => {
        if (u < v && side !== other && random(0, 19) <= seed % 8) edges.push([u, v, random(1, seed % 3 ? 1000 : 3)]);
      }),
    );
    const mate = blossom(edges);
    const matching = maximumWeightMatching(sides.length, edges);
    expect(new Set(matching.flatMap(([u, v]) => [u, v])).size).toBe(2 * matching.length);
    expect(weightOf(matching), `seed ${seed}`).toBe(weightOf(edges.filter(([u, v]) => mate[u] === v)));
  }
});

test('taking dominant edges first changes no weight, in any graph', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = randomIntegers(seed);
    const vertices = random(2, 30);
    const edges = [];
    for (let u = 0; u < vertices; u++)
      for (let v = u + 1; v < vertices; v++)
        if (random(0, 19) <= seed % 5) edges.push([u, v, random(1, seed % 3 ? 10 : 2) ** 3]);
    const mate = blossom(edges);
    expect(matchingWeight(vertices, Int32Array.from(edges.flat()), edges.length), `seed ${seed}`).toBe(
      weightOf(edges.filter(([u, v]) => mate[u] === v)),
    );
  }
});
