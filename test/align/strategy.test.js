import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blockBudget, classicBudget, classicEffort, effortFor, weighsAllPairs } from '../../src/align/strategy.js';
import { align, formatAlignment, readAlignments, readFamily } from '../../src/index.js';
import { fixture, scratch } from '../support/environment.js';

const family = (count, length) => new Array(count).fill(length);

test('the sizes at which the method changes are those of the manual', () => {
  expect([15, 16].map((count) => effortFor(count).isSampled)).toEqual([false, true]);
  expect([200, 201].map((count) => weighsAllPairs(family(count, 70), {}))).toEqual([true, false]);
  expect([63, 64].map((count) => weighsAllPairs(family(count, 1500), {}))).toEqual([true, false]);
  expect(weighsAllPairs(family(201, 70), { exact: true })).toBe(true);
  expect(() => weighsAllPairs(family(1000, 70), { exact: true })).toThrow('a bound needs all pairs');
  expect(() => classicEffort(family(2000, 70))).toThrow('use posterior scoring');
});

test('under classic scoring only a small family is searched by default', () => {
  expect(classicBudget(family(3, 100), {})).toBe(1500);
  expect(classicBudget(family(3, 1000), {})).toBe(0);
  expect(classicBudget(family(6, 50), {})).toBe(600);
  expect(classicBudget(family(6, 50), { exact: true })).toBe(Infinity);
});

test('under posterior scoring a large family gets windows, and the exact search begins as the default does', () => {
  const [small, large] = [15, 16].map((count) => blockBudget(family(count, 70), {}));
  expect([small.windows, large.whole]).toEqual([0, 0]);
  expect(Math.min(small.whole, large.windows)).toBeGreaterThan(0);
  expect(blockBudget(family(16, 70), { exact: true })).toEqual({ windows: large.windows, whole: Infinity });
});

test.each([
  ['proved', 2, {}],
  ['proved', 6, { exact: true }],
  ['stopped', 6, { exact: true, timeLimit: 0 }],
  ['budget', 3, { scoring: 'classic', gapOpen: 0, gapExtend: 0, suboptimality: Infinity }],
])('a search ends as %s, and the files say so', async (ending, count, options) => {
  const { sequences } = await readFamily(fixture('trna.fa'));
  const result = await align(sequences.slice(0, count), { ...options, threads: 1 });
  expect([result.ending, result.status]).toEqual([ending, ending === 'proved' ? 'optimal' : 'bounded']);
  for (const format of ['stockholm', 'json']) {
    const file = join(scratch(), format);
    writeFileSync(file, formatAlignment(result, format));
    const { value } = await readAlignments(file).next();
    expect([value.ending, value.markup], format).toEqual([ending, undefined]);
  }
});
