// Networks under training: back-propagation in the product's kernel.
import { posteriorKernel } from '../../src/posterior/instance.js';
import { RESOLUTION, type Network } from '../../src/network/network.js';
import { WORD_BYTES } from '../../src/wasm/struct.js';
import { Adam } from './adam.js';
import { columnSums, matrixAt, matrixOf, product, someRows, transposed, valuesOf, type Matrix } from './matrix.js';
import type { Random } from './random.js';

/** A forward pass, which remembers its activations until the kernel is reset. */
export interface Pass {
  readonly outputs: Float32Array;
  /** Adds the weights' gradient, given the outputs'. Returns the gradient of the first biases. */
  backward(gradient: Float32Array): Float32Array;
}

const BLOCK = 512;
const LARGEST_STEPS = 32767;
const HIDDEN_BIAS = 0.05;

export class Trainee extends Adam implements Network {
  constructor(
    readonly sizes: readonly number[],
    weights: Float32Array,
  ) {
    super(weights);
  }

  /** The network as the product's table will hold it. */
  fitted(): Network {
    return {
      sizes: this.sizes,
      weights: this.weights.map(
        (weight) => Math.max(-LARGEST_STEPS, Math.min(LARGEST_STEPS, Math.round(weight * RESOLUTION))) / RESOLUTION,
      ),
    };
  }

  /** Random hidden layers, and outputs that start close to `outputs`. */
  static random(sizes: readonly number[], outputs: readonly number[], random: Random, spread = 0.2): Trainee {
    const weights = sizes.slice(1).flatMap((size, layer) => {
      const isLast = layer === sizes.length - 2;
      const range = (isLast ? spread : 1) * Math.sqrt(4 / sizes[layer]);
      const biases = Array.from({ length: size }, (_, unit) => (isLast ? (outputs[unit] ?? 0) : HIDDEN_BIAS));
      return [...biases, ...Array.from({ length: size * sizes[layer] }, () => range * (2 * random() - 1))];
    });
    return new Trainee(sizes, Float32Array.from(weights));
  }

  forward(inputs: number, rows: number, firstBias?: Float32Array): Pass {
    const kernel = posteriorKernel();
    const { sizes } = this;
    const weights = kernel.put(this.weights);
    const activations = [matrixAt(inputs, rows, sizes[0])];
    const starts = [0];
    for (let layer = 1; layer < sizes.length; layer++) {
      const [from, to, start] = [sizes[layer - 1], sizes[layer], starts[layer - 1]];
      const bias = layer === 1 && firstBias ? kernel.put(firstBias) : weights + WORD_BYTES * start;
      const matrix = matrixAt(weights + WORD_BYTES * (start + to), from, to);
      activations.push(product(activations[layer - 1], matrix, bias, layer === sizes.length - 1 ? -Infinity : 0));
      starts.push(start + to * (from + 1));
    }
    const last = activations[sizes.length - 1];
    const backward = (gradient: Float32Array): Float32Array =>
      this.backward(activations, starts, matrixOf(gradient, last.columns));
    return { outputs: valuesOf(last).slice(), backward };
  }

  private backward(activations: readonly Matrix[], starts: readonly number[], errors: Matrix): Float32Array {
    const kernel = posteriorKernel();
    for (let layer = this.sizes.length - 1; ; layer--) {
      const [from, to, start] = [this.sizes[layer - 1], this.sizes[layer], starts[layer - 1]];
      const inputs = activations[layer - 1];
      const biasGradient = columnSums(errors).slice();
      addInto(this.gradient, start, biasGradient);
      // In blocks, since each is read once for every four inputs.
      for (let row = 0; row < errors.rows; row += BLOCK) {
        const { top } = kernel;
        const block = product(transposed(someRows(inputs, row, BLOCK)), someRows(errors, row, BLOCK));
        addInto(this.gradient, start + to, valuesOf(block));
        kernel.top = top;
      }
      if (layer === 1) return biasGradient;
      const turned = new Float32Array(from * to);
      for (let x = 0; x < from; x++)
        for (let y = 0; y < to; y++) turned[y * from + x] = this.weights[start + to + x * to + y];
      errors = product(errors, matrixOf(turned, from));
      clearInactive(kernel.i32, errors.address / WORD_BYTES, inputs.address / WORD_BYTES, errors.rows * from);
    }
  }
}

/** Rounds a tiny gradient to 0, which keeps slow denormal numbers out of the kernel. */
export function flushed(gradient: number): number {
  return gradient + 1 - 1;
}

/** Works on the floats' bits, since a branch on each unit would be mispredicted half the time. */
function clearInactive(bits: Int32Array, errors: number, activations: number, count: number): void {
  for (let at = 0; at < count; at++) bits[errors + at] &= (0 - bits[activations + at]) >> 31;
}

function addInto(sums: Float32Array, start: number, terms: Float32Array): void {
  for (let at = 0; at < terms.length; at++) sums[start + at] += terms[at];
}
