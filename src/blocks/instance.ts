// The block search's kernel. Numbers are addresses or counts; the AssemblyScript sources say which.
import { KernelPool, type Kernel } from '../wasm/loader.js';
import { wasm } from './compiled/blocks.js';

type Parts =
  'planPart' | 'beginPart' | 'addPairLines' | 'addPairMatches' | 'endPart' | 'builtShares' | 'builtTriangles';
type Opening = 'openPart' | 'heaviestWeight' | 'triangleCount';
type Traces = 'markTrace' | 'weighLines' | 'listRealized' | 'shareLeft' | 'planBlocks' | 'findBlocks';
type Pricing =
  'planPricing' | 'beginPricing' | 'listTriangles' | 'planPair' | 'pricePair' | 'pricedBound' | 'markAlive';
type MatchSteps = 'planMatchSteps' | 'listMatchSteps' | 'sweepMatches' | 'finishMatchSteps';
type TriangleSteps =
  'planTriangleSteps' | 'addTriangleSteps' | 'triangleStepCount' | 'sweepTriangles' | 'finishTriangleSteps';
type Marginals = 'planMarginals' | 'updateMarginals' | 'fractionalBranch' | 'anyBranch';
type Separation = 'planSeparation' | 'beginSeparation' | 'keepTriangles' | 'planTriples' | 'searchTriples';
type Sorting = 'planSorted' | 'sortTriangles';
type Rounding = 'planRounding' | 'beginRounding' | 'classifyLines' | 'joinLines' | 'writeRounded';
type Splitting = 'planSplit' | 'markSure' | 'findPieces' | 'sharePiecesOut';
type Pieces = 'planPiece' | 'buildPiece' | 'linesOfPiece' | 'placeInPiece' | 'restrictToPiece';
type Windows =
  'addMatchProfits' | 'planWindow' | 'sumWindow' | 'requireInWindow' | 'planWindowPart' | 'buildWindowPart';
type Round = Pricing | MatchSteps | TriangleSteps | Marginals | Separation | Sorting | Rounding;
type Exports = Record<
  Parts | Opening | Traces | Round | Splitting | Pieces | Windows,
  (...numbers: number[]) => number
>;

export type BlocksKernel = Kernel<Exports>;
export const blocksKernels = new KernelPool<Exports>(wasm);
