// The posterior weights' kernel. See ../layout.ts for its data, and ../features.ts for what it tells the networks.
export * from '../../network/kernel/network';
export { candidateBand } from './band';
export { describeBasePairs } from './base-pair-features';
export { gatherEvidence } from './evidence';
export { lineFactors, scoreAllLines } from './factors';
export { forwardBackward } from './forward-backward';
export { listLines, listMatches } from './graph';
export { describeLines, lineScratchBytes } from './line-features';
export { candidateLines, packLines } from './lines';
export { buildRecord, embedResidues, recordBytes, refineRecord } from './record';
export { describeResidues } from './residue-features';
export { addTracks } from './tracks';
