// A sure line with one match gives it to the match's other line for good: that line gains the weight, and its other
// matches are worth so much less.
import { Bytes, carve, Integers, NONE } from '../../wasm/kernel/flat';
import { part } from './part';

/** By line: the matches that are left, and a list of the directed ones that leave it. */
let degree = changetype<Integers>(0);
let firstLeaving = changetype<Integers>(0);
let nextLeaving = changetype<Integers>(0);
let pending = changetype<Integers>(0);

export function carveFolding(): void {
  degree = carve<i32>(part.lines);
  firstLeaving = carve<i32>(part.lines);
  nextLeaving = carve<i32>(part.ends);
  pending = carve<i32>(part.lines);
}

/** Changes the part's weights, and leaves it only the matches that are alive and not given away. `isLeft` marks the first. */
export function foldMatches(aliveLines: Bytes, isLeft: Bytes, sure: Bytes): void {
  const end = part.end;
  const share = part.share;
  degree.clear(part.lines);
  firstLeaving.empty(part.lines);
  for (let at = 0; at < part.ends; at++) {
    isLeft[at >> 1] &= aliveLines[end[at]] & aliveLines[end[at ^ 1]];
    if (!isLeft[at >> 1]) continue;
    degree[end[at]]++;
    nextLeaving[at] = firstLeaving[end[at]];
    firstLeaving[end[at]] = at;
  }
  let count = 0;
  for (let line = 0; line < part.lines; line++) if (sure[line] && degree[line] == 1) pending.set(count++, line);
  for (let next = 0; next < count; next++) {
    if (degree[pending[next]] != 1) continue;
    let only = firstLeaving[pending[next]];
    while (!isLeft[only >> 1]) only = nextLeaving[only];
    const gain = share[only] + share[only ^ 1];
    part.weight[end[only ^ 1]] += gain;
    for (let at = firstLeaving[end[only ^ 1]]; at != NONE; at = nextLeaving[at]) {
      share[at] -= gain;
      if (!isLeft[at >> 1] || share[at] + share[at ^ 1] > 0) continue;
      isLeft[at >> 1] = 0;
      for (let side = 0; side < 2; side++) {
        const line = end[at ^ side];
        degree[line]--;
        if (degree[line] == 1 && sure[line]) pending.set(count++, line);
      }
    }
  }
  let kept = 0;
  for (let at = 0; at < part.ends; at++) {
    end[kept] = end[at];
    share[kept] = share[at];
    kept += <i32>isLeft[at >> 1];
  }
  part.ends = kept;
}
