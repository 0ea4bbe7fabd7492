// Branching: a part's alignments are shared out by which of a line's two residues comes first. Each function writes the
// decision of the first side, and says whether it found one.
import { Bytes, Doubles } from '../../wasm/kernel/flat';
import { Decision } from './generated';
import { joined, upTo } from './marginals';
import { part } from './part';

/** Each decision of a branch must cut off at least this much of the fractional solution. */
const LEAST_CUT_OFF: f64 = 0.05;

function decide(out: Decision, x: i32, y: i32, isStrict: bool): bool {
  out.x = x;
  out.y = y;
  out.isStrict = <i32>isStrict;
  return true;
}

/** At the fractional line whose residues have most weight in doubt, the likelier side first. `doubt` is cleared, by residue. */
export function fractionalBranch(doubt: Doubles, out: Decision): bool {
  for (let line = 0; line < part.lines; line++) {
    const chance = joined(part.row(part.from[line], part.to[line]), part.to[line]);
    doubt[part.from[line]] += chance * (1 - chance) * (part.weight[line] + 1);
    doubt[part.to[line]] += chance * (1 - chance) * (part.weight[line] + 1);
  }
  let most: f64 = 0;
  for (let line = 0; line < part.lines; line++) {
    const x = part.from[line];
    const y = part.to[line];
    const row = part.row(x, y);
    for (let rank = 2 * y; rank <= 2 * y + 1; rank++) {
      const chance = upTo(row, rank);
      const cutOff = min(min(chance, 1 - chance), joined(row, y));
      const urgency = cutOff * (doubt[x] + doubt[y]);
      if (!(cutOff >= LEAST_CUT_OFF && urgency > most)) continue;
      most = urgency;
      if (chance < 0.5) decide(out, y, x, rank != 2 * y);
      else decide(out, x, y, rank == 2 * y);
    }
  }
  return most > 0;
}

function isDecided(x: i32, y: i32): bool {
  for (let at = 0; at < part.decisionCount; at++) if (part.decision(at).x == x && part.decision(at).y == y) return true;
  return false;
}

/** At any line that the decisions have not joined, one outside `trace` if possible. */
export function anyBranch(trace: Bytes, out: Decision): bool {
  for (let isRealized: u8 = 0; isRealized <= 1; isRealized++) {
    for (let line = 0; line < part.lines; line++) {
      if (trace[line] != isRealized || part.isRequired[line]) continue;
      const x = part.from[line];
      const y = part.to[line];
      if (!isDecided(x, y)) return decide(out, x, y, false);
      if (!isDecided(y, x)) return decide(out, y, x, false);
    }
  }
  return false;
}
