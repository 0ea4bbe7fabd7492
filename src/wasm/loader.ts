// Loads a WebAssembly kernel and lends out its memory. A kernel allocates nothing: its wrapper
// lays the buffers out and passes their addresses.
import { MovableInstance } from './instance.js';
import { WORD_BYTES, type Struct } from './struct.js';

/** Addresses below this hold the kernel's own constants. */
const FIRST_ADDRESS = 1 << 16;
/** Memory never shrinks, so an idle kernel that has grown past this is left to the garbage collector. */
const MOST_BYTES_KEPT = 1 << 27;

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  // Node's own decoder is native; the loop below would run before V8 has compiled it.
  if (typeof Buffer !== 'undefined') return new Uint8Array(Buffer.from(text, 'base64'));
  return Uint8Array.from(atob(text), (symbol) => symbol.charCodeAt(0));
}

export function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(decodeBase64(base64));
}

export class Kernel<Exports> {
  readonly exports: Exports;
  private readonly instance: MovableInstance;
  /** The highest `top` so far: nothing was written above it. */
  private used = FIRST_ADDRESS;
  /** The first free address. Set it back to an earlier value to release what was allocated since. */
  top = FIRST_ADDRESS;
  /** What lies below it outlasts a reset. */
  floor = FIRST_ADDRESS;
  /** Views of the whole memory. They are replaced when it grows, so read them after allocating. */
  u8 = new Uint8Array(0);
  i32 = new Int32Array(0);
  f32 = new Float32Array(0);
  f64 = new Float64Array(0);

  constructor(module: WebAssembly.Module) {
    this.instance = new MovableInstance(module);
    this.exports = this.instance.exports as Exports;
  }

  /** Releases every allocation above the floor. */
  reset(): void {
    this.top = this.floor;
  }

  /** The address of `bytes` bytes, not cleared, 16-byte aligned, with 16 spare bytes for a vector's overrun. */
  allocate(bytes: number): number {
    const address = this.top;
    const top = address + Math.ceil(bytes / 16) * 16 + 16;
    if (top > this.u8.length) this.grow(top);
    this.top = top;
    this.used = Math.max(this.used, top);
    return address;
  }

  /** Allocates all that is still free below `end`: the arrays that the kernel itself has laid out from `top` on. */
  reach(end: number): void {
    if (end > this.top) this.allocate(end - this.top);
  }

  /** Like `allocate`, filled with zeros. */
  zeros(bytes: number): number {
    const address = this.allocate(bytes);
    this.u8.fill(0, address, this.top);
    return address;
  }

  /** The address of a copy of `array`. */
  put(array: Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array): number {
    // See slab.ts for why the copy starts as the original does within 8 bytes.
    const skew = array instanceof Int32Array ? array.byteOffset & 4 : 0;
    const address = this.allocate(array.byteLength + skew) + skew;
    if (array instanceof Int32Array) this.i32.set(array, address / 4);
    else if (array instanceof Float32Array) this.f32.set(array, address / 4);
    else if (array instanceof Float64Array) this.f64.set(array, address / 8);
    else
      this.u8.set(
        array instanceof Uint8Array ? array : new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
        address,
      );
    return address;
  }

  /** A copy of `count` bytes. */
  bytesAt(address: number, count: number): Uint8Array {
    return this.u8.slice(address, address + count);
  }

  integersAt(address: number, count: number): Int32Array {
    return this.i32.slice(address / WORD_BYTES, address / WORD_BYTES + count);
  }

  /** Writes a record whose fields have one word each. */
  write<Field extends string>(address: number, { types, at }: Struct<Field>, values: Record<Field, number>): void {
    for (const field in values)
      (types[field] === 'f32' ? this.f32 : this.i32)[address / WORD_BYTES + at[field]] = values[field];
  }

  /** Reads a record of integers. */
  read<Field extends string>(address: number, { at }: Struct<Field>): Record<Field, number> {
    const values = {} as Record<Field, number>;
    for (const field in at) values[field] = this.i32[address / WORD_BYTES + at[field]];
    return values;
  }

  private grow(top: number): void {
    // Untouched pages cost nothing, and growing is slow.
    const ample = Math.max(top, Math.min(2 * top + (1 << 22), 2 ** 31));
    try {
      this.instance.grow(ample, this.used);
    } catch {
      // Under a limit on address space there may be room for no more than is needed.
      this.instance.grow(top, this.used);
    }
    const { buffer } = this.instance;
    this.u8 = new Uint8Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.f32 = new Float32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}

/** Compiles the kernel on first use, once a thread. */
export function lazyKernel<Exports>(base64: string): () => Kernel<Exports> {
  let kernel: Kernel<Exports> | undefined;
  return () => (kernel ??= new Kernel<Exports>(compile(base64)));
}

/** Searches pause and may interleave, so each borrows a kernel of its own. One that is never given back is collected. */
export class KernelPool<Exports> {
  private module?: WebAssembly.Module;
  private readonly idle: Kernel<Exports>[] = [];

  constructor(private readonly base64: string) {}

  borrow(): Kernel<Exports> {
    return this.idle.pop() ?? new Kernel<Exports>((this.module ??= compile(this.base64)));
  }

  giveBack(kernel: Kernel<Exports>): void {
    kernel.floor = FIRST_ADDRESS;
    kernel.reset();
    if (kernel.u8.length <= MOST_BYTES_KEPT) this.idle.push(kernel);
  }
}
