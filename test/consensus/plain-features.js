// The consensus networks' features from their definitions: one formula for each entry of src/consensus/features.ts.
// The numbers in the formulas are stated anew, so that a change to the kernel's shows.
import { turner2004 } from '../../src/fold/turner2004.js';
import { range, sum } from '../support/features.js';

const { abs, log, max, min, sqrt } = Math;
const BASES = [...'ACGU'];
/** In the order of the stacking energies. */
const PAIRS = ['CG', 'GC', 'GU', 'UG', 'AU', 'UA'];
const { stack } = turner2004();

/** Henikoff's weights: each column gives its kinds of base equal shares, and each kind its rows. */
function weightsOf(texts) {
  const raw = texts.map((text) => {
    const shares = sum(range(0, text.length - 1), (column) => {
      const bases = texts.map((other) => other[column]).filter((letter) => BASES.includes(letter));
      const alike = bases.filter((letter) => letter === text[column]).length;
      return alike === 0 ? 0 : 1 / (new Set(bases).size * alike);
    });
    return 1e-6 + shares / text.replaceAll('-', '').length;
  });
  return raw.map((weight) => weight / sum(raw, Number));
}

/** A spanning tree with the most shared bases, grown from the first row: each row with its parent. */
function branchesOf(texts) {
  const shared = (x, y) => [...x].filter((letter, column) => BASES.includes(letter) && letter === y[column]).length;
  const [inside, outside, branches] = [texts.slice(0, 1), texts.slice(1), []];
  const counts = new Map(texts.map((x) => [x, new Map(texts.map((y) => [y, shared(x, y)]))]));
  while (outside.length > 0) {
    const offers = outside.flatMap((child, at) =>
      inside.map((parent) => ({ at, parent, count: counts.get(child).get(parent) })),
    );
    const { at, parent } = offers.reduce((best, offer) => (offer.count > best.count ? offer : best));
    branches.push([outside[at], parent]);
    inside.push(...outside.splice(at, 1));
  }
  return branches;
}

/** The weighted mean over the rows of a number, or of a truth. */
const mean = ({ rows }, value) => sum(rows, (row) => row.weight * value(row));
const meanOfTwo = (family, value) => mean(family, (x) => mean(family, (y) => value(x, y)));
const isFilled = ({ text }, column) => text[column] !== '-';

/**
 * `texts` are the aligned rows, and `folds` their folded, refined and free probabilities as dense tables over the columns. `pairs` lists the
 * candidates' columns. A later round gives the candidates other beliefs, and closes some.
 */
export function plainFamily(texts, folds, pairs, isRefined) {
  const weights = weightsOf(texts);
  const rows = folds.map(([fold, refined, free], s) => ({ text: texts[s], fold, refined, free, weight: weights[s] }));
  const family = { rows, isRefined, branches: branchesOf(texts) };
  const columns = range(0, texts[0].length - 1);
  const follows = (column) => (other) =>
    mean(family, (row) => isFilled(row, column) && isFilled(row, other)) >=
    0.499 * mean(family, (row) => isFilled(row, column));
  const candidates = pairs.map(([i, j]) => {
    const folded = mean(family, (row) => probability(row, i, j));
    return { family, i, j, folded, belief: mean(family, ({ refined }) => refined[i][j]), isOpen: true };
  });
  return Object.assign(family, {
    candidates,
    length: max(
      1,
      mean(family, ({ text }) => text.replaceAll('-', '').length),
    ),
    next: columns.map((column) => columns.slice(column + 1).find(follows(column))),
    previous: columns.map((column) => columns.slice(0, column).findLast(follows(column))),
    conservation: columns.map((column) => sum(BASES, (base) => mean(family, ({ text }) => text[column] === base) ** 2)),
  });
}

// What the alignment says.

const probability = ({ fold }, i, j) => (fold[i][j] > 0.002 ? fold[i][j] : 0);
const basesOf = ({ text }, i, j) => `${text[i]}${text[j]}`;
const shareOf = ({ family, i, j }, pairs) => mean(family, (row) => pairs.includes(basesOf(row, i, j)));
const strong = (c) => shareOf(c, ['GC', 'CG']);
const excessPairing = (c) =>
  2 * (shareOf(c, PAIRS) - meanOfTwo(c.family, (x, y) => PAIRS.includes(x.text[c.i] + y.text[c.j])));

function differingIn({ family, i, j }, count) {
  return meanOfTwo(family, (x, y) => {
    const differences = (x.text[i] !== y.text[i]) + (x.text[j] !== y.text[j]);
    return differences === count && PAIRS.includes(basesOf(x, i, j)) && PAIRS.includes(basesOf(y, i, j));
  });
}

/** The branches that compensate, keep, break, and change an unpaired state. */
function changeCounts({ family, i, j }) {
  const counts = [0, 0, 0, 0];
  for (const ends of family.branches) {
    const differs = (column) =>
      ends.every((text) => BASES.includes(text[column])) && ends[0][column] !== ends[1][column];
    const [changes, paired] = [differs(i) + differs(j), sum(ends, (text) => PAIRS.includes(text[i] + text[j]))];
    if (changes > 0) counts[paired === 2 ? 2 - changes : 3 - paired]++;
  }
  return counts;
}
const changes = (c) => changeCounts(c).map((count) => (2 * count) / (count + 3));
const rootFree = ({ family, i, j }) => mean(family, ({ free }) => sqrt(free[i][j]));
const conservation = ({ family, i, j }) => family.conservation[i] + family.conservation[j] - 1;
const innerStack = ({ family, i, j }) => stability(family, i, j, family.next[i], family.previous[j]);
const outerStack = ({ family, i, j }) => stability(family, family.previous[i], family.next[j], i, j);

/** Of (i, j) on the pair (k, l) inside it. */
function stability(family, i, j, k, l) {
  return mean(family, (row) => {
    const [outer, inner] = [basesOf(row, i, j), basesOf(row, l, k)].map((pair) => PAIRS.indexOf(pair));
    return outer < 0 || inner < 0 ? 0 : stack[PAIRS.length * outer + inner] / -200;
  });
}

const ofColumn = (candidates, column) => candidates.filter(({ i, j }) => i === column || j === column);
const paired = ({ family, i, j }) => [i, j].map((end) => sum(ofColumn(family.candidates, end), (c) => c.folded));
const residuesBefore = (family, column) => mean(family, ({ text }) => text.slice(0, column).replaceAll('-', '').length);
const span = ({ family, i, j }) => residuesBefore(family, j) - residuesBefore(family, i);
const adenines = (family, columns) => sum(columns, (column) => mean(family, ({ text }) => text[column] === 'A'));

// What the other candidates say. A direction is the two tables that lead on from a pair's left and right column.

const inward = ({ family }) => [family.next, family.previous];
const outward = ({ family }) => [family.previous, family.next];
const open = ({ family }) => family.candidates.filter(({ isOpen }) => isOpen);

function stacked(c, direction) {
  const [left, right] = direction(c);
  return c.family.candidates.find(({ i, j }) => i === left[c.i] && j === right[c.j]);
}
const beliefOn = (c, direction) => stacked(c, direction)?.belief ?? 0;

/** The candidates that stack on each other from `c` on, up to and with the first that is closed. */
function helix(c, direction) {
  const other = c.isOpen && stacked(c, direction);
  return other ? [other, ...helix(other, direction)] : [];
}

/** The columns skipped on the way from one to another; -1 if they are more than six, or the way misses it. */
function skipped(table, from, to) {
  const way = [table[from]];
  while (way.length <= 6) way.push(table[way.at(-1)]);
  return way.indexOf(to);
}

function acrossLoop(c, direction, back) {
  const supports = open(c)
    .filter(({ belief }) => belief >= 0.1)
    .map((other) => {
      const [x, y] = [skipped(back(c)[0], other.i, c.i), skipped(back(c)[1], other.j, c.j)];
      const isOneHelix = x === y && (x === 0 || stacked(c, direction));
      return x < 0 || y < 0 || isOneHelix ? 0 : other.belief / (0.7 + 0.1 * (x + y) + 0.2 * abs(x - y));
    });
  return max(0, ...supports);
}

function alongHelix(c, direction, back) {
  const run = helix(c, direction);
  const faded = (fading, value) => sum([...run.keys()], (n) => fading ** n * value(run[n], n));
  const allPair = (n) => run.slice(0, n + 1).reduce((product, other) => product * shareOf(other, PAIRS), 1);
  return [
    0.3 * faded(0.8, ({ belief }) => belief),
    0.15 * faded(0.9, (other, n) => allPair(n) * (1 + strong(other))),
    0.5 * faded(0.8, excessPairing),
    acrossLoop(c, direction, back),
  ];
}

const rivals = (c) => [c.i, c.j].map((end) => sum(ofColumn(open(c), end), (other) => (other === c ? 0 : other.belief)));
const pairedAt = (c, column) => sum(ofColumn(open(c), column), ({ belief }) => belief);

/** Each step fades by the share of rows that pair; the first does so only if `fadesAtOnce`. */
function evidenceAlong(c, direction, values, fadesAtOnce) {
  let [total, fading] = [[0, 0, 0, 0], 1];
  for (const other of helix(c, direction)) {
    const faded = 0.8 * shareOf(other, PAIRS) * fading;
    total = values(other).map((value, part) => total[part] + 0.3 * value * (fadesAtOnce ? faded : fading));
    fading = faded;
  }
  return total;
}
const forHelix = (c) => [
  innerStack(c) + outerStack(c),
  rootFree(c),
  conservation(c),
  pairedAt(c, c.i) + pairedAt(c, c.j) - 2 * c.belief,
];

const withEndsInside = (c, count) =>
  sum(open(c), ({ i, j, belief }) => ((c.i < i && i < c.j) + (c.i < j && j < c.j) === count ? belief : 0));

/** Of a candidate of `plainFamily`. */
export const PLAIN_CANDIDATE = {
  folds: ({ family, i, j, folded }) => [
    folded,
    mean(family, (row) => sqrt(probability(row, i, j))),
    mean(family, (row) => log(max(1, probability(row, i, j) / 0.002)) / 6.2),
    max(...family.rows.map((row) => probability(row, i, j))),
  ],
  beyondFolds: (c) => [
    mean(c.family, ({ refined }) => refined[c.i][c.j]),
    mean(c.family, ({ refined }) => sqrt(refined[c.i][c.j])),
    mean(c.family, ({ free }) => free[c.i][c.j]),
    rootFree(c),
  ],
  changes,
  changeShares: (c) => changeCounts(c).map((count, _, all) => (2 * count) / (1 + sum(all, Number))),
  filled: ({ family, i, j }) => mean(family, (row) => isFilled(row, i) && isFilled(row, j)),
  isRefined: ({ family }) => Number(family.isRefined),
  depth: ({ family }) => -log(mean(family, ({ weight }) => weight)) / 2 - 1,
  strong,
  wobble: (c) => shareOf(c, ['GU', 'UG']),
  weak: (c) => shareOf(c, ['AU', 'UA']),
  unpairable: ({ family, i, j }) =>
    2 * mean(family, (row) => isFilled(row, i) && isFilled(row, j) && !PAIRS.includes(basesOf(row, i, j))),
  halfGapped: ({ family, i, j }) => 2 * mean(family, (row) => isFilled(row, i) !== isFilled(row, j)),
  covariation: (c) => 2 * differingIn(c, 2),
  oneChange: (c) => 2 * differingIn(c, 1),
  excessPairing,
  sheared: (c) => shareOf(c, ['AG', 'GA']),
  innerStack,
  outerStack,
  conservation,
  conservationGap: ({ family, i, j }) => abs(family.conservation[i] - family.conservation[j]),
  leastPaired: (c) => min(...paired(c)),
  mostPaired: (c) => max(...paired(c)),
  logSpan: (c) => log(1 + span(c)) - 3,
  tightness: (c) => (span(c) <= 4 ? 1 : max(0, 3 - span(c) / 2)),
  spanShare: (c) => span(c) / c.family.length,
  nearEnd: ({ family, i, j }) =>
    4 / (4 + min(residuesBefore(family, i), family.length - residuesBefore(family, j + 1))),
  place: ({ family, i, j }) => (residuesBefore(family, i) + residuesBefore(family, j)) / family.length - 1,
  innerAdenines: ({ family, i, j }) => adenines(family, [family.next[i], family.previous[j]]),
  outerAdenines: ({ family, i, j }) => adenines(family, [family.previous[i], family.next[j]]),
  scarcity: ({ family }) => 2 * mean(family, ({ weight }) => weight) - 1,
  size: ({ family }) => log(min(family.length, 400) / 100),
  familyConservation: ({ family }) => (4 * sum(family.conservation, Number)) / family.length - 3,
  familyStrength: ({ family }) =>
    (4 * mean(family, ({ text }) => text.replace(/[^GC]/g, '').length)) / family.length - 2,
  familyAgreement: ({ family }) => (8 * sum(family.candidates, ({ folded }) => folded ** 2)) / family.length - 1,
  belief: ({ belief }) => belief,
  logOdds: ({ belief }) => log((belief + 0.002) / (1 - belief + 0.002)) / 4,
  innerBelief: (c) => beliefOn(c, inward),
  innerRoot: (c) => sqrt(beliefOn(c, inward)),
  inward: (c) => alongHelix(c, inward, outward),
  outerBelief: (c) => beliefOn(c, outward),
  outerRoot: (c) => sqrt(beliefOn(c, outward)),
  outward: (c) => alongHelix(c, outward, inward),
  helixChanges(c) {
    const [inner, outer] = [inward, outward].map((direction) => evidenceAlong(c, direction, changes, false));
    return inner.map((value, part) => value + outer[part]);
  },
  inwardEvidence: (c) => evidenceAlong(c, inward, forHelix, true),
  outwardEvidence: (c) => evidenceAlong(c, outward, forHelix, true),
  beside: (c) => [
    pairedAt(c, c.family.previous[c.i]) - beliefOn(c, outward),
    pairedAt(c, c.family.next[c.i]) - beliefOn(c, inward),
    pairedAt(c, c.family.previous[c.j]) - beliefOn(c, inward),
    pairedAt(c, c.family.next[c.j]) - beliefOn(c, outward),
  ],
  leastRivals: (c) => min(...rivals(c)),
  mostRivals: (c) => max(...rivals(c)),
  logCrossing: (c) => log(1 + withEndsInside(c, 1)) / 2,
  uncrossed: (c) => 1 / (1 + 2 * withEndsInside(c, 1)),
  logEnclosed: (c) => log(1 + min(100, withEndsInside(c, 2))) / 2,
  empty: (c) => 1 / (1 + 2 * withEndsInside(c, 2)),
  dominance: (c) => c.belief / (c.belief + sum(rivals(c), Number) + 0.01),
};
