// Disjoint sets, as each member's parent. A set is named by its lowest member.
import { Integers } from '../../wasm/kernel/flat';

export function setApart(parent: Integers, count: i32): void {
  for (let member = 0; member < count; member++) parent[member] = member;
}

export function find(parent: Integers, member: i32): i32 {
  while (parent[member] != member) {
    parent[member] = parent[parent[member]];
    member = parent[member];
  }
  return member;
}

export function join(parent: Integers, one: i32, other: i32): void {
  const x = find(parent, one);
  const y = find(parent, other);
  parent[max(x, y)] = min(x, y);
}
