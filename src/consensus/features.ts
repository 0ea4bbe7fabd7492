// The inputs of the consensus networks, for one candidate pair of columns. Shares and means are over the rows, by
// their weights. Each feature is scaled to about unit size. The column "next to" another is the nearest that half of
// that one's rows fill. test/consensus/plain-features.js has each formula in full.
import { featureTable, group } from '../network/features.js';

const CHANGES = ['compensated', 'kept', 'broken', 'unpaired'];
const FOR_HELIX = ['stacks', 'free', 'conservation', 'rivals'];
const ALONG_HELIX = ['belief', 'pairing', 'excessPairing', 'acrossLoop'];

export const CANDIDATE_FEATURES = featureTable('CandidateFeatures', {
  // What the alignment says. Formulas: kernel/evidence.ts.
  folds: group("The rows' probabilities of the pair, from 0.002: their mean, mean root, mean log and maximum", [
    'mean',
    'root',
    'log',
    'most',
  ]),
  beyondFolds: group("The rows' refined probabilities and shares among the free helices: their means and mean roots", [
    'refined',
    'rootRefined',
    'free',
    'rootFree',
  ]),
  changes: group(
    "On the branches of the rows' tree, saturating: how often it stays paired through two changes or through one, " +
      'is lost or gained, and changes unpaired',
    CHANGES,
  ),
  changeShares: group('The same, as shares of 1 more than their sum', CHANGES),
  filled: 'The share of rows that have both residues',
  isRefined: "Whether the aligner's rounds have refined the rows' probabilities",
  depth: "The log of one over the sum of the rows' squared weights",
  strong: 'The share of rows with a GC pair',
  wobble: 'The share with a GU pair',
  weak: 'The share with an AU pair',
  unpairable: 'The share that has both residues and cannot pair',
  halfGapped: 'The share that has just one of the residues',
  covariation: 'The chance that two rows both pair, and differ in both bases',
  oneChange: 'The chance that two rows both pair, and differ in one base',
  excessPairing: 'How many more rows pair than the columns would if they were independent',
  sheared: 'The share with an AG or GA',
  innerStack: 'The mean stability of its stack on the columns inside it',
  outerStack: 'The same outside it',
  conservation: 'The chance that two rows have the same base, summed over its two columns',
  conservationGap: 'How much the two columns differ in that',
  leastPaired: "The lesser of its two columns' sums of `folds.mean` over their candidates",
  mostPaired: 'The greater',
  logSpan: 'The log of its span in residues',
  tightness: 'Whether its loop is too short, or nearly',
  spanShare: 'Its span as a share of the length',
  nearEnd: 'How near it is to an end',
  place: 'Where its middle is',
  innerAdenines: 'The shares of A in the two columns next to it, inside, summed',
  outerAdenines: 'The same outside',
  scarcity: "The sum of the rows' squared weights",
  size: 'The log of the mean length',
  familyConservation: 'The chance that two rows have the same base, summed over all columns, over the mean length',
  familyStrength: 'The share of G and C',
  familyAgreement: 'The sum of `folds.mean` squared over all candidates, over the mean length',
  // What the beliefs in the other candidates say. Only open ones count, but a helix includes the closed one that
  // ends it. Formulas: kernel/context.ts.
  belief: 'The belief in it after the last round; at first its mean refined probability',
  logOdds: 'The log odds of that',
  innerBelief: 'The belief in the pair stacked inside it',
  innerRoot: 'Its root',
  inward: group(
    'Fading sums along its helix, inward: of the belief, the chance that all pair so far (GC twice) and ' +
      '`excessPairing`; and the best belief across a small loop there, less for a larger one',
    ALONG_HELIX,
  ),
  outerBelief: 'The belief in the pair stacked outside it',
  outerRoot: 'Its root',
  outward: group('The same as `inward`, outward', ALONG_HELIX),
  helixChanges: group('Fading sums of `changes` along its helix, both ways', CHANGES),
  inwardEvidence: group(
    'Fading sums along its helix, inward: of both stacks, `beyondFolds.rootFree`, `conservation` and the rivals',
    FOR_HELIX,
  ),
  outwardEvidence: group('The same outward', FOR_HELIX),
  beside: group('The belief that the columns next to its own pair, less that in the pair stacked there', [
    'beforeLeft',
    'afterLeft',
    'beforeRight',
    'afterRight',
  ]),
  leastRivals: "The lesser of its two columns' beliefs in other pairs",
  mostRivals: 'The greater',
  logCrossing: 'The log of 1 plus the belief in pairs with just one end inside it',
  uncrossed: 'How near that belief is to 0',
  logEnclosed: 'The log of 1 plus the belief in pairs with both ends inside it',
  empty: 'How near that belief is to 0',
  dominance: 'Its share of the belief in all pairs of its columns',
});

/** Layers are whole vectors wide; the first output is the logit of the belief. */
export const OUTPUTS = 4;
