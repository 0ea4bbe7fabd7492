// The rounds of posterior scoring, by whichever way suits the family's size.
import type { Runner } from '../model/runner.js';
import { checkRows } from '../survey/check.js';
import { weighByBackbone } from './backbone.js';
import type { Problem, Weighing } from './draft.js';
import { bytesToWeigh, checkRoom } from './memory.js';
import { inferFamily, posteriorDraft } from './posterior-draft.js';
import { growsFromBackbone } from './strategy.js';

export async function weigh(problem: Problem, runner: Runner): Promise<Weighing> {
  checkRoom(runner, problem.codes.length, (threads) => bytesToWeigh(problem, threads));
  if (growsFromBackbone(problem)) return weighByBackbone(problem, runner);
  const inference = await inferFamily(problem, runner);
  return { check: () => checkRows(inference.beliefs), draft: () => posteriorDraft(problem, inference, runner) };
}
