// The rounds of the posterior weights. The first compares the residues' embeddings. Each later one
// refines every sequence's base pairs by the last posteriors, and then the posteriors by those pairs.
import { posteriorKernel } from './instance.js';
import type { Network } from '../network/network.js';
import { certainPosterior, reliabilityOf, type Posterior } from './posteriors.js';
import { refinedRecord, type SequenceRecord } from './records.js';
import { firstRound, laterRound } from './pair-round.js';
import { requiredLines, type AnchorRanks } from '../model/anchors.js';
import type { Job, Runner } from '../model/runner.js';
import { routesOf, witnessesOf, type Beliefs } from './beliefs.js';
import type { LaterRound } from './model.js';

/** What is known of the alignment beforehand. */
export interface Known {
  readonly ranks?: AnchorRanks;
  /** The ranks are the whole alignment of this many leading sequences. */
  readonly kept?: number;
}

export const firstRoundJob: Job<Omit<Beliefs, 'posteriors'> & Known & { network: Network }, Posterior> = {
  name: 'comparing',
  run({ plan, hasFlanks, records, ranks, kept = 0, network }, pair) {
    const a = plan.pairs[2 * pair],
      b = plan.pairs[2 * pair + 1];
    const required = requiredLines(ranks, a, b) ?? [];
    if (b >= kept)
      return firstRound(records[a], records[b], required, network, {
        hasFlanks,
        threshold: plan.effort.leastCandidate,
      });
    const kernel = posteriorKernel();
    kernel.reset();
    return certainPosterior(kernel, kernel.put(records[a]), kernel.put(records[b]), required);
  },
};

export const basePairsJob: Job<Beliefs & { network: Network }, SequenceRecord> = {
  name: 'refining base pairs',
  run: (beliefs, s) => refinedRecord(beliefs.records[s], witnessesOf(beliefs, s), beliefs.network),
};

export const laterRoundJob: Job<Beliefs & { kept?: number; round: LaterRound }, Posterior> = {
  name: 'refining lines',
  run(beliefs, pair) {
    const { plan, hasFlanks, records, posteriors, kept = 0, round } = beliefs;
    const a = plan.pairs[2 * pair],
      b = plan.pairs[2 * pair + 1];
    const { leastCandidate, settled = Infinity } = plan.effort;
    if (b < kept || reliabilityOf(posteriors[pair]) > settled) return posteriors[pair];
    return laterRound(records[a], records[b], routesOf(beliefs, a, b, leastCandidate), round, {
      hasFlanks,
      threshold: leastCandidate,
    });
  },
};

export async function firstBeliefs(
  start: Omit<Beliefs, 'posteriors'>,
  known: Known,
  network: Network,
  runner: Runner,
): Promise<Beliefs> {
  const posteriors = await runner.map(firstRoundJob, { ...start, ...known, network }, start.plan.pairs.length / 2);
  return { ...start, posteriors };
}

export async function refineBasePairs(beliefs: Beliefs, network: Network, runner: Runner): Promise<Beliefs> {
  const records = await runner.map(basePairsJob, { ...beliefs, network }, beliefs.records.length);
  return { ...beliefs, records };
}

export async function refineLines(
  beliefs: Beliefs,
  { kept }: Known,
  round: LaterRound,
  runner: Runner,
): Promise<Beliefs> {
  const posteriors = await runner.map(laterRoundJob, { ...beliefs, kept, round }, beliefs.plan.pairs.length / 2);
  return { ...beliefs, posteriors };
}
