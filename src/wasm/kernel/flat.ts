// Arrays in a kernel's memory, and how they are laid out. A function named `plan…` carves its arrays from the address that
// it is given, writes to none of them, and returns their end, up to which the wrapper then makes room.

/** The end of a list, or no item. */
export const NONE = -1;
const ALIGNMENT: u64 = 8;

/** An address that is indexed like an array. An index may be computed twice, so it must have no side effect. */
@unmanaged
export class Flat<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }

  /** The array that starts at `index`, which may be negative. */
  @inline
  from(index: i32): Flat<T> {
    return changetype<Flat<T>>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  clear(count: i32): void {
    memory.fill(changetype<usize>(this), 0, <usize>count * sizeof<T>());
  }

  /** Fills integers with `NONE`. */
  empty(count: i32): void {
    memory.fill(changetype<usize>(this), <u8>NONE, <usize>count * sizeof<T>());
  }
}

export type Bytes = Flat<u8>;
export type Integers = Flat<i32>;
export type Floats = Flat<f32>;
export type Doubles = Flat<f64>;

/** Wider than an address, so that a plan which does not fit says so. */
let top: u64;

export function startAt(address: usize): void {
  top = address;
}

export function carveBytes(bytes: u64): usize {
  const address = (top + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
  top = address + bytes;
  return <usize>address;
}

export function carve<T>(count: i32): Flat<T> {
  return changetype<Flat<T>>(carveBytes(<u64>count * sizeof<T>()));
}

export function carveRecords<T>(count: i32): usize {
  return carveBytes(<u64>count * offsetof<T>());
}

export function recordAt<T>(records: usize, index: i32): T {
  return changetype<T>(records + <usize>index * offsetof<T>());
}

export function endOfPlan(): f64 {
  return <f64>top;
}
