// Fits the correction to Turner's energies with which posterior scoring folds.
import { mostAccurateStructure } from '../../../src/fold/accuracy.js';
import { corrected, type Correction } from '../../../src/fold/correction.js';
import { loopEnergies } from '../../../src/fold/loop-energies.js';
import { partitionFunction, THERMAL_ENERGY } from '../../../src/fold/partition.js';
import { turner2004 } from '../../../src/fold/turner2004.js';
import { canPair, encodeRna } from '../../../src/model/sequence.js';
import { POSTERIOR_FOLD } from '../../../src/posterior/infer.js';
import { POSTERIOR_FEATURES } from '../../../src/posterior/model.js';
import { Adam, train } from '../adam.js';
import { drawCases, matesOf, type Seed } from '../cases.js';
import { writeModel } from '../model-file.js';
import { pick, seededRandom } from '../random.js';
import type { Course } from '../seeds.js';
import { energyRow, LONGEST_FOLDED, loopsOf } from './loops.js';
import { addGradient, chancesOfMates, FLOOR } from './loss.js';
import { TermMap } from './terms.js';

const DRAW = { sizes: [2], draws: 16, hardBelow: 0.75, augment: false };
const SCHEDULE = { examples: 4000, rate: 0.03, decay: 0.05 };
const SEQUENCES_AN_EXAMPLE = 2;
/** Pairs below this probability hardly move the gradient. */
const LEAST_PAIR = 0.001;
/** Longer sequences are slow, and are thinned out. */
const SHORT = 130;
/** Seeds with fewer pairs for their length are mostly those whose structure nobody has worked out. */
const LEAST_PAIRED = 0.25;
/** For the reported F1. */
const PAIR_WEIGHT = 1.5;

interface Folded {
  readonly residues: string;
  readonly codes: Uint8Array;
  readonly mates: Int32Array;
}

function rowsOf(seeds: readonly Seed[]): Folded[] {
  const rows = drawCases(seeds, DRAW, seededRandom(7)).flatMap((drawn) =>
    drawn.residues.map((residues, s) => {
      const codes = encodeRna(residues);
      const mates = matesOf(drawn, s).map((mate, i) => (mate >= 0 && canPair(codes[i], codes[mate]) ? mate : -1));
      return { residues, codes, mates };
    }),
  );
  return rows.filter(
    ({ mates }) =>
      mates.length <= LONGEST_FOLDED && mates.filter((mate) => mate >= 0).length >= LEAST_PAIRED * mates.length,
  );
}

function report(rows: readonly Folded[], correction?: Correction): string {
  let [loss, f1] = [0, 0];
  for (const { residues, mates } of rows) {
    const { pairs } = partitionFunction({ name: '', residues }, { ...POSTERIOR_FOLD, correction });
    loss -= chancesOfMates(pairs, mates).reduce((sum, chance) => sum + Math.log(FLOOR + chance), 0) / mates.length;
    const structure = mostAccurateStructure(pairs, mates.length, PAIR_WEIGHT);
    const found = structure.filter(([i, j]) => mates[i] === j).length;
    f1 += (2 * found) / (structure.length + mates.filter((mate, i) => mate > i).length);
  }
  return `loss ${(loss / rows.length).toFixed(4)}, F1 ${(f1 / rows.length).toFixed(4)} on ${rows.length} rows`;
}

export function fitEnergies(course: Course): void {
  const random = seededRandom(8);
  const all = rowsOf(course.seeds);
  const rows = all.filter(({ codes }) => codes.length ** 2 * random() < SHORT ** 2);
  const measured = loopEnergies(turner2004());
  const [row, map] = [energyRow(measured), new TermMap()];
  const terms = new Adam(new Float32Array(map.count));
  const factor = -0.01 / THERMAL_ENERGY / POSTERIOR_FOLD.energyDivisor;
  const [factors, gradient] = [0, 1].map(() => new Float64Array(row.energies.length));
  train([terms], { ...SCHEDULE, examples: SCHEDULE.examples * course.effort }, () => {
    const correction = map.correction(terms.weights);
    energyRow(corrected(measured, correction)).energies.forEach(
      (energy, at) => (factors[at] = Math.exp(factor * energy)),
    );
    gradient.fill(0);
    for (let count = 0; count < SEQUENCES_AN_EXAMPLE; count++) {
      const { residues, codes, mates } = pick(rows, random);
      const settings = { ...POSTERIOR_FOLD, correction, threshold: LEAST_PAIR };
      const { pairs } = partitionFunction({ name: '', residues }, settings);
      addGradient(loopsOf(codes, pairs, measured, row), pairs, mates, factors, gradient);
    }
    map.addGradient(
      row,
      gradient.map((slope) => factor * slope),
      terms.gradient,
    );
  });
  const correction = map.correction(terms.weights, true);
  const shown = course.heldOut.length > 0 ? rowsOf(course.heldOut) : all;
  console.log(`energies, as measured: ${report(shown)}\nenergies, corrected: ${report(shown, correction)}`);
  writeModel('posterior', course, POSTERIOR_FEATURES, { correction });
}
