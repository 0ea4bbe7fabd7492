import { expect, test } from 'vitest';
import { msaKernels } from '../../src/exact/instance.js';
import { CutPool } from '../../src/exact/cut-pool.js';
import { Grid } from '../../src/exact/grid.js';
import { notAfter, notBefore, wholeRegion } from '../../src/exact/region.js';
import { firstRows } from '../../src/exact/relaxation.js';
import { everyAlignment, plainScore, randomGraph, randomIntegers } from '../support/oracle.js';

/** Each path through a pair's grid: its ranks, its cells, and its score less the terms that it meets. */
function everyPath(graph, terms) {
  const paths = [];
  everyAlignment(
    graph.codes.map(({ length }) => length),
    (alignment) => {
      const [first, second] = alignment.columns.map((row) => [...row]);
      const ranks = first.map(
        (column) => 2 * second.filter((other) => other < column).length + Number(second.includes(column)),
      );
      const cells = Array.from({ length: alignment.width + 1 }, (_, end) =>
        [first, second].map((row) => row.filter((c) => c < end).length),
      );
      const paid = terms.reduce(
        (sum, [row, threshold, sign, multiplier]) => sum + (ranks[row] <= threshold ? sign * multiplier : 0),
        0,
      );
      paths.push({ ranks, cells, score: plainScore(graph, alignment) - paid });
    },
  );
  return paths;
}

test('the kernel finds the longest path and every reduced cost', () => {
  const kernel = msaKernels.borrow();
  for (let seed = 0; seed < 60; seed++) {
    const random = randomIntegers(seed);
    const [height, width] = [random(2, 4), random(2, 4)];
    const gap = { open: random(0, 5), extend: random(0, 2), freeEnds: seed % 2 === 0 };
    const graph = randomGraph(seed, [height, width], { matches: 0, gap, unlisted: true });
    const terms = Array.from({ length: 6 }, (_, n) => [
      n % height,
      random(0, 2 * width - 1),
      n % 2 ? 1 : -1,
      random(1, 20) / 4,
    ]);
    const [pool, multipliers] = [new CutPool(), []];
    for (const term of terms) {
      pool.add(term.slice(0, 3), 0, 0);
      multipliers[pool.count - 1] ??= term[3];
    }
    const whole = wholeRegion(graph, graph.pairs[0]);
    const region = [whole, notAfter(whole, 1, 0), notBefore(whole, 0, 1)][seed % 3];
    const charged = multipliers.map((multiplier, cut) => [...pool.terms.subarray(3 * cut, 3 * cut + 3), multiplier]);
    const paths = everyPath(graph, charged).filter(({ cells }) =>
      cells.every(([i, j]) => j >= region.low[i] && j <= region.high[i]),
    );
    const best = (accepts) => Math.max(...paths.filter(accepts).map(({ score }) => score));

    kernel.reset();
    const grid = new Grid({ kernel, graph, pool, firstRow: firstRows(graph) }, [region], [region]);
    const longest = grid.solve({ multipliers: Float64Array.from(multipliers), profits: [graph.pairs[0].lineWeight] });
    const traced = new Int32Array(height + 1);
    grid.trace(traced);
    expect(longest + 0).toBe(best(() => true) + 0);
    expect(best(({ ranks }) => ranks.every((rank, i) => rank === traced[i])) + 0).toBe(longest + 0);
    const expected = [...region.low.keys()].flatMap((i) =>
      Array.from({ length: region.high[i] - region.low[i] + 1 }, (_, n) => {
        const j = region.low[i] + n;
        return [
          best(({ cells }) => cells.some(([x, y]) => x === i && y === j)),
          best(({ ranks }) => ranks[i] === 2 * j + 1),
        ];
      }).flat(),
    );
    expect(grid.losses(longest).join()).toBe(expected.map((score) => longest - score).join());
  }
  msaKernels.giveBack(kernel);
});
