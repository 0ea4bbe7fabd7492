// One round of relax-and-cut on a part: pricing, sweeps of coordinate steps, and separation. The memory is shared by
// all parts of a search, whose rounds follow one another.
import { Core } from './core.js';
import { Marginals } from './marginals.js';
import { MatchSteps } from './match-steps.js';
import type { Part } from './part.js';
import { Pricing } from './pricing.js';
import { sweepsOf, toleranceOf, type Schedule } from './schedule.js';
import { Separation } from './separation.js';
import type { Steps } from './steps.js';
import { TriangleSteps } from './triangle-steps.js';
import { Meter, type Work } from './work.js';

const WORK_OF_STEP = 8;
/** What a round costs however small its part is. */
const WORK_OF_ROUND = 2000;

export class Relaxation {
  rounds = 0;
  splits = 0;
  branches = 0;
  readonly meter = new Meter();
  private readonly core = new Core();
  readonly pricing = new Pricing(this.meter);
  readonly marginals = new Marginals(this.core, this.meter);
  private readonly separation = new Separation(this.marginals, this.meter);
  private readonly triangles = new TriangleSteps(this.core);
  private readonly matches = new MatchSteps(this.core);

  /** A bound on the part. `column` is any alignment of it. */
  price(part: Part, column: Int32Array, { temperature }: Schedule): Work<number> {
    this.rounds++;
    this.meter.spent += WORK_OF_ROUND;
    this.core.reset(part.frame.rows, temperature);
    return this.pricing.price(part, column, this.core);
  }

  /** Moves the multipliers of the part that was priced last, and adds the triangles that its `marginals` then violate. */
  *descend(part: Part, column: Int32Array, schedule: Schedule): Work {
    const { triangles, matches, meter } = this;
    matches.begin(part, this.pricing.bestShare);
    if (meter.add(part.matches.line.length)) yield;
    yield* triangles.begin(part, meter);
    for (let sweep = 0; sweep < sweepsOf(schedule); sweep++) {
      yield* this.sweep(triangles, sweep % 2 === 1);
      yield* this.sweep(matches, sweep % 2 === 1);
    }
    part.triangles = triangles.finish(part.triangles);
    matches.finish(part.matches);
    if (meter.add(part.triangles.multiplier.length)) yield;
    const tolerance = toleranceOf(schedule);
    yield* this.marginals.update(part, tolerance);
    part.triangles = yield* this.separation.separate(part, column, tolerance, schedule.round);
  }

  private sweep(steps: Steps, isBackward: boolean): Work {
    const { core } = this;
    const last = steps.count - 1;
    return this.meter.inRanges(steps.count, (from, to) => {
      core.visited = 0;
      if (isBackward) steps.sweep(last - from, last - to);
      else steps.sweep(from, to);
      return WORK_OF_STEP * (to - from) + core.visited;
    });
  }
}
