// Substitutions along a tree of the rows. Relatives share a change, so counting rows overstates covariation; here each row
// is compared with its parent in a minimum spanning tree, and a change counts about once.
import { vector } from '../../wasm/kernel/lanes';
import { int, setInt, setRows, rowsAt, take, takeRows } from './arrays';
import { MOST_ROWS } from './generated';
import { BASES, basesAt, having, pairing, pairingOf, rowCount, width } from './profile';

/** For each column and base the rows whose parent has it there. */
let parentBases: usize;
/** For each column the rows that have one base there, and their parents another. */
let changed: usize;
/** For each two rows the columns in which they have the same base. */
let shared: usize;
const parents = memory.data(sizeof<i32>() * MOST_ROWS, 16);

export function layOutChanges(): void {
  parentBases = takeRows(BASES * width);
  changed = takeRows(width);
  shared = take(rowCount * rowCount);
}

function countShared(): void {
  memory.fill(shared, 0, sizeof<i32>() * rowCount * rowCount);
  for (let at = 0; at < BASES * width; at++) {
    for (let rows = having(0, at); rows != 0; rows &= rows - 1) {
      const first = rowCount * <i32>ctz(rows);
      for (let others = rows & (rows - 1); others != 0; others &= others - 1) {
        const both = first + <i32>ctz(others);
        setInt(shared, both, int(shared, both) + 1);
      }
    }
  }
}

function sharedBy(x: i32, y: i32): i32 {
  return int(shared, rowCount * min(x, y) + max(x, y));
}

/** Prim's algorithm from the first row, which is its own parent. Ties go to the lower row, and to the earlier parent. */
function growTree(): void {
  memory.fill(parents, 0, sizeof<i32>() * MOST_ROWS);
  let outside: u64 = (~(<u64>0) >> (MOST_ROWS - rowCount)) & ~(<u64>1);
  while (outside != 0) {
    let best = <i32>ctz(outside);
    for (let rows = outside; rows != 0; rows &= rows - 1) {
      const row = <i32>ctz(rows);
      if (sharedBy(row, int(parents, row)) > sharedBy(best, int(parents, best))) best = row;
    }
    outside &= ~((<u64>1) << best);
    for (let rows = outside; rows != 0; rows &= rows - 1) {
      const row = <i32>ctz(rows);
      if (sharedBy(row, best) > sharedBy(row, int(parents, row))) setInt(parents, row, best);
    }
  }
}

export function findChanges(): void {
  countShared();
  growTree();
  for (let column = 0; column < width; column++) {
    let own: u64 = 0,
      inherited: u64 = 0,
      kept: u64 = 0;
    for (let code = 0; code < BASES; code++) {
      const rows = having(column, code);
      let children: u64 = 0;
      for (let row = 0; rows != 0 && row < rowCount; row++) children |= ((rows >> int(parents, row)) & 1) << row;
      setRows(parentBases, BASES * column + code, children);
      own |= rows;
      inherited |= children;
      kept |= rows & children;
    }
    setRows(changed, column, own & inherited & ~kept);
  }
}

/** The branches on which two columns stay paired through two changes or through one, lose or gain the pair, and change unpaired. */
export function changesOf(i: i32, j: i32): v128 {
  const own = pairing(i, j);
  const inherited = pairingOf(basesAt(parentBases, i), basesAt(parentBases, j));
  const left = rowsAt(changed, i);
  const right = rowsAt(changed, j);
  return vector(
    <f32>popcnt(own & inherited & left & right),
    <f32>popcnt(own & inherited & (left ^ right)),
    <f32>popcnt((own ^ inherited) & (left | right)),
    <f32>popcnt(~(own | inherited) & (left | right)),
  );
}
