// Takes the place of machine.ts in a browser. The pool's threads share memory, which few pages may do, so there is one.
import type * as Machine from './machine.js';

export const shareOfCores: typeof Machine.shareOfCores = () => 1;

/** A page is not told. */
export const shareOfMemory: typeof Machine.shareOfMemory = () => Infinity;

/** A phone has little address space, so kernels reserve as they do under a limit. */
export const roomForThreads: typeof Machine.roomForThreads = () => 1;

export const startWorker: typeof Machine.startWorker = () => Promise.reject(new Error('a browser has one thread'));
