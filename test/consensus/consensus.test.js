import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { consensusStructure } from '../../src/consensus/consensus.js';
import { believedPairs, fittedRounds } from '../../src/consensus/rounds.js';
import { rowStructure } from '../../src/consensus/row-structure.js';
import { partitionFunction } from '../../src/fold/partition.js';
import { readAlignments } from '../../src/io/read.js';
import { CANDIDATE_FEATURES } from '../../src/consensus/features.js';
import { alignmentOfRows } from '../../src/model/alignment.js';
import { encodeRna } from '../../src/model/sequence.js';
import { certainPairs } from '../../src/model/structure.js';
import { isNested, parseWuss, toWuss } from '../../src/model/wuss.js';
import { keyed, largestDifference } from '../fold/plain.js';
import { fixture } from '../support/environment.js';

/** `known` holds a structure over the residues for some rows; the others are folded. */
function inputsOf(rows, known = []) {
  const residues = rows.map((row) => row.replaceAll('-', ''));
  const folded = (text) => partitionFunction({ residues: text }, { energyDivisor: 1.5, threshold: 0.003 }).pairs;
  const probabilities = residues.map((text, s) => (known[s] ? certainPairs(parseWuss(known[s])) : folded(text)));
  return [residues.map(encodeRna), probabilities, alignmentOfRows(rows)];
}

const consensusOf = (rows, known, options) =>
  toWuss(consensusStructure(...inputsOf(rows, known), options).pairs, rows[0].length);

/** Rows that share a structure and nothing else: random Watson-Crick pairs, and loops of A. */
function covaryingRows(structure, count) {
  const pairs = parseWuss(structure);
  const types = fc.array(fc.constantFrom('GC', 'CG', 'GC', 'CG', 'AU', 'UA'), {
    minLength: pairs.length,
    maxLength: pairs.length,
  });
  return fc.sample(types, { seed: 1, numRuns: count, unbiased: true }).map((drawn) => {
    const row = Array(structure.length).fill('A');
    pairs.forEach(([i, j], at) => ([row[i], row[j]] = drawn[at]));
    return row.join('');
  });
}

const alignedRows = fc.integer({ min: 1, max: 50 }).chain((width) => {
  const row = fc.string({ unit: fc.constantFrom(...'GCGCAUN-'), minLength: width, maxLength: width });
  return fc.array(
    row.filter((text) => /\w/.test(text)),
    { minLength: 1, maxLength: 5 },
  );
});

describe('the consensus structure', () => {
  test('six tRNAs give the cloverleaf', async () => {
    const { value: family } = await readAlignments(fixture('trna.sto')).next();
    const found = consensusStructure(...inputsOf(family.rows.map((row) => row.aligned))).pairs.map(String);
    const expected = parseWuss(family.structure).map(String);
    expect(
      (2 * found.filter((pair) => expected.includes(pair)).length) / (found.length + expected.length),
    ).toBeGreaterThan(0.95);
  });

  test('covariation reveals a pseudoknot, which `nested` leaves out', () => {
    const structure = '..(((((((...AAAAAA....)))))))......aaaaaa..';
    const rows = covaryingRows(structure, 12);
    expect(consensusOf(rows)).toBe(structure);
    expect(consensusOf(rows, [], { nested: true })).toMatch(/^[.()]*\({6}[.()]*$/);
  });

  test('thousands of rows give the structure of a few', () => {
    const structure = '.((((((....))))))...((((((.....)))))).';
    const [codes, probabilities, { width, columns }] = inputsOf(covaryingRows(structure, 47));
    const many = (items) => Array.from({ length: 10000 }, (_, s) => items[s % 47]);
    expect(
      toWuss(consensusStructure(many(codes), many(probabilities), { width, columns: many(columns) }).pairs, width),
    ).toBe(structure);
  });

  test('any alignment gets a matching, nested on request', () => {
    const property = fc.property(alignedRows, fc.boolean(), (rows, nested) => {
      const { pairs, chances } = consensusStructure(...inputsOf(rows), { nested });
      expect([...chances.keys()]).toEqual(pairs.map(([left]) => left));
      expect(parseWuss(toWuss(pairs, rows[0].length))).toEqual(pairs);
      expect(!nested || isNested(pairs)).toBe(true);
    });
    fc.assert(property, { seed: 2, numRuns: 80 });
  });

  test('any alignment gets finite features', () => {
    const property = fc.property(alignedRows, (rows) => {
      const [codes, probabilities, alignment] = inputsOf(rows);
      expect(believedPairs({ codes, probabilities, alignment }, []).features().every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
  });

  test('equal rows give their own probabilities as the first beliefs, whatever ran before', () => {
    const property = fc.property(alignedRows, fc.integer({ min: 1, max: 40 }), ([row], copies) => {
      const [codes, probabilities, alignment] = inputsOf([row.replaceAll('-', '')]).map((part) =>
        part.columns ? { ...part, columns: Array(copies).fill(part.columns[0]) } : Array(copies).fill(part[0]),
      );
      expect(
        largestDifference(keyed(believedPairs({ codes, probabilities, alignment }, [])), keyed(probabilities[0])),
      ).toBeLessThan(1e-5);
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });

  test('the fitted networks take the features that there are', () => {
    expect(new Set(fittedRounds().map(({ sizes }) => sizes[0]))).toEqual(new Set([CANDIDATE_FEATURES.width]));
  });
});

describe('known structures', () => {
  test('are kept even if no fold would give them', () => {
    const [rows, structure] = [Array(3).fill('GGGGAAAAAAACCCC'), '.((..AA.)).aa..'];
    expect(consensusOf(rows, [structure, structure, structure])).toBe(structure);
    expect(consensusOf(rows, [undefined, structure])).toBe(structure);
    expect(consensusOf(rows, [structure], { nested: true })).toMatch(/^[.()]*\({2}[.()]*$/);
  });

  test('vote where they differ', () => {
    expect(consensusOf(Array(3).fill('AAAAAAAAAA'), ['((......))', '(((....)))', '((.(...)))'])).toBe('((......))');
  });

  test('leave insertions to the folds', () => {
    const rows = ['GGAA--------------AACC', ...Array(5).fill('GGAAGCGCCGAAAGGCGCAACC')];
    expect(consensusOf(rows, ['((....))'])).toBe('((..(((((....)))))..))');
  });
});

test("a row's own structure keeps the pairs that it can form", () => {
  const [codes, , alignment] = inputsOf(['GGAGGAAAACCCCC', 'GG-GGA--ACC-CU']);
  const consensus = parseWuss('(((((....)))))');
  expect(codes.map((row, s) => toWuss(rowStructure(consensus, row, alignment, s), 14))).toEqual([
    '((.((....)).))',
    '((.(......).))',
  ]);
});
