// The candidate pairs of a consensus structure and their features. Each `plan` places tables from `address` on, and returns their end.
import { startAt, take } from './arrays';
import { count, layOutCandidates, listCandidates, proposeFromFolds } from './candidates';
import { findChanges, layOutChanges } from './changes';
import { believeFolds, layOutContext } from './context';
import { gatherEvidence, layOutEvidence } from './evidence';
import { layOutHelices, proposeHelices } from './helices';
import { buildProfile, layOutProfile } from './profile';

export * from '../../network/kernel/network';
export { believe, describe, listNeighbours, listOpen } from './context';

export function planCandidates(address: usize, rows: usize, rowCount: i32, width: i32): usize {
  startAt(address);
  layOutProfile(rows, rowCount, width);
  layOutChanges();
  layOutCandidates(layOutHelices());
  return take(0);
}

export function findCandidates(): i32 {
  buildProfile();
  findChanges();
  proposeFromFolds();
  proposeHelices();
  listCandidates();
  return count;
}

export function planBeliefs(address: usize): usize {
  startAt(address);
  layOutEvidence();
  layOutContext();
  return take(0);
}

export function beginBeliefs(stackEnergies: usize, isRefined: bool): void {
  gatherEvidence(stackEnergies, isRefined);
  believeFolds();
}
