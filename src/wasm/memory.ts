// The address space of kernels. V8 reserves a memory's maximum at once, 4 GB unless a smaller one is named, and a
// limit on address space (ulimit -v) counts every reserved byte. So a kernel reserves little, and moves when it needs more.

export const PAGE = 1 << 16;
export const MOST_BYTES = 2 ** 32;
export const OUT_OF_ADDRESSES = 'out of memory: this input needs more than the 4 GB that WebAssembly can address';

/** Enough for most families. */
let leastReserved = 2 ** 26;

/** For a thread that has no limit on address space: its kernels reserve all that they can address, and never move. */
export function reserveFreely(): void {
  leastReserved = MOST_BYTES;
}

/** The bytes to reserve for a memory of `bytes` bytes. */
export function reservationFor(bytes: number): number {
  return Math.max(bytes, leastReserved);
}

/** Both sizes are whole pages, in bytes. Throws a `memoryFailure`. */
export function newMemory(bytes: number, reserved: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: bytes / PAGE, maximum: reserved / PAGE });
  } catch (error) {
    throw memoryFailure(error);
  }
}

/** While its trap handler is on, V8 puts some 10 GB of guard pages around every memory, even an empty one. */
function guardPagesFit(): boolean {
  try {
    return new WebAssembly.Memory({ initial: 0, maximum: 0 }).buffer.byteLength === 0;
  } catch {
    return false;
  }
}

/** Why a memory could not be made or grown, and the cure. The code ENOMEM marks a failure that any input would meet. */
export function memoryFailure(cause: unknown): Error {
  if (guardPagesFit())
    return new Error('out of memory; give the job more memory or address space (ulimit -v), or fewer threads', {
      cause,
    });
  const message =
    'the limit on address space (ulimit -v) is too small for the 10 GB that Node reserves for each WebAssembly memory; ' +
    'lift it, or run Node 20.15, 22.2 or later with --disable-wasm-trap-handler';
  return Object.assign(new Error(message, { cause }), { code: 'ENOMEM' });
}
