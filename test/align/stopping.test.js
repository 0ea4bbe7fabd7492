import { describe, expect, test } from 'vitest';
import { align, alignMany, readFamily } from '../../dist/index.js';
import { fixture } from '../support/environment.js';
import { randomIntegers } from '../support/oracle.js';

const { sequences: trnas } = await readFamily(fixture('trna.fa'));

/** Copies of the tRNAs, each with a few bases changed and one left out. */
function family(count) {
  const random = randomIntegers(count);
  return Array.from({ length: count }, (_, s) => {
    const bases = [...trnas[s % trnas.length].residues].map((base) => (random(0, 9) ? base : 'ACGU'[random(0, 3)]));
    return { name: `s${s}`, residues: bases.toSpliced(random(0, 60), 1).join('') };
  });
}

function expectUnaligned({ rows, status, score, bound, ending, warnings }, sequences) {
  expect([status, score, bound, ending]).toEqual(['heuristic', 0, null, 'stopped']);
  expect(warnings).toEqual([expect.stringContaining('stopped before a first alignment')]);
  expect(rows.map(({ aligned }) => aligned.replaceAll('-', ''))).toEqual(sequences.map(({ residues }) => residues));
}

/** Aborts as soon as this stage has begun. */
function stoppedIn(wanted) {
  const aborter = new AbortController();
  const later = new Set();
  const onWork = (stage) => (stage === wanted ? aborter.abort() : aborter.signal.aborted && later.add(stage));
  return { later, options: { signal: aborter.signal, onWork } };
}

describe('a stop before the search', () => {
  const sequences = family(30);

  test.each([
    ['folding sequences', {}],
    ['comparing', { threads: 2 }],
    ['weighing lines', { trim: true }],
    ['aligning pairs', { scoring: 'classic' }],
  ])('in the stage of %s begins no other, and leaves the sequences unaligned', async (stage, settings) => {
    const { later, options } = stoppedIn(stage);
    expectUnaligned(await align(sequences, { threads: 1, ...settings, ...options }), sequences);
    expect([...later]).toEqual([]);
  });

  test('keeps an alignment that lacks only its bound', async () => {
    const { score, bound, ending, warnings } = await align(sequences, {
      threads: 1,
      ...stoppedIn('bounding pairs').options,
    });
    expect([bound, ending, warnings]).toEqual([null, 'stopped', undefined]);
    const { history } = await align(sequences, { threads: 1, history: true });
    expect(score).toBeGreaterThan(0.99 * history[0].score);
    expect(score).toBeLessThanOrEqual(history[0].score);
  });

  test('keeps anchors and the rows of a kept alignment', async () => {
    const anchored = sequences.map((own, s) => ({ ...own, anchors: [{ name: 'A', position: 10 + s }] }));
    const result = await align(anchored, { timeLimit: 0 });
    expectUnaligned(result, sequences);
    const columnOf = (row, position) => [...row.matchAll(/[^-]/g)][position].index;
    expect(new Set(result.rows.map(({ aligned }, s) => columnOf(aligned, 10 + s))).size).toBe(1);

    const keep = [`--${sequences[0].residues}`, `${sequences[1].residues}--`].map((row) => row.padEnd(90, '-'));
    const added = await align(sequences, { keep, keepLength: true, timeLimit: 0 });
    expectUnaligned(added, sequences);
    expect(added.rows.slice(0, 2).map(({ aligned }) => aligned.slice(-90))).toEqual(keep);
  });

  test('holds for each family of a batch, and spares the quick ones', async () => {
    const results = [];
    for await (const { result } of alignMany([{ sequences }, { sequences: trnas }], { timeLimit: 0, threads: 2 }))
      results.push(result);
    expectUnaligned(results[0], sequences);
    expect(results[1].bound).toBeGreaterThanOrEqual(results[1].score);
    expect(results[1].score).toBeGreaterThan(0);
  });
});

test('long sequences, which go to a thread that can be ended, give the same result there', async () => {
  const random = randomIntegers(1);
  const flank = Array.from({ length: 2600 }, () => 'ACGU'[random(0, 3)]).join('');
  const sequences = [{ name: 'long', residues: flank + trnas[0].residues }, trnas[1]];
  const settings = { threads: 1, maxSpan: 80 };
  const plain = await align(sequences, settings);
  expect(await align(sequences, { ...settings, signal: new AbortController().signal })).toEqual(plain);
  expectUnaligned(await align(sequences, { ...settings, ...stoppedIn('folding sequences').options }), sequences);
});

test('a large family is searched in windows by default, and as a whole on request', async () => {
  const sequences = family(45).map(({ name, residues }) => ({ name, residues: residues.slice(0, 30) }));
  const usual = await align(sequences, { threads: 1, history: true });
  const exact = await align(sequences, { threads: 1, exact: true });
  expect([usual.ending, exact.ending]).toEqual(['budget', 'proved']);
  expect(usual.score).toBeGreaterThanOrEqual(usual.history[0].score);
  expect(exact.score).toBeGreaterThanOrEqual(usual.score);
  expect(exact.bound).toBeLessThan(usual.bound);
});
