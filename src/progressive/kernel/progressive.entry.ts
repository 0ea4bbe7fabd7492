// Merging groups of aligned sequences when gaps are free.
export { findChain, planChain } from './chain';
export {
  addLines,
  beginMerging,
  countHeld,
  moveMembers,
  numberColumns,
  rankOfColumn,
  sizeOfColumn,
  widenBand,
  writePlaces,
} from './merge';
