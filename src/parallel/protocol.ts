// What the threads of a pool say to each other, and how they share out a job's items.
import { InputError } from '../model/errors.js';
import { shareSlabs } from '../model/slab.js';

export interface WorkerSetup {
  /** Whether the process has no limit on address space. */
  readonly isUnlimited: boolean;
  /** The bytes that it may hold. */
  readonly memory: number;
}

export interface MapRequest {
  readonly kind: 'map';
  readonly id: number;
  readonly job: string;
  readonly context: unknown;
  readonly count: number;
  readonly threads: number;
  /** The first item that no thread has taken yet. */
  readonly next: Int32Array;
}

/** A share of a job, one whole task, or `abort`, which asks all running tasks for their best result so far. */
export type Request =
  MapRequest | { readonly kind: 'task'; readonly id: number; readonly input: unknown } | { readonly kind: 'abort' };

export interface Failure {
  readonly message: string;
  readonly isInputError: boolean;
  /** As in Node's system errors. */
  readonly code?: string;
}

/** The results from item `first` on, or the first failure among those items. */
export interface Reply {
  readonly id: number;
  readonly first: number;
  readonly results: unknown[];
  readonly failure?: Failure;
}

const LARGEST_SHARE = 64;

/** Takes the next items, or none once all are taken. Shares shrink toward the end, so that threads finish together. */
export function takeItems(
  { next, count, threads }: MapRequest,
  most = Infinity,
): [first: number, end: number] | undefined {
  const share = Math.max(1, Math.min(LARGEST_SHARE, most, Math.floor((count - Atomics.load(next, 0)) / (4 * threads))));
  const first = Atomics.add(next, 0, share);
  return first < count ? [first, Math.min(count, first + share)] : undefined;
}

/** Runs a range of items. A failure is part of the reply, so that the lowest item's is reported at any thread count. */
export function runItems(
  request: MapRequest,
  [first, end]: [number, number],
  run: (item: number) => unknown,
  isShared: boolean,
): Reply {
  const results: unknown[] = [];
  shareSlabs(isShared);
  try {
    for (let item = first; item < end; item++) results.push(run(item));
    return { id: request.id, first, results };
  } catch (error) {
    return { id: request.id, first, results: new Array<unknown>(end - first), failure: describeFailure(error) };
  }
}

export function describeFailure(error: unknown): Failure {
  if (!(error instanceof Error)) return { message: String(error), isInputError: false };
  return {
    message: error.message,
    isInputError: error instanceof InputError,
    ...('code' in error && { code: String(error.code) }),
  };
}

export function reviveFailure({ message, isInputError, code }: Failure): Error {
  return isInputError ? new InputError(message) : Object.assign(new Error(message), code && { code });
}
