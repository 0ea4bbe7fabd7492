// The terms that a correction is the sum of. Energies that are alike share most of theirs, so rare loops learn from common ones.
import type { Correction } from '../../../src/fold/correction.js';
import { SHAPE_ROW, SIDE_FIELDS, SIDE_RECORD, TABLES, type TableName } from '../../../src/fold/loop-energies.js';
import { BASES, LONGEST_LOOP, PAIR_TYPES, SIDES } from '../../../src/model/energy.js';
import { MULTI_UNPAIRED, type EnergyRow } from './loops.js';

/** A term's name, and how much of it an energy gets. */
type Terms = readonly (readonly [name: string, share: number])[];

const TYPES = PAIR_TYPES.length;
/** A term that few energies share moves so much slower than a common one. */
const RARE = 0.15;
/** A term of 1 shifts an energy by a kcal/mol, or scales a table by this much. */
const SHIFT_UNIT = 100;
const SCALE_UNIT = 0.3;
const SCALE_DIGITS = 3;

const typeOf = (side: number): string => PAIR_TYPES[Math.floor(side / BASES.length ** 2)];
const mismatchOf = (side: number): [next: string, previous: string] => [
  BASES[Math.floor(side / BASES.length) % BASES.length],
  BASES[side % BASES.length],
];
/** Each pair is seen by two loops. */
const pairTerms = (type: string): Terms => [[`pair ${[...type].sort().join('')}`, 0.5]];

function sideTerms(loop: string, side: number): Terms {
  const [type, [next, previous]] = [typeOf(side), mismatchOf(side)];
  return [
    ...pairTerms(type),
    [loop, 1],
    [`${loop} ${type}`, 0.5],
    [`${loop} next ${next}`, 0.5],
    [`${loop} previous ${previous}`, 0.5],
    [`${loop} ${next}${previous}`, 0.5],
    [`${loop} ${type} ${next}${previous}`, RARE],
    [`side ${type} ${next}${previous}`, RARE],
    [`mismatch ${next}${previous}`, RARE],
  ];
}

function stackTerms(loop: string, at: number): Terms {
  const types = [PAIR_TYPES[Math.floor(at / TYPES)], PAIR_TYPES[at % TYPES]];
  return [...types.flatMap(pairTerms), [loop, 0.5], [`${loop} ${types.toSorted().join()}`, 0.5]];
}

/** A term for all sizes, a slope, and one for each of the small sizes. */
function sizeTerms(loop: string, size: number): Terms {
  return [
    [loop, 1],
    [`${loop} size`, size / LONGEST_LOOP],
    [`${loop} log size`, Math.log(1 + size) - 2],
    [`${loop} of ${size}`, size <= 10 ? 0.5 : 0],
  ];
}

function shapeTerms(at: number): Terms {
  const strands = [Math.floor(at / SHAPE_ROW), at % SHAPE_ROW];
  const [short, long] = [Math.min(...strands), Math.max(...strands)];
  if (short + long > LONGEST_LOOP) return [];
  if (short === 0) return sizeTerms('bulge', long);
  return [
    ...sizeTerms('interior', short + long),
    ['asymmetry', Math.log(1 + long - short)],
    [`shape ${short} ${long}`, long <= 7 ? RARE : 0],
  ];
}

/** How many shifts each table has, and the terms of each. */
const SHIFTS: Record<TableName, { count: number; terms: (at: number) => Terms }> = {
  sides: {
    count: SIDES * SIDE_RECORD,
    terms: (at) => {
      const loop = SIDE_FIELDS[at % SIDE_RECORD] as string | undefined;
      return loop ? sideTerms(loop.replace(/At.*/, ''), Math.floor(at / SIDE_RECORD)) : [];
    },
  },
  stacks: { count: TYPES ** 2, terms: (at) => stackTerms('stack', at) },
  singleBulges: { count: TYPES ** 2, terms: (at) => stackTerms('single bulge', at) },
  oneByOne: {
    count: SIDES * TYPES,
    terms: (at) => {
      const side = Math.floor(at / TYPES);
      const types = [typeOf(side), PAIR_TYPES[at % TYPES]];
      return [
        ...types.flatMap((type): Terms => [...pairTerms(type), [`oneByOne ${type}`, 0.5]]),
        ['oneByOne', 1],
        [`oneByOne of ${mismatchOf(side).sort().join('')}`, 0.5],
      ];
    },
  },
  oneByTwo: { count: 1, terms: () => [['oneByTwo', 1]] },
  twoByTwo: { count: 1, terms: () => [] },
  shapes: { count: SHAPE_ROW ** 2, terms: shapeTerms },
  hairpins: { count: LONGEST_LOOP + 1, terms: (size) => sizeTerms('hairpin size', size) },
  specialHairpins: {
    count: 1,
    terms: () => [
      ['special', 1],
      ['hairpin size', 1],
      ['hairpin', 1],
    ],
  },
};

/** A linear map from the terms to a correction. */
export class TermMap {
  private readonly numbers = new Map<string, number>();
  private readonly shifts = TABLES.map((table) =>
    Array.from({ length: SHIFTS[table].count }, (_, at) =>
      SHIFTS[table].terms(at).map(([name, share]) => ({ term: this.numberOf(name), share: SHIFT_UNIT * share })),
    ),
  );
  private readonly scales = TABLES.map((table) => this.numberOf(`scale of ${table}`));
  private readonly multiUnpaired = this.numberOf('multiUnpaired');
  readonly count = this.numbers.size;

  private numberOf(name: string): number {
    const number = this.numbers.get(name) ?? this.numbers.size;
    this.numbers.set(name, number);
    return number;
  }

  /** Shifts are whole numbers if `isFinal`. */
  correction(terms: Float32Array, isFinal = false): Correction {
    const tables = TABLES.map((table, number) => {
      const scale = 1 + SCALE_UNIT * terms[this.scales[number]];
      const shifts = this.shifts[number].map((parts) => {
        let sum = 0;
        for (const { term, share } of parts) sum += share * terms[term];
        return isFinal ? Math.round(sum) : sum;
      });
      return [table, { scale: isFinal ? Number(scale.toFixed(SCALE_DIGITS)) : scale, shifts }];
    });
    const multiUnpaired = SCALE_UNIT * SHIFT_UNIT * terms[this.multiUnpaired];
    return {
      tables: Object.fromEntries(tables) as Correction['tables'],
      multiUnpaired: isFinal ? Math.round(multiUnpaired) : multiUnpaired,
    };
  }

  /** Adds the terms' gradient, given that of the corrected energies. */
  addGradient({ energies, starts }: EnergyRow, ofEnergies: Float64Array, ofTerms: Float32Array): void {
    ofTerms[this.multiUnpaired] += SCALE_UNIT * SHIFT_UNIT * ofEnergies[MULTI_UNPAIRED];
    TABLES.forEach((table, number) => {
      const [start, end, shifts] = [starts[table], starts[TABLES[number + 1] ?? 'longHairpins'], this.shifts[number]];
      for (let at = start; at < end; at++) {
        const slope = ofEnergies[at];
        if (slope === 0) continue;
        ofTerms[this.scales[number]] += SCALE_UNIT * energies[at] * slope;
        for (const { term, share } of shifts[(at - start) % shifts.length]) ofTerms[term] += share * slope;
      }
    });
  }
}
