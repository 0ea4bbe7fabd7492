// The consensus structure of an alignment: one matching on its columns. Small fitted networks rate each candidate pair
// by the rows' folds and covariation, and then again in the light of how the other candidates were rated.
import type { Alignment } from '../model/alignment.js';
import { isKnown } from '../model/structure.js';
import type { RowPairs } from './candidates.js';
import { choosePairs, type Consensus } from './choose.js';
import { respectKnown } from './known.js';
import { believedPairs, fittedRounds } from './rounds.js';

export interface ConsensusOptions {
  /** Leaves pseudoknots out. */
  readonly nested?: boolean;
}

/** The networks were fitted to the pairs that posterior scoring refines, and to plain folds. */
export function consensusStructure(
  codes: readonly Uint8Array[],
  probabilities: readonly RowPairs[],
  alignment: Alignment,
  { nested = false }: ConsensusOptions = {},
): Consensus {
  const { pairs, chances } = probabilities.every(isKnown)
    ? { pairs: [], chances: new Map<number, number>() }
    : choosePairs(believedPairs({ codes, probabilities, alignment }, fittedRounds()), nested);
  if (!probabilities.some(isKnown)) return { pairs, chances };
  const kept = respectKnown(pairs, probabilities, alignment, nested);
  const [predicted, partner] = [new Map(pairs), new Map(kept)];
  return { pairs: kept, chances: new Map([...chances].filter(([i]) => partner.get(i) === predicted.get(i))) };
}
