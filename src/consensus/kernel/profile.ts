// The columns of an alignment as sets of rows, one bit a row, so that a question about all rows is a few word operations.
import { add, fill, int, real, rowsAt, setInt, setReal, setRows, take, takeRows } from './arrays';
import { MOST_ROWS, Row } from './generated';

// Residue codes; an ambiguous residue has the code BASES.
export const A = 0;
export const C = 1;
export const G = 2;
export const U = 3;
export const BASES = 4;
// A set of rows is weighed byte by byte.
const BYTE_BITS = 8;
const BYTE_SETS = 1 << BYTE_BITS;
const BYTE_MASK = BYTE_SETS - 1;
/** Keeps the weights defined when no row has a base. */
const LEAST_WEIGHT: f32 = 1e-6;
/** A little under a half, so that rounding does not decide between two rows of equal weight. */
const NEIGHBOUR_SHARE = 0.499;

export let width: i32;
export let rowCount: i32;
let rows: usize;
/** They add up to 1; rows that resemble others weigh less (Henikoff and Henikoff 1994). */
export const rowWeights = memory.data(sizeof<f32>() * MOST_ROWS, 16);
/** The weight of each set of eight rows, for each byte of a word. */
const byteWeights = memory.data(sizeof<f32>() * BYTE_SETS * (MOST_ROWS / BYTE_BITS), 16);
/** For each column and base the rows that have it there. */
let bases: usize;
/** For each column the rows that have a residue there. */
let filling: usize;
/** For each column the nearest one on either side that most of its rows fill, or -1. */
export let next: usize;
export let previous: usize;

export function layOutProfile(table: usize, count: i32, columns: i32): void {
  rows = table;
  rowCount = count;
  width = columns;
  bases = takeRows(BASES * width);
  filling = takeRows(width);
  next = take(width);
  previous = take(width);
}

export function rowAt(row: i32): Row {
  return changetype<Row>(rows + <usize>row * offsetof<Row>());
}

/** The rows that have this base in this column. */
export function having(column: i32, code: i32): u64 {
  return rowsAt(bases, BASES * column + code);
}

/** The rows that have a residue in this column. */
export function present(column: i32): u64 {
  return rowsAt(filling, column);
}

/** The summed weight of a set of rows. */
export function share(set: u64): f32 {
  let sum = real(byteWeights, (<i32>set) & BYTE_MASK);
  for (let table = BYTE_SETS; (set >>= BYTE_BITS) != 0; table += BYTE_SETS)
    sum += real(byteWeights, table + ((<i32>set) & BYTE_MASK));
  return sum;
}

/** The address of a column's sets, in an array that has one for each base. */
export function basesAt(array: usize, column: i32): usize {
  return array + BASES * sizeof<u64>() * column;
}

/** The rows whose bases in two such columns form a Watson-Crick or a GU pair. */
export function pairingOf(x: usize, y: usize): u64 {
  const purineFirst = (rowsAt(x, A) & rowsAt(y, U)) | (rowsAt(x, G) & (rowsAt(y, C) | rowsAt(y, U)));
  return purineFirst | (rowsAt(x, C) & rowsAt(y, G)) | (rowsAt(x, U) & (rowsAt(y, A) | rowsAt(y, G)));
}

export function pairing(i: i32, j: i32): u64 {
  return pairingOf(basesAt(bases, i), basesAt(bases, j));
}

export function buildProfile(): void {
  fill(bases, 2 * BASES * width, 0);
  fill(filling, 2 * width, 0);
  for (let row = 0; row < rowCount; row++) {
    const bit = (<u64>1) << row;
    for (let i = 0; i < rowAt(row).length; i++) {
      const column = int(rowAt(row).columns, i);
      const code = <i32>load<u8>(rowAt(row).codes + i);
      setRows(filling, column, present(column) | bit);
      if (code < BASES) setRows(bases, BASES * column + code, having(column, code) | bit);
    }
  }
  weighRows();
  for (let column = 0; column < width; column++) {
    setInt(next, column, neighbour(column, 1));
    setInt(previous, column, neighbour(column, -1));
  }
}

function weighRows(): void {
  let total: f32 = 0;
  for (let row = 0; row < rowCount; row++) {
    setReal(rowWeights, row, LEAST_WEIGHT);
    for (let i = 0; i < rowAt(row).length; i++) {
      const column = int(rowAt(row).columns, i);
      const code = <i32>load<u8>(rowAt(row).codes + i);
      let kinds = 0;
      for (let other = 0; other < BASES; other++) kinds += <i32>(having(column, other) != 0);
      if (code < BASES)
        add(rowWeights, row, 1 / <f32>(kinds * <i32>popcnt(having(column, code))) / <f32>rowAt(row).length);
    }
    total += real(rowWeights, row);
  }
  for (let row = 0; row < rowCount; row++) {
    setReal(rowWeights, row, real(rowWeights, row) / total);
    const table = BYTE_SETS * (row >> ctz(BYTE_BITS));
    const bit = 1 << (row & (BYTE_BITS - 1));
    for (let lower = 0; lower < bit; lower++)
      setReal(byteWeights, table + bit + lower, real(byteWeights, table + lower) + real(rowWeights, row));
  }
}

function neighbour(column: i32, step: i32): i32 {
  const own = present(column);
  const enough = NEIGHBOUR_SHARE * share(own);
  for (let other = column + step; other >= 0 && other < width; other += step) {
    if (share(own & present(other)) >= enough) return other;
  }
  return -1;
}
