// Graphs that fall into blocks, and a brute force over their traces. Nothing here uses the product's code.
import { heaviestMatching, randomIntegers } from '../support/oracle.js';

/**
 * Each sequence has a stretch of each of `widths`, less a residue here and there. A stretch of width 1 is a column of
 * heavy lines. Within the others, `lines` percent of the lines are listed, and `strays` percent of those between
 * stretches, which are light and have to be fixed first. Matches cross cuts and each other. They join any two
 * lines, or only those of the pairs of stretches in `helices`.
 */
export function splitGraph(seed, count, widths, { lines = 60, strays = 0, matches = 20, scale = 1, helices } = {}) {
  const random = randomIntegers(seed);
  const stretchOf = Array.from({ length: count }, () =>
    widths.flatMap((width, stretch) => new Array(width - Number(width > 1 && random(0, 3) === 0)).fill(stretch)),
  );
  const weightOf = (one, other) => {
    if (one !== other) return random(1, 100) <= strays ? random(0, 2 * scale) : undefined;
    if (widths[one] === 1) return random(10 * scale, 14 * scale);
    return random(1, 100) <= lines ? random(0, 9 * scale) : undefined;
  };
  const mayPair = (s, i, k) => helices?.some(([x, y]) => stretchOf[s][i] === x && stretchOf[s][k] === y) ?? true;
  const pairs = [];
  for (let a = 0; a < count; a++) {
    for (let b = a + 1; b < count; b++) {
      const listed = stretchOf[a]
        .flatMap((one, i) => stretchOf[b].map((other, j) => [i, j, weightOf(one, other)]))
        .filter(([, , weight]) => weight !== undefined);
      const joined = listed.flatMap(([i, j], left) =>
        listed.flatMap(([k, l], right) =>
          i < k && j < l && mayPair(a, i, k) && random(1, 100) <= matches ? [[left, right, random(1, 12 * scale)]] : [],
        ),
      );
      const field = (list, at) => Int32Array.from(list, (entry) => entry[at]);
      pairs.push({
        a,
        b,
        lineStart: Int32Array.from({ length: stretchOf[a].length + 1 }, (_, i) => listed.filter(([k]) => k < i).length),
        target: field(listed, 1),
        lineWeight: field(listed, 2),
        matchLeft: field(joined, 0),
        matchRight: field(joined, 1),
        matchWeight: field(joined, 2),
      });
    }
  }
  const codes = stretchOf.map(({ length }) => new Uint8Array(length));
  return { codes, pairs, gap: { open: 0, extend: 0 }, scale: 1, stretchOf };
}

/** Each match as the two residues of its pair's first sequence. */
export function basePairsOf({ lineStart, matchLeft, matchRight }) {
  const source = (line) => lineStart.findLastIndex((start) => start <= line);
  return Array.from(matchLeft, (left, match) => [source(left), source(matchRight[match])]);
}

/** The optimum where gaps are free and no line weighs less than 0: the best of all sets of lines without a mixed cycle. */
export function bestTrace({ codes, pairs }) {
  const first = codes.map((_, s) => codes.slice(0, s).reduce((sum, { length }) => sum + length, 0));
  const lines = pairs.flatMap(({ a, b, lineStart, target }, p) =>
    Array.from(target, (j, line) => {
      const i = lineStart.findLastIndex((start) => start <= line);
      return { p, line, x: first[a] + i, y: first[b] + j };
    }),
  );
  const taken = pairs.map(({ target }) => new Uint8Array(target.length));
  const score = ({ lineWeight, matchLeft, matchRight, matchWeight }, own) =>
    lineWeight.reduce((sum, weight, line) => sum + weight * own[line], 0) +
    heaviestMatching(
      Array.from(matchLeft, (left, match) => [left, matchRight[match], matchWeight[match]]).filter(
        ([left, right]) => own[left] && own[right],
      ),
    );
  const known = pairs.map(() => new Map());
  const total = () =>
    pairs.reduce((sum, pair, p) => {
      const key = taken[p].join('');
      if (!known[p].has(key)) known[p].set(key, score(pair, taken[p]));
      return sum + known[p].get(key);
    }, 0);
  // `reach[x]` has a bit for each residue that cannot come before x.
  const extend = (at, reach) => {
    if (at === lines.length) return total();
    const { p, line, x, y } = lines[at];
    const [isBefore, isAfter] = [(reach[x] >> y) & 1, (reach[y] >> x) & 1];
    const without = isBefore && isAfter ? -Infinity : extend(at + 1, reach);
    const joined = reach.map((bits) => (bits & ((1 << x) | (1 << y)) ? bits | reach[x] | reach[y] : bits));
    if (joined.some((bits, z) => !first.includes(z) && (bits >> (z - 1)) & 1)) return without;
    taken[p][line] = 1;
    const within = extend(at + 1, joined);
    taken[p][line] = 0;
    return Math.max(without, within);
  };
  return extend(
    0,
    codes.flatMap(({ length }, s) => Array.from({ length }, (_, i) => ((1 << (length - i)) - 1) << (first[s] + i))),
  );
}
