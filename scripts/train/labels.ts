// Fits a small network on rows of features that are computed outside a kernel.
import type { FeatureTable } from '../../src/network/features.js';
import { logistic, type Network } from '../../src/network/network.js';
import { posteriorKernel } from '../../src/posterior/instance.js';
import { OUTPUTS } from '../../src/survey/model.js';
import { pick, type Random } from './random.js';
import { train, type Schedule } from './adam.js';
import { flushed, Trainee, type Pass } from './trainee.js';

/** A row of features, and for each output whether it holds; an output without a label is not taught. */
export interface Example {
  readonly features: Float32Array;
  readonly labels: readonly (boolean | undefined)[];
}

type Recipe = Schedule & { readonly hidden: readonly number[] };

const ROWS_OF_EXAMPLE = 32;

export function passOver(network: Trainee, rows: readonly Float32Array[]): Pass {
  const inputs = new Float32Array(rows.length * network.sizes[0]);
  rows.forEach((row, at) => inputs.set(row, at * row.length));
  return network.forward(posteriorKernel().put(inputs), rows.length);
}

export function fit(table: FeatureTable, recipe: Recipe, random: Random, learn: (network: Trainee) => void): Network {
  const network = Trainee.random([table.width, ...recipe.hidden, OUTPUTS], [], random);
  train([network], recipe, () => learn(network));
  return network.fitted();
}

function learnLabels(network: Trainee, examples: readonly Example[], random: Random): void {
  const drawn = Array.from({ length: ROWS_OF_EXAMPLE }, () => pick(examples, random));
  const pass = passOver(
    network,
    drawn.map(({ features }) => features),
  );
  pass.backward(
    pass.outputs.map((output, at) => {
      const label = drawn[Math.floor(at / OUTPUTS)].labels[at % OUTPUTS];
      return label === undefined ? 0 : flushed(logistic(output) - Number(label));
    }),
  );
}

/** Logistic regression. */
export function fitLabels(table: FeatureTable, recipe: Recipe, examples: readonly Example[], random: Random): Network {
  return fit(table, recipe, random, (network) => learnLabels(network, examples, random));
}
