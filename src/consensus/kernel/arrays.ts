// Arrays of 32-bit words, laid out one after another.
let top: usize;

export function startAt(address: usize): void {
  top = address;
}

export function take(words: i32): usize {
  const address = top;
  top += 4 * <usize>words;
  return address;
}

export function int(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * index);
}

export function real(array: usize, index: i32): f32 {
  return load<f32>(array + 4 * index);
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}

export function setReal(array: usize, index: i32, value: f32): void {
  store<f32>(array + 4 * index, value);
}

export function add(array: usize, index: i32, value: f32): void {
  setReal(array, index, real(array, index) + value);
}

export function fill(array: usize, words: i32, byte: u8): void {
  memory.fill(array, byte, 4 * words);
}

export function double(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}

// Arrays of sets of rows, one bit a row.

export function takeRows(sets: i32): usize {
  return take(2 * sets);
}

export function rowsAt(array: usize, index: i32): u64 {
  return load<u64>(array + 8 * index);
}

export function setRows(array: usize, index: i32, rows: u64): void {
  store<u64>(array + 8 * index, rows);
}
