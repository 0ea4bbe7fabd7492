// A training case as the product aligns a family that it finds sound.
import { problemOf, type Draft, type Problem, type Weighing } from '../../src/align/draft.js';
import { inferFamily, posteriorDraft } from '../../src/align/posterior-draft.js';
import { search } from '../../src/align/search.js';
import { weigh } from '../../src/align/weigh.js';
import type { Alignment } from '../../src/model/alignment.js';
import { serialRunner, type Runner } from '../../src/model/runner.js';
import type { SearchControl } from '../../src/model/search.js';
import type { Model } from '../../src/posterior/model.js';
import type { Case } from './cases.js';

type Weigher = (problem: Problem, runner: Runner) => Promise<Pick<Weighing, 'draft'>>;

/** With another model than that of the model file. */
export function weighingBy(model: Model): Weigher {
  return async (problem, runner) => {
    const inference = await inferFamily(problem, runner, model);
    return { draft: () => posteriorDraft(problem, inference, runner) };
  };
}

export async function alignCase(
  { residues }: Case,
  control: SearchControl = {},
  weigher: Weigher = weigh,
): Promise<{ draft: Draft; alignment: Alignment }> {
  const sequences = residues.map((own) => ({ name: '', residues: own }));
  const problem = problemOf(sequences, {});
  const draft = await (await weigher(problem, serialRunner)).draft();
  return { draft, alignment: (await search(problem, draft, control)).alignment };
}
