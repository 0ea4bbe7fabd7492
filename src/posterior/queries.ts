// The rounds for sequences that join a finished alignment, the backbone (as in Nguyen et al. 2015). Each query is compared
// with a few of its rows, whose lines to each other are certain, and with no other query.
import type { FoldSettings } from '../fold/partition.js';
import { serialMap } from '../model/runner.js';
import type { Sequence } from '../model/sequence.js';
import type { Beliefs } from './beliefs.js';
import { recordJob } from './infer.js';
import type { Model } from './model.js';
import { planOf, type Effort } from './plan.js';
import type { SequenceRecord } from './records.js';
import { basePairsJob, firstRoundJob, laterRoundJob } from './rounds.js';

/** A row of the backbone, as its own rounds left it. */
export interface BackboneRow {
  readonly record: SequenceRecord;
  readonly columns: Int32Array;
}

/** The beliefs of the witnesses and then the queries. */
export function queryBeliefs(
  witnesses: readonly BackboneRow[],
  queries: readonly Sequence[],
  settings: FoldSettings,
  effort: Effort,
  { hasFlanks, first, later }: Model,
): Beliefs {
  const kept = witnesses.length;
  const all = [...witnesses.keys()];
  const plan = planOf([...all.map((s) => all.filter((other) => other !== s)), ...queries.map(() => all)], effort);
  const pairs = plan.pairs.length / 2;
  const settled = witnesses.map(({ record }) => record);
  const records = [
    ...settled,
    ...serialMap(recordJob, { sequences: queries, settings, network: first.residues }, queries.length),
  ];
  const ranks = [
    ...witnesses.map(({ columns }) => columns),
    ...queries.map(({ residues }) => new Int32Array(residues.length).fill(-1)),
  ];
  const posteriors = serialMap(firstRoundJob, { plan, hasFlanks, records, ranks, kept, network: first.pair }, pairs);
  let beliefs: Beliefs = { plan, hasFlanks, records, posteriors };
  for (const round of later.slice(0, effort.rounds)) {
    const context = { ...beliefs, network: round.basePairs };
    beliefs = { ...beliefs, records: [...settled, ...queries.map((_, at) => basePairsJob.run(context, kept + at))] };
    beliefs = { ...beliefs, posteriors: serialMap(laterRoundJob, { ...beliefs, kept, round }, pairs) };
  }
  return beliefs;
}
