// One round of relax-and-cut on a part: pricing, sweeps of coordinate steps, separation and rounding. Each stage builds on
// what the ones before it have left in the kernel.
import { WORD_BYTES, DOUBLE_BYTES } from '../wasm/struct.js';
import type { BlocksKernel } from './instance.js';
import { CLASSES, DECISION } from './layout.js';
import { countOfTriangles, type Decision, type Part, type Workspace } from './part.js';
import { sweepsOf, toleranceOf, type Schedule } from './schedule.js';
import type { Alive } from './split.js';
import { markTrace } from './trace.js';
import type { Meter, Work } from './work.js';

/** What a round costs however small its part is. */
const WORK_OF_ROUND = 2000;
/** In one round a pair meets about so many third sequences, so that time and memory grow with the pairs, not the triples. */
const MOST_THIRDS = 20;
/** The largest families get fewer, down to these, so that their rows times the thirds stay below this. */
const FEWEST_THIRDS = 2;
const MOST_TRIPLE_ROWS = 2e7;

export class Round {
  private readonly kernel: BlocksKernel;
  private readonly meter: Meter;
  /** The address of any alignment of the part. A good one saves work. */
  private readonly column: number;

  constructor(
    private readonly space: Workspace,
    private part: Part,
    column: Int32Array,
    private readonly schedule: Schedule,
  ) {
    ({ kernel: this.kernel, meter: this.meter } = space);
    space.open(part);
    this.column = this.kernel.put(column);
    this.meter.spent += WORK_OF_ROUND;
  }

  /** A bound on the part. */
  *price(): Work<number> {
    const { kernel, meter, part } = this;
    const { exports } = kernel;
    const { sequences, ends } = part.sizes;
    kernel.reach(exports.planPricing(kernel.top, this.schedule.temperature));
    exports.beginPricing();
    if (meter.add(ends)) yield;
    yield* meter.inRanges(countOfTriangles(part), exports.listTriangles);
    for (let a = 0; a < sequences; a++) {
      for (let b = a + 1; b < sequences; b++) {
        kernel.reach(exports.planPair(a, b, this.column));
        const work = exports.pricePair();
        if (work < 0) return -Infinity;
        if (meter.add(work)) yield;
      }
    }
    return exports.pricedBound();
  }

  /** Fixing by reduced cost: what lost no more than `slack` in pricing. It must be asked before the multipliers move. */
  alive(slack: number): Alive {
    const { lines, ends } = this.part.sizes;
    const alive = { lines: this.kernel.allocate(lines), matches: this.kernel.allocate(ends / 2) };
    this.kernel.exports.markAlive(slack, alive.lines, alive.matches);
    return alive;
  }

  /** Moves the multipliers, and adds the triangles that the fractional solution then violates. */
  *descend(): Work<Part> {
    const { kernel, meter, part, schedule } = this;
    const { exports } = kernel;
    kernel.reach(exports.planMatchSteps(kernel.top));
    const matchSteps = exports.listMatchSteps();
    if (meter.add(part.sizes.ends)) yield;
    kernel.reach(exports.planTriangleSteps(kernel.top));
    yield* meter.inRanges(countOfTriangles(part), exports.addTriangleSteps);
    for (let sweep = 0; sweep < sweepsOf(schedule); sweep++) {
      yield* meter.inRanges(exports.triangleStepCount(), (from, to) => exports.sweepTriangles(from, to, sweep % 2));
      yield* meter.inRanges(matchSteps, (from, to) => exports.sweepMatches(from, to, sweep % 2));
    }
    exports.finishTriangleSteps();
    exports.finishMatchSteps();
    if (meter.add(exports.triangleCount())) yield;
    const tolerance = toleranceOf(schedule);
    kernel.reach(exports.planMarginals(kernel.top));
    yield* meter.inRanges(part.sizes.rows, (from, to) => exports.updateMarginals(from, to, tolerance / 2));
    return (this.part = this.space.saved(part, yield* this.separate(tolerance)));
  }

  /** Returns where the part's triangles now lie. Each round picks other triples. */
  private *separate(tolerance: number): Work<number> {
    const { kernel, meter } = this;
    const { exports } = kernel;
    const { sequences, rows } = this.part.sizes;
    kernel.reach(exports.planSeparation(kernel.top));
    exports.beginSeparation();
    yield* meter.inRanges(exports.triangleCount(), exports.keepTriangles);
    const stride = Math.ceil(sequences / Math.max(FEWEST_THIRDS, Math.min(MOST_THIRDS, MOST_TRIPLE_ROWS / rows)));
    for (let a = 0; a < sequences; a++) {
      for (let b = a + 1; b < sequences - 1; b++) {
        const c = b + 1 + ((this.schedule.round + (stride - 1) * (a + 2 * b)) % stride);
        kernel.reach(exports.planTriples(a, Math.ceil((sequences - b) / stride)));
        if (meter.add(exports.searchTriples(a, b, c, stride, tolerance))) yield;
      }
    }
    const sorted = kernel.top;
    kernel.reach(exports.planSorted(sorted));
    if (meter.add(exports.sortTriangles(this.column))) yield;
    return sorted;
  }

  /** An alignment from the fractional solution. Lines of the lowest class are left out. */
  *rounded(): Work<Int32Array> {
    const { kernel, meter } = this;
    const { exports } = kernel;
    const { residues, rows } = this.part.sizes;
    const column = kernel.allocate(WORD_BYTES * residues);
    kernel.reach(exports.planRounding(kernel.top));
    exports.beginRounding(this.column);
    yield* meter.inRanges(rows, exports.classifyLines);
    for (let own = CLASSES; own > 0; own--)
      for (let work = exports.joinLines(own); work > 0; work = exports.joinLines(own)) if (meter.add(work)) yield;
    exports.writeRounded(column);
    return kernel.integersAt(column, residues);
  }

  /** The share of the lines outside an alignment that are alive. */
  shareLeft({ lines }: Alive, column: Int32Array): number {
    return this.kernel.exports.shareLeft(lines, markTrace(this.kernel, this.part, column));
  }

  isAllAlive({ lines }: Alive): boolean {
    return !this.kernel.u8.subarray(lines, lines + this.part.sizes.lines).includes(0);
  }

  /** The two sides of a branch that cuts the fractional solution off, the likelier first. */
  fractionalBranch(): Decision[] | undefined {
    const doubt = this.kernel.zeros(DOUBLE_BYTES * this.part.sizes.residues);
    return this.branch((out) => this.kernel.exports.fractionalBranch(doubt, out));
  }

  /** Those of a branch at any line that is still open, one outside this alignment if possible. */
  anyBranch(column: Int32Array): Decision[] | undefined {
    const trace = markTrace(this.kernel, this.part, column);
    return this.branch((out) => this.kernel.exports.anyBranch(trace, out));
  }

  private branch(find: (out: number) => number): Decision[] | undefined {
    const out = this.kernel.allocate(DECISION.bytes);
    if (!find(out)) return undefined;
    const first = this.kernel.read(out, DECISION);
    return [first, { x: first.y, y: first.x, isStrict: 1 - first.isStrict }];
  }
}
