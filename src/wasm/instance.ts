// An instance of a kernel whose memory can outgrow its reservation. It then moves: a new instance on a larger memory
// takes over the bytes and the globals, which the build exports for this (scripts/build.ts).
import { memoryFailure, MOST_BYTES, newMemory, OUT_OF_ADDRESSES, PAGE, reservationFor } from './memory.js';

/** Begins the name under which a mutable global is exported. */
export const STATE_PREFIX = 'state:';

type Procedure = (...numbers: number[]) => number;

export class MovableInstance {
  /** The kernel's functions. They follow a move, so callers may keep them. */
  readonly exports: Record<string, Procedure> = {};
  private reserved = reservationFor(PAGE);
  private memory = newMemory(PAGE, this.reserved);
  private current: WebAssembly.Exports;

  constructor(private readonly module: WebAssembly.Module) {
    this.current = this.instantiate(this.memory);
    for (const [name, value] of Object.entries(this.current)) {
      if (typeof value !== 'function') continue;
      this.exports[name] =
        this.reserved === MOST_BYTES
          ? (value as Procedure)
          : (...numbers) => (this.current[name] as Procedure)(...numbers);
    }
  }

  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }

  /** Makes the memory at least `bytes` long. Only its first `used` bytes need to be kept. */
  grow(bytes: number, used: number): void {
    if (bytes > MOST_BYTES) throw new Error(OUT_OF_ADDRESSES);
    const size = Math.ceil(bytes / PAGE) * PAGE;
    if (size > this.reserved) return this.move(size, used);
    try {
      this.memory.grow(Math.max(0, size - this.buffer.byteLength) / PAGE);
    } catch (error) {
      throw memoryFailure(error);
    }
  }

  private move(size: number, used: number): void {
    const reserved = reservationFor(size);
    const memory = newMemory(size, reserved);
    // Instantiating writes the kernel's constants, so the copy comes after it.
    const moved = this.instantiate(memory);
    new Uint8Array(memory.buffer).set(new Uint8Array(this.buffer, 0, used));
    for (const [name, global] of Object.entries(moved)) {
      if (name.startsWith(STATE_PREFIX))
        (global as WebAssembly.Global).value = (this.current[name] as WebAssembly.Global).value;
    }
    [this.memory, this.reserved, this.current] = [memory, reserved, moved];
  }

  private instantiate(memory: WebAssembly.Memory): WebAssembly.Exports {
    return new WebAssembly.Instance(this.module, { env: { memory } }).exports;
  }
}
