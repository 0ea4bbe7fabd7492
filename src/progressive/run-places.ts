/**
 * Places for a run of residues among `room` columns, rising. `wanted` has each one's own place or -1, and `worth` what
 * keeping it is worth. The others stand right before the next one that keeps its place, or after the last.
 */
export function placesOf(wanted: Int32Array, worth: ArrayLike<number>, room: number): Int32Array {
  // Residue i at place p skips p - i columns, which cannot fall from one residue to the next. A Fenwick tree over the
  // skips has the last residue of the best such chain.
  const spare = room - wanted.length;
  const lastOf = new Int32Array(spare + 2).fill(-1);
  const [best, before] = [new Float64Array(wanted.length), new Int32Array(wanted.length)];
  const beats = (i: number, other: number): boolean => i >= 0 && (other < 0 || best[i] > best[other]);
  const bestUpTo = (skip: number): number => {
    let found = -1;
    for (let at = skip + 1; at > 0; at -= at & -at) if (beats(lastOf[at], found)) found = lastOf[at];
    return found;
  };
  for (let i = 0; i < wanted.length; i++) {
    const skip = wanted[i] - i;
    if (skip < 0 || skip > spare) continue;
    before[i] = bestUpTo(skip);
    best[i] = worth[i] + (before[i] < 0 ? 0 : best[before[i]]);
    for (let at = skip + 1; at <= spare + 1; at += at & -at)
      if (lastOf[at] < 0 || best[i] >= best[lastOf[at]]) lastOf[at] = i;
  }
  const places = new Int32Array(wanted.length);
  let last = bestUpTo(spare);
  for (let i = places.length - 1, skip = last < 0 ? 0 : wanted[last] - last; i >= 0; i--) {
    if (i === last) [skip, last] = [wanted[i] - i, before[i]];
    places[i] = i + skip;
  }
  return places;
}
