import { beforeAll, describe, expect, test } from 'vitest';
import { CANDIDATE_FEATURES, OUTPUTS } from '../../src/consensus/features.js';
import { MOST_ROWS } from '../../src/consensus/layout.js';
import { believedPairs, fittedRounds } from '../../src/consensus/rounds.js';
import { withFreeHelices } from '../../src/fold/free-helices.js';
import { probabilitiesOf } from '../../src/fold/probabilities.js';
import { readAlignments } from '../../src/io/read.js';
import { alignmentOfRows } from '../../src/model/alignment.js';
import { encodeRna } from '../../src/model/sequence.js';
import { parseWuss } from '../../src/model/wuss.js';
import { infer } from '../../src/network/network.js';
import { posteriorKernel } from '../../src/posterior/instance.js';
import { WORD_BYTES } from '../../src/wasm/struct.js';
import { fixture } from '../support/environment.js';
import { range, testFeatures } from '../support/features.js';
import { randomRna } from '../support/numbers.js';
import { randomIntegers } from '../support/oracle.js';
import { PLAIN_CANDIDATE, plainFamily } from './plain-features.js';

/** The threshold lets in probabilities that the kernel must ignore. */
const FOLD = { energyDivisor: 1.5, threshold: 0.001 };
const LEAST_BELIEF = 0.01;

const samples = [];
/** For each round the open candidates, as the kernel lists them and as the plain version does. */
const listings = [];

/** Each has its aligned rows, and for some of them a known structure over the residues. */
async function alignments() {
  const random = randomIntegers(1);
  const mutated = (text) => text.replace(/./g, (own) => (random(0, 4) ? own : 'ACGUN--'[random(0, 6)]));
  const relatives = (ancestor, count) => range(1, count).map(() => mutated(ancestor));
  const { value: trnas } = await readAlignments(fixture('trna.sto')).next();
  const [head, tail] = [`GGCGCAG${randomRna(random, 12)}`, `CUGCGCC${randomRna(random, 20)}`];
  // Longer, and with more pairs inside one, than the features tell apart.
  const stem = `${'('.repeat(105)}${'.'.repeat(200)}${')'.repeat(105)}`;
  return {
    tRNAs: { rows: trnas.rows.map(({ aligned }) => aligned.replaceAll('.', '-')), isRefined: true },
    mixed: {
      rows: [...relatives(`${head}---${tail}`, 3), `${head}GNC${tail}`, 'G'.padEnd(head.length + 3 + tail.length, '-')],
      known: { 3: '(((((((..AAA..........)))))))...aaa' },
    },
    many: { rows: relatives('AGGCGAUGCAAAGCACGCCA', MOST_ROWS + 9) },
    single: { rows: [randomRna(random, 30)] },
    tiny: { rows: ['G', 'N'] },
    long: { rows: [randomRna(random, stem.length)], known: { 0: stem } },
  };
}

function denseFold(pairs, kind, columns, width) {
  const { left, right, [kind]: probability } = pairs;
  const table = range(1, width).map(() => Array(width).fill(0));
  left.forEach((i, at) => (table[columns[i]][columns[right[at]]] = probability[at]));
  return table;
}

/** The consensus kernel keeps the beliefs of closed candidates to itself, so another kernel runs the network again. */
function beliefsOf(network, features) {
  const [kernel, count] = [posteriorKernel(), features.length / CANDIDATE_FEATURES.width];
  const first = infer(kernel, network, kernel.put(features), count) / WORD_BYTES;
  return range(0, count - 1).map((row) => 1 / (1 + Math.exp(-kernel.f32[first + OUTPUTS * row])));
}

function sampleRounds(name, { rows, known = {}, isRefined = false }) {
  const alignment = alignmentOfRows(rows);
  const sequences = rows.map((row, s) => ({
    residues: row.replaceAll('-', ''),
    structure: known[s] && parseWuss(known[s]),
  }));
  const probabilities = sequences.map((sequence) => probabilitiesOf(sequence, FOLD));
  const codes = sequences.map(({ residues }) => encodeRna(residues));
  const possible = probabilities.map((own, s) => {
    const pairs = withFreeHelices(codes[s], own);
    return { ...pairs, refined: pairs.probability.map((p, at) => (isRefined ? (p * p + pairs.free[at]) / 2 : p)) };
  });
  const folded = { codes, probabilities: isRefined ? possible : probabilities, alignment };
  const count = Math.min(rows.length, MOST_ROWS);
  const taken = range(0, count - 1).map((row) => Math.floor(((row + 1 / 2) / count) * rows.length));
  const folds = taken.map((s) =>
    ['probability', 'refined', 'free'].map((kind) =>
      denseFold(possible[s], kind, alignment.columns[s], alignment.width),
    ),
  );
  const pairsOf = ({ left, right }) => Array.from(left, (i, at) => [i, right[at]]);
  const pairs = pairsOf(believedPairs(folded, []));
  const revisions = [];
  for (let round = 0; round <= fittedRounds().length; round++) {
    const { candidates } = plainFamily(
      taken.map((s) => rows[s]),
      folds,
      pairs,
      isRefined,
    );
    let open = candidates;
    for (const beliefs of revisions) {
      open.forEach((c, at) => Object.assign(c, { belief: beliefs[at], isOpen: beliefs[at] >= LEAST_BELIEF }));
      open = open.filter(({ isOpen }) => isOpen);
    }
    const rated = believedPairs(folded, fittedRounds().slice(0, round));
    const [features, { width }] = [rated.features(), CANDIDATE_FEATURES];
    listings.push([pairsOf(rated), open.map(({ i, j }) => [i, j])]);
    open.forEach((subject, at) => {
      const where = `${name}, after ${round} rounds, columns ${subject.i} ${subject.j}`;
      samples.push({ row: features.subarray(width * at, width * (at + 1)), subject, where });
    });
    if (round < fittedRounds().length) revisions.push(beliefsOf(fittedRounds()[round], features));
  }
}

beforeAll(async () => {
  for (const [name, alignment] of Object.entries(await alignments())) sampleRounds(name, alignment);
});

test('a round closes the candidates of little belief, and no others', () => {
  for (const [found, plain] of listings) expect(found.join(' ')).toBe(plain.join(' '));
});

describe(CANDIDATE_FEATURES.name, () => testFeatures(CANDIDATE_FEATURES, PLAIN_CANDIDATE, () => samples));
