// Stochastic gradient descent by Adam, with decoupled weight decay.
import { posteriorKernel } from '../../src/posterior/instance.js';

const MEAN = { kept: 0.9, added: 0.1 };
const VARIANCE = { kept: 0.995, added: 0.005 };
const LEAST_DEVIATION = 1e-6;
const ABOVE_DENORMAL = 1e-20;
const WEIGHT_DECAY = 0.02;
// In examples.
const BATCH = 4;
const WARM_UP = 400;

export class Adam {
  readonly weights: Float32Array;
  /** Summed over the examples since the last step. */
  readonly gradient: Float32Array;
  private readonly mean: Float32Array;
  private readonly variance: Float32Array;
  private steps = 0;

  constructor(weights: Float32Array) {
    this.weights = weights.slice();
    [this.gradient, this.mean, this.variance] = [0, 1, 2].map(() => new Float32Array(weights.length));
  }

  step(rate: number, decay: number): void {
    const { weights, gradient, mean, variance } = this;
    this.steps++;
    const stride = (rate * Math.sqrt(1 - VARIANCE.kept ** this.steps)) / (1 - MEAN.kept ** this.steps);
    for (let at = 0; at < weights.length; at++) {
      mean[at] = MEAN.kept * mean[at] + MEAN.added * gradient[at] + ABOVE_DENORMAL;
      variance[at] = VARIANCE.kept * variance[at] + VARIANCE.added * gradient[at] * gradient[at] + ABOVE_DENORMAL;
      weights[at] -= (stride * mean[at]) / (Math.sqrt(variance[at]) + LEAST_DEVIATION) + rate * decay * weights[at];
    }
    gradient.fill(0);
  }
}

export interface Schedule {
  readonly examples: number;
  readonly rate: number;
  readonly decay?: number;
}

/** A short warm-up, then a rate that falls to 0. `learn` adds one example's gradient. */
export function train(learners: readonly Adam[], schedule: Schedule, learn: () => void): void {
  const { examples, rate, decay = WEIGHT_DECAY } = schedule;
  for (let done = 0; done < examples; done += BATCH) {
    for (let example = 0; example < BATCH; example++) {
      posteriorKernel().reset();
      learn();
    }
    for (const learner of learners) learner.step(rate * Math.min((done + BATCH) / WARM_UP, 1 - done / examples), decay);
  }
}
