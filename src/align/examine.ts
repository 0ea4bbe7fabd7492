// Finds out what the input is: for each row its strand, its shared stretch, and whether it belongs. A family that the
// check finds sound costs next to nothing, since the check reads the beliefs that the alignment needs anyway.
import type { Runner } from '../model/runner.js';
import type { Sequence } from '../model/sequence.js';
import type { Merges } from '../progressive/guide-tree.js';
import { survey } from '../survey/survey.js';
import { findingsOf, isDoubtful, type Finding } from '../survey/verdict.js';
import { foldingOf, problemOf, type Weighing } from './draft.js';
import { bytesToSurvey, checkRoom } from './memory.js';
import { isTidying, type AlignSettings } from './options.js';
import {
  canSurvey,
  checksFirst,
  someRowsToSurvey,
  surveyEffort,
  suspectsMoreTurned,
  type SurveyedRows,
} from './strategy.js';
import { weigh } from './weigh.js';

export interface Examination {
  /** Absent where the rows were not examined. */
  readonly findings?: readonly Finding[];
  /** Of the sequences as they are given. */
  readonly weighing?: Weighing;
}

const asGiven = (logOdds: number): Finding => ({ isTurned: false, isMember: true, logOdds });

export async function examine(
  sequences: readonly Sequence[],
  settings: AlignSettings,
  runner: Runner,
  merges?: Merges,
): Promise<Examination> {
  if (sequences.length < 2 || (settings.scoring === 'classic' && !isTidying(settings))) return {};
  if (!canSurvey(sequences, settings)) return {};
  const weighing = checksFirst(sequences, settings)
    ? await weigh(problemOf(sequences, settings, merges), runner)
    : undefined;
  const checked = weighing?.check();
  const findings = sequences.map((_, s) => asGiven(checked?.[s].belongs ?? 0));

  // The rows of a kept alignment lead, and stay as they are.
  const kept = settings.keep?.length ?? 0;
  const doubts = sequences.map((_, s) => s >= kept && (!checked || isTidying(settings) || isDoubtful(checked[s])));
  if (!doubts.includes(true)) return { findings, weighing };
  const look = async ({ trusted, examined }: SurveyedRows): Promise<void> => {
    const rows = [...trusted, ...examined].map((s) => sequences[s]);
    checkRoom(runner, rows.length, (threads) => bytesToSurvey(rows, settings.maxSpan, threads));
    const surveyed = await survey(rows, trusted.length, foldingOf(settings), surveyEffort(rows.length), runner);
    if (!checked) trusted.forEach((s, at) => (findings[s] = asGiven(surveyed[at].logOdds)));
    const circumstances = {
      checked: checked && examined.map((s) => checked[s]),
      trusted: trusted.length,
      expectsFlanks: settings.trim === true,
    };
    findingsOf(surveyed.slice(trusted.length), circumstances).forEach(
      (finding, at) => (findings[examined[at]] = finding),
    );
  };
  const rows = [...sequences.keys()];
  const some = checked && someRowsToSurvey(doubts);
  for (const part of some ?? []) await look(part);
  // Many turned rows vouch for each other in the check, so where some are found, all rows are looked at.
  const turned = findings.filter(({ isTurned }) => isTurned).length;
  if (!some || (doubts.includes(false, kept) && suspectsMoreTurned(turned, rows.length))) {
    await look({ trusted: rows.slice(0, kept), examined: rows.slice(kept) });
  }
  return { findings, weighing };
}
