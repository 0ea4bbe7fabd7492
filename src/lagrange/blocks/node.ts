// The search tree. A leaf relaxes its part, round by round. Once enough lines are fixed it is split into pieces, whose
// scores and bounds add up. If its bound stalls it branches, and the better of its sides counts. Pieces and sides are
// nodes again, so a branch costs only as much as the piece that it is in.
import { blocksOf } from './blocks.js';
import { anyBranch, fractionalBranch } from './branching.js';
import { NO_TRIANGLES, type Decision, type Part } from './part.js';
import type { Relaxation } from './relaxation.js';
import { rounded } from './rounding.js';
import {
  callsForBranch,
  cooled,
  hasStalled,
  isMostCareful,
  reheated,
  withMoreCare,
  type Schedule,
} from './schedule.js';
import { split, type Alive, type Split } from './split.js';
import { restricted, traceOf, weightOf } from './trace.js';
import type { Work } from './work.js';

/** A part is split once at most this share of the lines outside its best alignment is alive. */
const WORTH_SPLITTING = { falling: 0.6, stalled: 0.9 };

interface Pieces extends Split {
  readonly nodes: readonly Node[];
}

export class Node {
  /** Of the best alignment known. That need not keep the part's decisions. */
  score: number;
  /** No alignment that keeps the decisions scores more. */
  bound = Infinity;
  private spent = 0;
  private pieces?: Pieces;
  /** Those that are still open. They are searched depth first. */
  private sides?: Node[];

  constructor(
    private readonly relaxation: Relaxation,
    private readonly part: Part,
    private column: Int32Array,
    private schedule: Schedule,
  ) {
    this.score = weightOf(part, traceOf(part, column));
  }

  /** An alignment that scores `score` or more. */
  best(): Int32Array {
    if (!this.pieces || sumOf(this.pieces, 'score') < this.score) return this.column;
    const { sure, pieces, nodes } = this.pieces;
    const trace = sure.slice();
    pieces.forEach(({ part, lines }, at) => {
      const own = traceOf(part, nodes[at].best());
      for (let line = 0; line < own.length; line++) trace[lines[line]] = own[line];
    });
    return blocksOf(this.part, trace);
  }

  /** One round in one leaf. Scores up to `floor` are of no use to the caller, and no bound goes below it. */
  *step(floor = -Infinity): Work {
    const before = this.relaxation.meter.spent;
    floor = Math.max(floor, this.score);
    if (this.pieces) yield* this.stepPiece(this.pieces, floor);
    else if (this.sides) yield* this.stepSide(this.sides, floor);
    else yield* this.round(floor);
    this.spent += this.relaxation.meter.spent - before;
  }

  /** Every alignment that scores more than `floor` must do with what is `alive`. */
  *split(alive: Alive, floor: number): Work {
    const { relaxation, column } = this;
    const found = yield* split(this.part, alive, relaxation.meter);
    if (found.pieces.length > 1) relaxation.splits++;
    const schedule = { ...this.schedule, lastValue: Infinity };
    const nodes: Node[] = [];
    for (const { part, residues } of found.pieces) {
      nodes.push(new Node(relaxation, part, restricted(column, residues), schedule));
      if (relaxation.meter.add(part.lines.from.length)) yield;
    }
    this.part.triangles = NO_TRIANGLES;
    this.gather((this.pieces = { ...found, nodes }), floor);
  }

  private lower(bound: number, floor: number): void {
    this.bound = Math.max(this.score, Math.min(this.bound, Math.max(Math.floor(bound), floor)));
  }

  private gather(pieces: Pieces, floor: number): void {
    this.score = Math.max(this.score, sumOf(pieces, 'score'));
    this.lower(sumOf(pieces, 'bound'), floor);
  }

  /** Work is shared out among the pieces by their gaps. */
  private *stepPiece(pieces: Pieces, floor: number): Work {
    const urgency = ({ bound, score, spent }: Node): number => (bound - score) / (spent + 1);
    const next = pieces.nodes.reduce((best, node) => (urgency(node) > urgency(best) ? node : best));
    yield* next.step(floor - sumOf(pieces, 'bound', next));
    this.gather(pieces, floor);
  }

  private *stepSide(sides: Node[], floor: number): Work {
    const [side] = sides;
    if (side.score < this.score && side.spent === 0) side.offer(this.column);
    if (side.bound > floor) yield* side.step(floor);
    if (side.score > this.score) this.offer(side.best());
    if (side.bound <= Math.max(floor, this.score)) sides.shift();
    this.lower(Math.max(...sides.map(({ bound }) => bound)), floor);
  }

  private offer(column: Int32Array): void {
    const score = weightOf(this.part, traceOf(this.part, column));
    if (score > this.score) [this.score, this.column, this.bound] = [score, column, Math.max(this.bound, score)];
  }

  private *round(floor: number): Work {
    const { relaxation, part, schedule } = this;
    const value = yield* relaxation.price(part, this.column, schedule);
    this.lower(value, floor);
    if (this.bound <= floor) return;
    // The best known alignment stays alive, so that the pieces can start from it.
    const alive = relaxation.pricing.alive(part, value - floor);
    yield* relaxation.descend(part, this.column, schedule);
    // Before any triangle is dualized the pairs still go their own ways.
    if (schedule.round > 0) this.offer(yield* rounded(part, relaxation.marginals, this.column, relaxation.meter));
    const gap = this.bound - Math.max(floor, this.score);
    if (gap <= 0) return;

    const isStalled = hasStalled(schedule, value, gap, part.frame.rows);
    this.schedule = cooled(schedule, value);
    const left = shareLeft(alive, traceOf(part, this.column));
    if (left <= (isStalled ? WORTH_SPLITTING.stalled : WORTH_SPLITTING.falling)) yield* this.split(alive, floor);
    else if (isStalled) yield* this.meetStall(alive, gap, floor);
  }

  private *meetStall(alive: Alive, gap: number, floor: number): Work {
    const { relaxation, part } = this;
    const schedule = (this.schedule = reheated(this.schedule, gap));
    const fractional = callsForBranch(schedule, gap) ? fractionalBranch(part, relaxation.marginals) : undefined;
    if (fractional) this.branch(fractional);
    else if (!isMostCareful(schedule)) this.schedule = withMoreCare(schedule);
    // The rest makes sure that the search ends, whatever the multipliers do.
    else if (alive.lines.includes(0)) yield* this.split(alive, floor);
    else {
      const any = anyBranch(part, traceOf(part, this.column));
      // A piece's lines hold a mixed cycle, so no alignment joins them all.
      if (any) this.branch(any);
      else this.lower(-Infinity, floor);
    }
  }

  private branch(decisions: readonly Decision[]): void {
    const { relaxation, part } = this;
    relaxation.branches++;
    this.sides = decisions.map((decision) => {
      const own: Part = {
        ...part,
        matches: { ...part.matches, share: part.matches.share.slice() },
        triangles: { corners: part.triangles.corners.slice(), multiplier: part.triangles.multiplier.slice() },
        decisions: [...part.decisions, decision],
      };
      const side = new Node(relaxation, own, this.column, this.schedule);
      side.bound = this.bound;
      return side;
    });
    part.triangles = NO_TRIANGLES;
  }
}

function sumOf({ nodes, sureWeight }: Pieces, figure: 'score' | 'bound', without?: Node): number {
  return nodes.reduce((sum, node) => (node === without ? sum : sum + node[figure]), sureWeight);
}

/** The share of the lines outside `trace` that are alive. */
function shareLeft({ lines }: Alive, trace: Uint8Array): number {
  let [outside, left] = [0, 0];
  for (let line = 0; line < trace.length; line++) {
    outside += 1 - trace[line];
    left += lines[line] & ~trace[line];
  }
  return left / Math.max(1, outside);
}
