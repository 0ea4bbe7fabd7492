// Families too large for all their pairs, and sequences too long to fold whole.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { alignMany, score } from '../../dist/index.js';
import { mutated } from '../../scripts/benchmark/inputs.js';
import { weighByBackbone } from '../../src/align/backbone.js';
import { problemOf } from '../../src/align/draft.js';
import { querySpan, spanFor } from '../../src/align/strategy.js';
import { readAlignments } from '../../src/io/read.js';
import { withoutGaps } from '../../src/model/alignment.js';
import { serialRunner } from '../../src/model/runner.js';
import { fixture, mlara, scratch } from '../support/environment.js';
import { randomRna } from '../support/numbers.js';
import { randomIntegers } from '../support/oracle.js';

const { value: trnas } = await readAlignments(fixture('trna.sto')).next();
const sequencesOf = (rows) => rows.map(({ name, aligned }) => ({ name, residues: withoutGaps(aligned) }));

function run(sequences, ...flags) {
  const input = join(scratch(), 'large.fa');
  writeFileSync(input, sequences.map(({ name, residues }) => `>${name}\n${residues}\n`).join(''));
  const { status, stdout } = mlara(['align', input, '-f', 'json', ...flags]);
  expect(status).toBe(0);
  return stdout;
}

describe('a family that grows from a backbone', () => {
  test('is aligned whole and in order, names its intruder, and is the same at any thread count', () => {
    const reference = mutated(trnas, 1050);
    const sequences = sequencesOf(reference.rows).toSpliced(500, 0, {
      name: 'stray',
      residues: randomRna(randomIntegers(1), 74),
    });
    const tree = join(scratch(), 'large.nwk');
    const text = run(sequences, '--threads', '2', '--write-guide-tree', tree);
    expect(run(sequences, '--threads', '1')).toBe(text);
    const result = JSON.parse(text);
    expect(sequencesOf(result.rows)).toEqual(sequences);
    expect(result).toMatchObject({
      status: 'heuristic',
      bound: null,
      warnings: [expect.stringMatching(/stray.* related/)],
    });
    expect(
      readFileSync(tree, 'utf8')
        .match(/mutant\d+|stray/g)
        .toSorted(),
    ).toEqual(sequences.map(({ name }) => name).toSorted());
    const some = (rows) => rows.filter(({ name }) => /0$/.test(name));
    const scores = score({ ...reference, rows: some(reference.rows) }, { ...result, rows: some(result.rows) });
    expect(scores.compalign).toBeGreaterThan(0.9);
    expect(scores.structureF1).toBeGreaterThan(0.9);
    expect(result.rows[0].aligned.length).toBeLessThan(1.3 * reference.rows[0].aligned.length);
  });

  test('scores every row, the placed ones too', async () => {
    const problem = problemOf(sequencesOf(mutated(trnas, 90).rows), {});
    const draft = await (await weighByBackbone(problem, serialRunner)).draft();
    const { alignment, score: own } = draft.start;
    expect(await draft.score(alignment)).toBe(own);
    const query = draft.probabilities.findIndex((pairs) => pairs === undefined);
    const apart = alignment.columns.with(
      query,
      alignment.columns[query].map((column) => column + alignment.width),
    );
    expect(await draft.score({ width: 2 * alignment.width, columns: apart })).toBeLessThan(own);
  });
});

test('a batch goes on in order before and after a family that takes all its threads', async () => {
  const families = [40, 3, 1010, 4, 2].map((count) => ({
    id: `f${count}`,
    sequences: sequencesOf(mutated(trnas, count).rows),
  }));
  const rows = [];
  for await (const { result } of alignMany(families, { threads: 2 })) rows.push(sequencesOf(result.rows));
  expect(rows).toEqual(families.map(({ sequences }) => sequences));
});

test('no span is chosen that could rule out a forced pair', () => {
  const free = { name: 'long', residues: 'A'.repeat(7000) };
  const forced = { ...free, constraint: `(${'.'.repeat(6998)})` };
  expect([spanFor([free], {}), spanFor([free, forced], {}), spanFor([free], { maxSpan: 50 })]).toEqual([
    200,
    undefined,
    50,
  ]);
  expect([querySpan([free]), querySpan([forced]), querySpan([free], 50)]).toEqual([600, Infinity, 50]);
});

test('long sequences choose their span and band, and say so', () => {
  const random = randomIntegers(2);
  const first = randomRna(random, 6100);
  const second = first.replace(/./g, (own) => (random(0, 9) ? own : randomRna(random, 1)));
  const sequences = [first, second.slice(0, 3000) + second.slice(3500)].map((residues, s) => ({
    name: `s${s}`,
    residues,
  }));
  const { rows, pairs, warnings } = JSON.parse(run(sequences));
  expect(warnings).toEqual([expect.stringMatching(/at most 200 bases/), expect.stringMatching(/in a band/)]);
  expect([...rows[0].aligned].filter((letter, column) => letter === rows[1].aligned[column]).length).toBeGreaterThan(
    5000,
  );
  expect(pairs.length).toBeGreaterThan(0);
});
