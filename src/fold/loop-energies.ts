// An energy model regrouped for the kernel: what belongs to one side of a loop, and what to its shape.
import type { LoopEnergies } from './ensemble.js';
import { BASES, type EnergyModel, isWeak, LONGEST_LOOP, PAIR_TYPES, side, SIDES } from '../model/energy.js';

/** The tables of `LoopEnergies`, in the kernel's order. */
export const TABLES = [
  'sides',
  'stacks',
  'singleBulges',
  'oneByOne',
  'oneByTwo',
  'twoByTwo',
  'shapes',
  'hairpins',
  'specialHairpins',
] as const;
export type TableName = (typeof TABLES)[number];

/** The fields of a side's record, which is `SIDE_RECORD` long. */
export const SIDE_FIELDS = [
  'hairpin',
  'generic',
  'oneByMany',
  'twoByThree',
  'terminal',
  'branch',
  'closing',
  'exterior',
  'exteriorAtStart',
  'exteriorAtEnd',
  'exteriorAtBoth',
  'twoByTwo',
] as const;
export const SIDE_RECORD = 16;
/** The table of shapes is square. */
export const SHAPE_ROW = 32;

const regrouped = new WeakMap<EnergyModel, LoopEnergies>();

export function loopEnergies(model: EnergyModel): LoopEnergies {
  const energies = regrouped.get(model) ?? regroup(model);
  regrouped.set(model, energies);
  return energies;
}

function regroup(model: EnergyModel): LoopEnergies {
  const specials = Object.entries(model.specialHairpins);
  const tables: Record<TableName, Float32Array> = {
    sides: sideRecords(model),
    stacks: model.stack,
    singleBulges: model.stack.map((energy) => energy + model.bulge[1]),
    oneByOne: model.oneByOne,
    oneByTwo: model.oneByTwo,
    twoByTwo: model.twoByTwo,
    shapes: shapes(model),
    hairpins: model.hairpin,
    specialHairpins: Float32Array.from(specials, ([, energy]) => energy),
  };
  return {
    tables: TABLES.map((name) => tables[name]),
    specialKeys: Int32Array.from(specials, ([loop]) =>
      [...loop].reduce((key, base) => 5 * key + BASES.indexOf(base), 1),
    ),
    sideOfBases: sideOfBases(),
    multiUnpaired: model.multiUnpaired,
    extrapolation: model.extrapolation,
  };
}

/** A dangling base never costs energy. RNAfold rounds the corner at zero off with this curve, and so must we to agree with it. */
function dangling(energy: number): number {
  const gain = -energy / 10;
  if (gain < -1.2283697) return 0;
  return gain > 0.8660254 ? energy : -3.8490018 * (Math.sin(gain - 0.34242663) + 1) ** 2;
}

function sideRecords(model: EnergyModel): Float32Array {
  const records = new Float32Array(SIDE_RECORD * SIDES);
  const twoByThree = model.interior[5] + Math.min(model.asymmetry, model.maxAsymmetry);
  for (let at = 0; at < SIDES; at++) {
    const type = Math.floor(at / 25);
    const end = isWeak(type) ? model.weakEnd : 0;
    const branch = end + model.multiBranch + dangling(model.multiMismatch[at]);
    const record = [
      model.hairpinMismatch[at],
      model.interiorMismatch[at],
      model.oneByManyMismatch[at],
      model.twoByThreeMismatch[at] + twoByThree / 2,
      end,
      branch,
      branch + model.multiClosing,
      end + dangling(model.exteriorMismatch[at]),
      end + dangling(model.dangle3[Math.floor(at / 5)]),
      end + dangling(model.dangle5[5 * type + (at % 5)]),
      end,
      model.twoByTwoMismatch[at],
    ];
    records.set(record, SIDE_RECORD * at);
  }
  return records;
}

function shapes(model: EnergyModel): Float32Array {
  const table = new Float32Array(SHAPE_ROW ** 2).fill(Infinity);
  for (let short = 0; 2 * short <= LONGEST_LOOP; short++) {
    // Loops up to 0x1, 1x2 and 2x3 have tables of their own.
    for (let long = short <= 2 ? short + 2 : short; short + long <= LONGEST_LOOP; long++) {
      const asymmetry = Math.min(model.maxAsymmetry, (long - short) * model.asymmetry);
      table[SHAPE_ROW * short + long] = table[SHAPE_ROW * long + short] =
        short === 0 ? model.bulge[long] : model.interior[short + long] + asymmetry;
    }
  }
  return table;
}

function sideOfBases(): Uint8Array {
  const table = new Uint8Array(625);
  PAIR_TYPES.forEach((pair, type) => {
    const start = 125 * BASES.indexOf(pair[0]) + 5 * BASES.indexOf(pair[1]);
    for (let next = 0; next < 5; next++) {
      for (let previous = 0; previous < 5; previous++) table[start + 25 * next + previous] = side(type, next, previous);
    }
  });
  return table;
}
