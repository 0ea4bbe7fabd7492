// A family too large for all its pairs. A backbone of typical rows is aligned in full, and each other row, a query, is then
// placed by a few of those. Time and memory grow with the rows, and no faster.
import type { FoldSettings } from '../fold/partition.js';
import type { Alignment } from '../model/alignment.js';
import { objective } from '../model/objective.js';
import type { Job, Runner } from '../model/runner.js';
import type { Sequence } from '../model/sequence.js';
import { shareSlabs } from '../model/slab.js';
import { certainPairs } from '../model/structure.js';
import { calibratedChances, meanChances } from '../posterior/confidence.js';
import { graphOf, weighJob } from '../posterior/graph.js';
import { confidenceTable, fittedModel } from '../posterior/model.js';
import { unpackPair, type PosteriorPair } from '../posterior/pair-graph.js';
import { queryBeliefs } from '../posterior/queries.js';
import { basePairsOf, lengthOf, type SequenceRecord } from '../posterior/records.js';
import { planBackbone, type BackbonePlan } from '../posterior/backbone-plan.js';
import { shareInsertions } from '../progressive/insertions.js';
import { spillLongInsertions } from '../progressive/long-insertions.js';
import { bestColumns, withInsertions } from '../progressive/star.js';
import { checkRows, type Checked } from '../survey/check.js';
import { problemOf, type Draft, type Problem, type Weighing } from './draft.js';
import { firstAlignment, inferFamily, weighFamily } from './posterior-draft.js';
import { backboneSize, QUERY_EFFORT, querySpan } from './strategy.js';

interface Backbone {
  readonly records: readonly SequenceRecord[];
  readonly alignment: Alignment;
}

interface Placement {
  /** For each residue its column of the backbone, or -1. */
  readonly columns: Int32Array;
  /** Each residue's chance of standing right there, by all witnesses. */
  readonly chances: Float32Array;
  /** Its packed pair with the nearest witness. Those with all would be most of a large family's memory. */
  readonly block: Int32Array;
  readonly checked: Checked;
}

/** An item is a group of queries. */
export const queriesJob: Job<
  Backbone & Pick<BackbonePlan, 'groups'> & { sequences: readonly Sequence[]; folding: FoldSettings },
  Placement[]
> = {
  name: 'placing sequences',
  run({ records, alignment, groups, sequences, folding }, group) {
    const { witnesses, queries } = groups[group];
    const added = queries.map((s) => sequences[s]);
    const seen = { width: alignment.width, columns: witnesses.map((row) => alignment.columns[row]) };
    // Nothing that is returned lies in a slab, and shared ones are collected late.
    shareSlabs(false);
    const beliefs = queryBeliefs(
      witnesses.map((row) => ({ record: records[row], columns: alignment.columns[row] })),
      added,
      { ...folding, maxSpan: querySpan(added, folding.maxSpan) },
      QUERY_EFFORT,
      fittedModel(sequences.length),
    );
    return checkRows(beliefs, witnesses.length).map((checked, at) => {
      const own = witnesses.length + at;
      const blocks = witnesses.map((_, w) => weighJob.run({ ...beliefs, pairs: Int32Array.of(w, own) }, 0));
      const pairs = blocks.map((block, w) => unpackPair(block, w, witnesses.length, undefined));
      const columns = bestColumns(seen, lengthOf(beliefs.records[own]), pairs);
      const chances = meanChances(pairs, withInsertions(seen.width, [...seen.columns, columns]))[witnesses.length];
      return { columns, chances, block: blocks[0].slice(), checked };
    });
  },
};

export async function weighByBackbone(
  { sequences, codes, settings, folding }: Problem,
  runner: Runner,
): Promise<Weighing> {
  const { members, groups, mergesFrom } = planBackbone(codes, backboneSize(codes.map(({ length }) => length)));
  const own = {
    ...problemOf(
      members.map((s) => sequences[s]),
      settings,
    ),
    folding,
  };
  const inference = await inferFamily(own, runner);
  const { records } = inference.beliefs;
  const { graph } = await weighFamily(own, inference, runner);
  const { alignment, merges } = await firstAlignment(own, graph, undefined, runner);
  const placed = await runner.map(queriesJob, { records, alignment, groups, sequences, folding }, groups.length);

  const rows = new Array<Omit<Placement, 'block'>>(codes.length);
  const ofBackbone = meanChances(graph.pairs, alignment);
  checkRows(inference.beliefs).forEach((checked, row) => {
    rows[members[row]] = { columns: alignment.columns[row], chances: ofBackbone[row], checked };
  });
  groups.forEach(({ queries }, group) => queries.forEach((s, at) => (rows[s] = placed[group][at])));

  /** The pairs that count. Unpacked all at once, they would take more memory than their lines. */
  function* pairs(): Generator<PosteriorPair> {
    for (const pair of graph.pairs) yield { ...pair, a: members[pair.a], b: members[pair.b] };
    for (const [group, { witnesses, queries }] of groups.entries()) {
      for (const [at, { block }] of placed[group].entries())
        yield unpackPair(block, members[witnesses[0]], queries[at], undefined);
    }
  }
  const score = (of: Alignment): number => objective({ ...graphOf({ codes }, []), pairs: pairs() }, of);

  const draft = async (): Promise<Draft> => {
    const [columns, chances] = [rows.map((row) => row.columns), rows.map((row) => row.chances)];
    const all = spillLongInsertions(shareInsertions(withInsertions(alignment.width, columns)), () => chances);
    const probabilities: Draft['probabilities'][number][] = sequences.map(
      ({ structure }) => structure && certainPairs(structure),
    );
    members.forEach((s, row) => (probabilities[s] = basePairsOf(records[row])));
    return {
      scale: graph.scale,
      merges: mergesFrom(merges),
      probabilities,
      start: { alignment: all, score: score(all), bound: null },
      score: async (of) => score(of),
      confidence: (_, options) => calibratedChances(chances, { table: confidenceTable('placed'), ...options }),
    };
  };
  return { check: () => rows.map(({ checked }) => checked), draft };
}
