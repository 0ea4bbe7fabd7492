// Pseudoknots where there are some, and pairs where there should be none.
import { join } from 'node:path';
import { groups } from 'd3-array';
import { crossingPairs } from '../../src/evaluate/base-pairs.js';
import { matchRows } from '../../src/evaluate/rows.js';
import { parseWuss, type AlignedFamily, type BasePair } from '../../src/index.js';
import { readCases } from '../../src/io/cases.js';
import { alignmentOfRows, residuesByColumn } from '../../src/model/alignment.js';
import { isNested } from '../../src/model/wuss.js';
import { seededRandom, shuffled } from '../train/random.js';
import type { Bench } from './bench.js';
import { alignmentsOf, seedOf, someRows, writeRecords } from './inputs.js';
import { judgeWild } from './judge.js';
import { mlara, succeed } from './measure.js';
import { fixed, mean, printTable } from './report.js';

const KNOTTED_SEEDS = { tmRNA: 'RF00023', 'RNase P': 'RF00010' };
const ROWS_OF_SEED = 30;

const pairsOf = ({ structure = '' }: AlignedFamily): BasePair[] => parseWuss(structure);

async function aligned(bench: Bench, families: readonly AlignedFamily[]): Promise<AlignedFamily[]> {
  const { output } = await succeed(bench, mlara('batch', writeRecords(bench, 'cases.sto', families), '-o', '-'));
  return (await readCases([output])).map(({ alignment }) => alignment);
}

/** For each letter of the reference's structure, the share of its rows' pairs that the result has as crossing ones. */
function sharesOfKnots(reference: AlignedFamily, result: AlignedFamily): string[] {
  const [known, found] = [reference.rows, matchRows(reference.rows, result.rows)].map((rows) =>
    alignmentOfRows(rows.map((row) => row.aligned)),
  );
  const partner = new Map(crossingPairs(pairsOf(result)));
  const knots = groups(pairsOf(reference), ([left]) => reference.structure?.[left] ?? '');
  return knots
    .filter(([letter]) => /[A-Z]/.test(letter))
    .map(([letter, pairs]) => {
      const hits = found.columns.flatMap((columns, s) => {
        const residues = residuesByColumn(known, s);
        const formed = pairs.map((pair) => pair.map((column) => residues[column])).filter((ends) => !ends.includes(-1));
        return formed.map(([i, j]) => Number(partner.get(columns[i]) === columns[j]));
      });
      return `${letter} ${fixed(mean(hits), 2)}`;
    });
}

export async function knots(bench: Bench): Promise<void> {
  const cases = join(bench.data, 'wild/test-knots.sto');
  const { output } = await succeed(bench, mlara('batch', cases, '-o', '-'));
  const rows = [['`test-knots`: F1 of the crossing pairs', fixed(judgeWild(bench, 'knots', cases, output).knot_f1, 3)]];
  for (const [name, accession] of Object.entries(KNOTTED_SEEDS)) {
    const reference = { ...someRows(await seedOf(bench, accession), ROWS_OF_SEED), id: accession };
    const [result] = await aligned(bench, [reference]);
    rows.push([
      `${ROWS_OF_SEED} rows of ${name}: share found of each pseudoknot`,
      sharesOfKnots(reference, result).join(', '),
    ]);
  }
  for (const set of ['rfam/test-k8', 'wild/test-deep']) {
    const nested = (await alignmentsOf(bench, `${set}.sto`)).filter((family) => isNested(pairsOf(family)));
    const knotted = (await aligned(bench, nested)).filter((family) => !isNested(pairsOf(family)));
    rows.push([`\`${set}\`: nested families that get a pseudoknot`, `${knotted.length} of ${nested.length}`]);

    const random = seededRandom(1);
    const unstructured = nested.map(({ id, rows: own }) => {
      const order = shuffled(
        [...own[0].aligned].map((_, column) => column),
        random,
      );
      return {
        id,
        rows: own.map(({ name, aligned: text }) => ({ name, aligned: order.map((at) => text[at]).join('') })),
      };
    });
    const counts = [await aligned(bench, unstructured), nested].map((all) =>
      mean(all.map((one) => pairsOf(one).length)),
    );
    rows.push([
      `the same with shuffled columns: pairs a family, and the reference's`,
      counts.map((count) => fixed(count, 1)).join(' of '),
    ]);
  }
  printTable('Pseudoknots, and families without structure', ['cases', 'result'], rows);
}
