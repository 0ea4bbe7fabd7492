// Random alignment graphs and a brute-force optimum. Nothing here uses the product's code.

/** A seeded generator of integers in low..high. */
export function randomIntegers(seed) {
  let state = Math.imul(seed + 1, 2654435761) || 1;
  return (low, high) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + ((state >>> 0) % (high - low + 1));
  };
}

/** `lines` and `matches` are the percentages of the possible ones that are listed; matches may cross. */
export function randomGraph(
  seed,
  lengths,
  { lines = 70, matches = 30, lowest = -5, gap = { open: 0, extend: 0 }, unlisted = false } = {},
) {
  const random = randomIntegers(seed);
  const codes = lengths.map((length) => Uint8Array.from({ length }, () => random(0, 3)));
  const pairs = [];
  for (let a = 0; a < lengths.length; a++) {
    for (let b = a + 1; b < lengths.length; b++) {
      const [listed, lineStart, joined] = [[], [0], []];
      for (let i = 0; i < lengths[a]; i++) {
        for (let j = 0; j < lengths[b]; j++) if (random(1, 100) <= lines) listed.push([i, j, random(lowest, 9)]);
        lineStart.push(listed.length);
      }
      listed.forEach(([i, j], left) =>
        listed.forEach(([k, l], right) => {
          if (i < k && j < l && random(1, 100) <= matches) joined.push([left, right, random(1, 12)]);
        }),
      );
      const field = (list, at) => Int32Array.from(list, (entry) => entry[at]);
      pairs.push({
        a,
        b,
        lineStart: Int32Array.from(lineStart),
        target: field(listed, 1),
        lineWeight: field(listed, 2),
        matchLeft: field(joined, 0),
        matchRight: field(joined, 1),
        matchWeight: field(joined, 2),
      });
    }
  }
  const table = { size: 4, weights: Int32Array.from({ length: 16 }, () => random(lowest, 5)) };
  return { codes, pairs, gap, scale: 1, unlisted: unlisted ? table : undefined };
}

/** No two residues share a column. */
export function apart({ codes }) {
  let width = 0;
  const columns = codes.map(({ length }) => Int32Array.from({ length }, () => width++));
  return { width, columns };
}

/** Calls `visit` with every alignment of sequences of these lengths; the arrays are reused. */
export function everyAlignment(lengths, visit) {
  const columns = lengths.map((length) => new Int32Array(length));
  const extend = (used, width) => {
    if (used.every((count, s) => count === lengths[s])) return visit({ width, columns });
    for (let set = 1; set < 1 << lengths.length; set++) {
      if (used.some((count, s) => (set >> s) & 1 && count === lengths[s])) continue;
      extend(
        used.map((count, s) => ((set >> s) & 1 ? ((columns[s][count] = width), count + 1) : count)),
        width + 1,
      );
    }
  };
  extend(
    lengths.map(() => 0),
    0,
  );
}

export function heaviestMatching(edges) {
  if (edges.length === 0) return 0;
  const [[u, v, weight], ...rest] = edges;
  return Math.max(
    heaviestMatching(rest),
    weight + heaviestMatching(rest.filter(([x, y]) => x !== u && x !== v && y !== u && y !== v)),
  );
}

function plainPairScore(graph, pair, joined) {
  const [codesA, codesB] = [graph.codes[pair.a], graph.codes[pair.b]];
  if (pair.required?.some(([i, j]) => !joined.some(([x, y]) => x === i && y === j))) return -Infinity;
  const { open, extend, byLength, freeEnds } = graph.gap;
  const cost = (n) => (n === 0 ? 0 : byLength ? byLength[n] : open + n * extend);
  const stops = [[-1, -1], ...joined, [codesA.length, codesB.length]];
  let score = 0;
  for (let at = 1; at < stops.length; at++) {
    const gaps = [0, 1].map((side) => cost(stops[at][side] - stops[at - 1][side] - 1)).sort((x, y) => y - x);
    if (freeEnds && at === 1) gaps.shift();
    if (freeEnds && at === stops.length - 1) gaps.shift();
    for (const gap of gaps) score -= gap;
  }
  const realized = new Set();
  for (const [i, j] of joined) {
    const line = pair.target.findIndex(
      (target, at) => target === j && at >= pair.lineStart[i] && at < pair.lineStart[i + 1],
    );
    realized.add(line);
    score +=
      line >= 0 ? pair.lineWeight[line] : (graph.unlisted?.weights[codesA[i] * graph.unlisted.size + codesB[j]] ?? 0);
  }
  const edges = Array.from(pair.matchLeft, (left, at) => [left, pair.matchRight[at], pair.matchWeight[at]]);
  return score + heaviestMatching(edges.filter(([left, right]) => realized.has(left) && realized.has(right)));
}

/** The objective, written a second time. */
export function plainScore(graph, { columns }, known = new Map()) {
  let score = 0;
  for (const pair of graph.pairs) {
    const joined = Array.from(columns[pair.a], (column, i) => [i, columns[pair.b].indexOf(column)]).filter(
      ([, j]) => j >= 0,
    );
    const key = `${pair.a} ${pair.b} ${joined}`;
    if (!known.has(key)) known.set(key, plainPairScore(graph, pair, joined));
    score += known.get(key);
  }
  return score;
}

export function bruteForceOptimum(graph) {
  const known = new Map();
  let best = -Infinity;
  everyAlignment(
    graph.codes.map((codes) => codes.length),
    (alignment) => {
      best = Math.max(best, plainScore(graph, alignment, known));
    },
  );
  return best;
}
