// Branching: a part's alignments are shared out by which of a line's two residues comes first.
import type { Marginals } from './marginals.js';
import type { Decision, Part } from './part.js';

/** Each decision of a branch must cut off at least this much of the fractional solution. */
const LEAST_CUT_OFF = 0.05;

/** The decision and its opposite. */
function sides(x: number, y: number, isStrict: boolean): Decision[] {
  return [
    { x, y, isStrict },
    { x: y, y: x, isStrict: !isStrict },
  ];
}

/** At the fractional line whose residues have most weight in doubt, the likelier side first; undefined if there is none. */
export function fractionalBranch({ frame, lines }: Part, marginals: Marginals): Decision[] | undefined {
  const { from, to, weight } = lines;
  const doubt = new Float64Array(frame.residues);
  for (let line = 0; line < from.length; line++) {
    const chance = marginals.joined(frame.row(from[line], to[line]), to[line]);
    doubt[from[line]] += chance * (1 - chance) * (weight[line] + 1);
    doubt[to[line]] += chance * (1 - chance) * (weight[line] + 1);
  }
  let best: Decision[] | undefined;
  for (let line = 0, most = 0; line < from.length; line++) {
    const [x, y] = [from[line], to[line]];
    const row = frame.row(x, y);
    for (let rank = 2 * y; rank <= 2 * y + 1; rank++) {
      const chance = marginals.upTo(row, rank);
      const cutOff = Math.min(chance, 1 - chance, marginals.joined(row, y));
      const urgency = cutOff * (doubt[x] + doubt[y]);
      if (!(cutOff >= LEAST_CUT_OFF && urgency > most)) continue;
      most = urgency;
      best = sides(x, y, rank === 2 * y);
      if (chance < 0.5) best.reverse();
    }
  }
  return best;
}

/** At any line that the decisions have not joined, one outside `trace` if possible; undefined if there is none. */
export function anyBranch({ frame, lines, decisions }: Part, trace: Uint8Array): Decision[] | undefined {
  const decided = new Set(decisions.map(({ x, y }) => x * frame.residues + y));
  for (const isRealized of [0, 1]) {
    for (let line = 0; line < trace.length; line++) {
      if (trace[line] !== isRealized || lines.isRequired[line]) continue;
      const [x, y] = [lines.from[line], lines.to[line]];
      if (!decided.has(x * frame.residues + y)) return sides(x, y, false);
      if (!decided.has(y * frame.residues + x)) return sides(y, x, false);
    }
  }
  return undefined;
}
