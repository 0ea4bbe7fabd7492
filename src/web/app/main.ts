// The page's script: from a click on Align to the result or a message.
import { CHOICES, EXAMPLES } from '../choices.js';
import type { Answer, Task } from '../protocol.js';
import { button, byId, make } from './dom.js';
import { Engine } from './engine.js';
import { Form } from './form.js';
import { openProgress } from './progress.js';
import { clearResult, linkParts, listParts, showSheet } from './result.js';

const PASTED_LINE = /^\(pasted text\):(\d+):/;

const engine = new Engine();
const form = new Form(showError);
const [start, stop, cancel] = ['align', 'stop', 'cancel'].map((id) => byId<HTMLButtonElement>(id));
const [problem, warnings, outcome] = ['problem', 'warnings', 'outcome'].map((id) => byId(id));
const part = byId<HTMLSelectElement>('part');

/** A message about a line of the text box leads to that line. */
function messageOf(label: string, message: string): HTMLElement {
  const line = PASTED_LINE.exec(message)?.[1];
  const link = line === undefined ? [] : [button(`Show line ${line}`, () => form.selectLine(Number(line)))];
  return make('p', { className: 'notice' }, make('strong', {}, label), make('span', {}, message), ...link);
}

function showError(error: unknown): void {
  problem.replaceChildren(messageOf('Error', error instanceof Error ? error.message : String(error)));
  problem.scrollIntoView({ block: 'nearest' });
}

function setRunning(isRunning: boolean): void {
  for (const one of [start, ...byId('examples').querySelectorAll('button')]) one.disabled = isRunning;
  Object.assign(stop, { hidden: !isRunning, disabled: false });
  cancel.hidden = true;
  (isRunning ? stop : start).focus({ preventScroll: true });
}

/** Warnings name the command's flags; this is the page's way to give them. */
function offerRemedy(findings: readonly string[]): void {
  const named = CHOICES.filter(({ flag }) => findings.some((finding) => finding.includes(`; ${flag} `)));
  if (named.length === 0) return;
  const rerun = (): void => {
    form.choose({ ...form.ticked(), ...Object.fromEntries(named.map(({ name }) => [name, true])) });
    void run();
  };
  const labels = named.map(({ label }) => `“${label}”`).join(' and ');
  document.querySelector('#report header')?.append(button(`Run again with ${labels}`, rerun, { id: 'remedy' }));
}

function lookAtResult(): void {
  byId('result').focus({ preventScroll: true });
  byId('actions').scrollIntoView();
}

function present(answer: Answer): void {
  showSheet(answer.sheet);
  offerRemedy(answer.findings);
  linkParts(answer, (at) => void showPart(at).then(lookAtResult));
}

function showPart(at: number): Promise<void> {
  part.selectedIndex = at;
  // Until the new part is drawn, they would save the last one.
  byId('downloads').replaceChildren('…');
  return engine.ask({ kind: 'show', part: at }).then((answer) => answer && present(answer), showError);
}

async function work(task: Task): Promise<Answer | undefined> {
  const progress = openProgress();
  let ending = '';
  setRunning(true);
  stop.scrollIntoView({ block: 'nearest' });
  try {
    const answer = await engine.ask({ kind: 'run', task }, (news) =>
      news.kind === 'warning' ? warnings.append(messageOf('Warning', news.message)) : progress.show(news),
    );
    const time = `${progress.seconds().toFixed(1)} s`;
    ending = !answer
      ? 'Given up.'
      : stop.disabled
        ? `Stopped after ${time}; this is the best so far.`
        : `Done in ${time}.`;
    return answer;
  } finally {
    outcome.textContent = ending;
    progress.close();
    setRunning(false);
  }
}

async function run(): Promise<void> {
  if (start.disabled) return;
  for (const region of [problem, warnings, outcome]) region.replaceChildren();
  clearResult();
  try {
    const answer = await work(form.task());
    if (!answer) return;
    listParts(answer);
    present(answer);
    lookAtResult();
  } catch (error) {
    showError(error);
  }
}

start.onclick = run;
byId('text').onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) void run();
};
stop.onclick = () => {
  engine.stop();
  [stop.disabled, cancel.hidden] = [true, false];
  outcome.textContent = 'Stopping, and finishing with what is done…';
};
cancel.onclick = () => engine.cancel();
part.onchange = () => showPart(part.selectedIndex);
byId('examples').append(
  ...EXAMPLES.map((example) =>
    button(example.label, () => {
      form.takeExample(example);
      void run();
    }),
  ),
);
