// What runs on a family of which size, and why its search ended. The solvers take their budgets from here, and know
// only how much they can hold. Budgets count work, not seconds, so that a result is reproducible.
import type { ClassicEffort } from '../classic/family.js';
import type { BlockBudget } from '../blocks/solve.js';
import { InputError } from '../model/errors.js';
import type { Ending, Solution } from '../model/result.js';
import type { Sequence } from '../model/sequence.js';
import { isGuided, MOST_POINTS } from '../posterior/band.js';
import type { Effort } from '../posterior/plan.js';
import { shareBothEnds } from '../survey/words.js';
import type { Problem } from './draft.js';
import { isTidying, type AlignSettings } from './options.js';

/** Beyond this many sequences, each is compared with a sample of the others. */
const MOST_COMPARED = 15;
/** There, further rounds add no accuracy to a pair of this reliability on the deep training sets; at 0.88 they add 0.001. */
const SETTLED = 0.95;
/** All pairs are weighed, which a bound needs, up to this many sequences and this many residues in all pairs. */
const MOST_WEIGHED = { sequences: 200, residues: 6e6, residuesOnRequest: 4e7 };
/** A backbone has so many rows at most, and fewer if they would have more residues in all pairs, down to `fewest`. */
const BACKBONE = { rows: 64, residues: 1e6, fewest: 12 };
/** Up to so many sequences and residues, all rows are weighed together, which is a little more accurate than a backbone. */
const MOST_TOGETHER = { sequences: 1000, residues: 200_000 };
/** A query's own fold only has to place it; the consensus is the backbone's. */
const QUERY_SPAN = 600;
/** A second round places a query no better. */
export const QUERY_EFFORT: Effort = { isSampled: true, rounds: 1, leastCandidate: 0.008, leastLine: 0.04 };
/** Beyond this length a whole fold takes many seconds and most of a gigabyte, so pairs are held to the span. */
const LONG = { length: 6000, span: 200 };
/** Each round holds a further copy of such sequences' records, so they get no more than this many. */
const ROUNDS_IF_LONG = 2;
/** The default work on a family whose pairs are all compared: for each residue of each pair, and for the family, up to `most`. */
const WHOLE_WORK = { inPairs: 180, family: 2e5, most: 1.5e8 };
/** That on the windows of a larger one: for each residue of each pair to lay them out, and for each residue to solve them. */
const WINDOW_WORK = { inPairs: 2, residue: 170 };
/** The default work on two sequences, in passes over all of their lines. */
const PAIR_PASSES = 1000;
/** The default work on a classic family, in iterations times the residues of all pairs: 1,500 iterations for three of 100. */
const FAMILY_WORK = 900_000;
/** A family for which that buys fewer iterations is not searched. */
const FEWEST_ITERATIONS = 300;
/** Under classic scoring: the most residues in all pairs, a pair's passes, and the room for all pairs' graphs. */
const CLASSIC = { residues: 1e8, passesOfPair: 100, mostKeptBytes: 2 ** 28 };
/** Longer sequences are slow to fold whole, so that is not risked on what may be mostly flank. */
const LONGEST_CHECKED_FIRST = 700;
/** A few doubtful rows of a large family are surveyed with so many sound ones. */
const SOUND_WITNESSES = 8;
const MOST_SURVEYED_AT_ONCE = 200;
/** Fewer turned rows than one in so many are unlikely to be any row's witnesses. */
const ROWS_A_TURNED = 200;
/** Up to so many residues, a first alignment takes well under a second. */
const MOST_QUICK = { posterior: 2000, classic: 1000 };
/** Folding or comparing a longer sequence may take more than half a second. */
const LONGEST_QUICK_ITEM = 2500;

function residuesIn(lengths: readonly number[]): number {
  return lengths.reduce((sum, length) => sum + length, 0);
}

function residuesInPairs(lengths: readonly number[]): number {
  return (lengths.length - 1) * residuesIn(lengths);
}

const hasFewerRounds = (count: number, longest: number): boolean => count > 2 && longest > LONG.length;

/** The more sequences there are, the less each pair has to find by itself. */
export function effortFor(count: number, longest = 0): Effort {
  const light = {
    isSampled: count > MOST_COMPARED,
    rounds: 3,
    leastCandidate: 0.008,
    leastLine: 0.04,
    settled: SETTLED,
  };
  if (hasFewerRounds(count, longest)) return { ...light, rounds: ROUNDS_IF_LONG };
  if (light.isSampled) return light;
  return { isSampled: false, rounds: Infinity, leastCandidate: count > 2 ? 0.002 : 0.0003, leastLine: 0.01 };
}

/** Whether the survey can hold every pair. Throws if it cannot, and an option needs it. */
export function canSurvey(sequences: readonly Sequence[], settings: AlignSettings): boolean {
  const [first, second] = sequences.toSorted((x, y) => y.residues.length - x.residues.length);
  if (first.residues.length * second.residues.length <= MOST_POINTS) return true;
  if (!isTidying(settings)) return false;
  const limit = `the product of two lengths may be at most ${MOST_POINTS}`;
  throw new InputError(`${first.name} and ${second.name} are too long to trim, turn or drop: ${limit}`, first.place);
}

/** Whether the rows are first weighed as they are, and checked. Otherwise they all go straight to the survey. */
export function checksFirst(
  sequences: readonly Sequence[],
  { trim, adjustDirection, scoring }: AlignSettings,
): boolean {
  // Anchors may agree only once a row is turned.
  if (trim || scoring === 'classic' || (adjustDirection && sequences.some(({ anchors }) => anchors?.length)))
    return false;
  const all = sequences.map(({ residues }) => residues);
  return all.every(({ length }) => length <= LONGEST_CHECKED_FIRST) || shareBothEnds(all);
}

/** The rows that stand for the family in a survey and stay as they are, and those that it examines. */
export type SurveyedRows = Record<'trusted' | 'examined', readonly number[]>;

/** In a large family that is mostly sound, the doubtful rows against evenly spaced others. Otherwise all are surveyed. */
export function someRowsToSurvey(isDoubtful: readonly boolean[]): SurveyedRows[] | undefined {
  const all = [...isDoubtful.keys()];
  const sound = all.filter((s) => !isDoubtful[s]);
  if (all.length <= MOST_COMPARED || 2 * sound.length < all.length) return undefined;
  const trusted = Array.from(
    { length: SOUND_WITNESSES },
    (_, at) => sound[Math.floor(((at + 0.5) * sound.length) / SOUND_WITNESSES)],
  );
  const doubtful = all.filter((s) => isDoubtful[s]);
  const parts = Math.ceil(doubtful.length / MOST_SURVEYED_AT_ONCE);
  return Array.from({ length: parts }, (_, part) => ({
    trusted,
    examined: doubtful.filter((_s, at) => at % parts === part),
  }));
}

/** Whether so many rows were found turned that others may have vouched for each other in the check. */
export function suspectsMoreTurned(turned: number, count: number): boolean {
  return turned * ROWS_A_TURNED >= count;
}

/** The survey only has to find the shared stretch, and its candidates are scattered. */
export function surveyEffort(count: number): Effort {
  return { ...effortFor(count), rounds: Infinity, leastCandidate: 0.004, settled: undefined };
}

/** The largest clade that refinement takes out and aligns again. */
export function largestRefined(count: number): number {
  return count > MOST_COMPARED ? 2 : Infinity;
}

/** Whether posterior scoring weighs all pairs, or only a sample across each merge. Throws if it must and cannot. */
export function weighsAllPairs(lengths: readonly number[], { exact, rescore }: AlignSettings): boolean {
  const residues = residuesInPairs(lengths);
  if (!exact && !rescore) return lengths.length <= MOST_WEIGHED.sequences && residues <= MOST_WEIGHED.residues;
  if (residues <= MOST_WEIGHED.residuesOnRequest) return true;
  throw new InputError(`a bound needs all pairs, and ${lengths.length} sequences have too many`);
}

/** Whether a backbone is aligned, and the rest placed by it. Anchors, kept rows and a given tree need all rows at once. */
export function growsFromBackbone({ codes, settings, ranks, merges }: Problem): boolean {
  const lengths = codes.map(({ length }) => length);
  if (lengths.length <= MOST_TOGETHER.sequences && residuesIn(lengths) <= MOST_TOGETHER.residues) return false;
  return !ranks && !merges && !weighsAllPairs(lengths, settings) && backboneSize(lengths) < lengths.length;
}

export function backboneSize(lengths: readonly number[]): number {
  const affordable = Math.floor(Math.sqrt((BACKBONE.residues * lengths.length) / residuesIn(lengths)));
  return Math.max(BACKBONE.fewest, Math.min(BACKBONE.rows, affordable));
}

/** A span of our choosing could rule such a pair out. */
const forcesPairs = ({ constraint }: Sequence): boolean => constraint?.includes('(') === true;

/** The most bases that a pair may cover, if there is a limit. */
export function spanFor(sequences: readonly Sequence[], { maxSpan }: AlignSettings): number | undefined {
  const isLong = ({ residues, structure, probabilities }: Sequence): boolean =>
    !(structure ?? probabilities) && residues.length > LONG.length;
  return maxSpan ?? (sequences.some(isLong) && !sequences.some(forcesPairs) ? LONG.span : undefined);
}

/** The same for queries, given the family's limit. */
export function querySpan(queries: readonly Sequence[], maxSpan = Infinity): number {
  return queries.some(forcesPairs) ? maxSpan : Math.min(maxSpan, QUERY_SPAN);
}

/** What posterior scoring chose for long sequences, one line each. */
export function choicesFor(sequences: readonly Sequence[], settings: AlignSettings): string[] {
  const [first, second = 0] = sequences.map(({ residues }) => residues.length).sort((x, y) => y - x);
  const span = spanFor(sequences, settings);
  return [
    ...(span === settings.maxSpan
      ? []
      : [`the sequences are long, so a base pair spans at most ${span} bases; --max-span sets that`]),
    ...(hasFewerRounds(sequences.length, first)
      ? ['the sequences are long, so their weights are refined in fewer rounds']
      : []),
    ...(isGuided(first, second)
      ? ['the sequences are long, so each two are compared in a band along the words that they share, if any']
      : []),
  ];
}

/** Throws if the family is too large for classic scoring. */
export function classicEffort(lengths: readonly number[]): ClassicEffort {
  if (residuesInPairs(lengths) <= CLASSIC.residues) return CLASSIC;
  throw new InputError(`the pairs of ${lengths.length} sequences do not fit into memory: use posterior scoring`);
}

/** A quick first alignment is always finished. Any other is cut short by the time limit and the signal. */
export function draftPace(
  sequences: readonly Sequence[],
  { scoring = 'posterior' }: AlignSettings,
): 'quick' | 'short-items' | 'long-items' {
  const lengths = sequences.map(({ residues }) => residues.length);
  if (residuesIn(lengths) <= MOST_QUICK[scoring]) return 'quick';
  return lengths.some((length) => length > LONGEST_QUICK_ITEM) ? 'long-items' : 'short-items';
}

/** The passes over the lines of two sequences. */
export function pairBudget({ exact }: AlignSettings): number {
  return exact ? Infinity : PAIR_PASSES;
}

/** The work of the search that follows the progressive alignment under posterior scoring. */
export function blockBudget(lengths: readonly number[], { exact }: AlignSettings): BlockBudget {
  const inPairs = residuesInPairs(lengths);
  if (lengths.length <= MOST_COMPARED)
    return {
      windows: 0,
      whole: exact ? Infinity : Math.min(WHOLE_WORK.most, WHOLE_WORK.inPairs * inPairs + WHOLE_WORK.family),
    };
  const windows = WINDOW_WORK.inPairs * inPairs + WINDOW_WORK.residue * residuesIn(lengths);
  return { windows, whole: exact ? Infinity : 0 };
}

/** The iterations of that search under classic scoring; 0 if none follows. */
export function classicBudget(lengths: readonly number[], { exact }: AlignSettings): number {
  if (exact) return Infinity;
  const iterations = FAMILY_WORK / Math.max(1, residuesInPairs(lengths));
  return iterations < FEWEST_ITERATIONS ? 0 : iterations;
}

/** An exact search that ends by itself without a proof could not hold the family. */
export function endingOf(
  { score, bound }: Pick<Solution, 'score'> & { readonly bound: number | null },
  { exact }: AlignSettings,
  wasStopped: boolean,
): Ending {
  if (score === bound) return 'proved';
  if (wasStopped) return 'stopped';
  return exact || bound === null ? 'too-large' : 'budget';
}
