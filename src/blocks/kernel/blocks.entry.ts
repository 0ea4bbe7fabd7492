// The block search's passes over one part. ../instance.ts lists them by the stage that they serve.
export { findBlocks, planBlocks } from './blocks';
export { anyBranch, fractionalBranch } from './branching';
export { beginPart, builtShares, builtTriangles, endPart, planPart } from './build';
export { planMarginals, updateMarginals } from './marginals';
export { finishMatchSteps, listMatchSteps, planMatchSteps, sweepMatches } from './match-steps';
export { heaviestWeight, openPart, triangleCount } from './part';
export { buildPiece, linesOfPiece, placeInPiece, planPiece, restrictToPiece, sharePiecesOut } from './pieces';
export { beginPricing, listTriangles, markAlive, planPair, planPricing, pricedBound, pricePair } from './pricing';
export { beginRounding, classifyLines, joinLines, planRounding, writeRounded } from './rounding';
export {
  beginSeparation,
  keepTriangles,
  planSeparation,
  planSorted,
  planTriples,
  searchTriples,
  sortTriangles,
} from './separation';
export { findPieces, markSure, planSplit } from './split';
export { listRealized, markTrace, shareLeft, weighLines } from './trace';
export {
  addTriangleSteps,
  finishTriangleSteps,
  planTriangleSteps,
  sweepTriangles,
  triangleStepCount,
} from './triangle-steps';
export { addPairLines, addPairMatches } from './whole';
export { addMatchProfits, buildWindowPart, planWindow, planWindowPart, requireInWindow, sumWindow } from './windows';
