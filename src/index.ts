// The public API. The commands use nothing else.
export { InputError } from './model/errors.js';
export type { FamilyMarkup, Markup } from './model/markup.js';
export type { AlignedFamily, AlignmentResult, Belonging, Certificate, Ending, Row, Status } from './model/result.js';
export type { Progress, SearchControl } from './model/search.js';
export { rowsOf, type Anchor, type Family, type Sequence } from './model/sequence.js';
export type { BasePair, PairProbabilities } from './model/structure.js';
export * from './api/align.js';
export * from './api/cluster.js';
export * from './api/files.js';
export * from './api/fold.js';
export * from './api/score.js';
export * from './api/msa.js';
export * from './api/trace.js';
export * from './api/transfer.js';
export * from './api/tree.js';
export * from './api/view.js';
