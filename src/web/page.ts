// The page of `mlara web` before anything is aligned. The build writes it to dist/web.html.
import { element, openTag, type Attributes, type Content } from '../report/markup.js';
import { dataBlock, documentOf } from '../report/page/document.js';
import { CHOICES, EXAMPLES } from './choices.js';
import { LIMITS_IN_WORDS } from './limits.js';
import { STYLE } from './style.js';

export interface Ingredients {
  readonly version: string;
  /** The page's script, and its SHA-256 in Base64. */
  readonly script: string;
  readonly scriptHash: string;
  readonly worker: string;
  readonly licences: string;
  readonly fixture: (name: string) => string;
}

const TITLE = 'Align RNA by sequence and structure';
const PLACEHOLDER = ['>first', 'GCGGAUUUAGCUCAGUUGGGAGAGCGCC…', '>second', 'UCCGUGAUAGUUUAAUGGUCAGAAUGGG…'];
const FORMATS = 'RNA or DNA, as FASTA, Stockholm, Clustal, GenBank, dot-bracket, CT and more.';

/** No source of any kind on a network, and no script but the page's own. The worker inherits it. */
function policy(scriptHash: string): string {
  return [
    "default-src 'none'",
    `script-src 'sha256-${scriptHash}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

const div = (attributes: Attributes, ...children: Content[]): Content => element('div', attributes, children);
const button = (id: string, text: string, more: Attributes = {}): Content =>
  element('button', { id, type: 'button', ...more }, text);

function sequences(): Content {
  const box = {
    id: 'text',
    rows: 10,
    placeholder: PLACEHOLDER,
    wrap: 'off',
    // Some browsers send what they check to a server.
    spellcheck: 'false',
    autocapitalize: 'off',
    autocorrect: 'off',
    autocomplete: 'off',
    'aria-describedby': 'formats',
  };
  return div(
    {},
    element('label', { for: 'text', class: 'heading' }, 'Paste sequences, or drop files here'),
    element('textarea', box),
    element('ul', { id: 'files', 'aria-label': 'Chosen files', 'aria-live': 'polite' }),
    element('p', { id: 'together', hidden: '' }, 'The text and the files are read together.'),
    div(
      { class: 'row' },
      button('choose', 'Choose files…'),
      openTag('input', { id: 'chooser', type: 'file', multiple: '', hidden: '' }),
      button('clear', 'Clear'),
      div(
        { id: 'examples', class: 'row', role: 'group', 'aria-label': 'Examples' },
        element('span', {}, 'Try an example:'),
      ),
    ),
    element('p', { id: 'formats' }, `${FORMATS} ${LIMITS_IN_WORDS}`),
  );
}

function options(): Content {
  const boxes = CHOICES.map(({ name, label, help, flag }) =>
    div(
      { class: 'choice' },
      openTag('input', { id: name, type: 'checkbox', autocomplete: 'off', 'aria-describedby': `${name}-help` }),
      element('label', { for: name }, label),
      element('p', { id: `${name}-help` }, `${help} `, element('code', {}, flag)),
    ),
  );
  return element('fieldset', {}, element('legend', { class: 'heading' }, 'Options'), boxes);
}

function actions(): Content {
  const progress = element('progress', { id: 'bar', 'aria-labelledby': 'stage' });
  return [
    div(
      { id: 'actions', class: 'row' },
      button('align', 'Align'),
      button('stop', 'Stop', { hidden: '' }),
      div(
        { id: 'running', class: 'row', hidden: '' },
        progress,
        element('span', { id: 'clock' }),
        element('span', { id: 'stage' }),
      ),
      element('span', { id: 'outcome', role: 'status' }),
      button('cancel', 'Give up without a result', { hidden: '' }),
    ),
    div({ id: 'problem', role: 'alert' }),
    div({ id: 'warnings', role: 'log', 'aria-label': 'Warnings' }),
    element('noscript', {}, element('p', { class: 'notice' }, 'This page needs JavaScript, which is switched off.')),
  ];
}

function result(): Content {
  return div(
    { id: 'result', hidden: '', tabindex: -1, role: 'region', 'aria-label': 'Result' },
    div(
      { class: 'app row' },
      element('label', { id: 'parts', class: 'row' }, 'Show', element('select', { id: 'part' })),
      div(
        { class: 'row' },
        'Download',
        div({ id: 'downloads', class: 'row', role: 'group', 'aria-label': 'Download' }),
      ),
    ),
    div({ id: 'sheet' }),
  );
}

export function webPage({ version, script, scriptHash, worker, licences, fixture }: Ingredients): string {
  const paragraphs = licences.split(/\n\s*\n/).map((text) => element('p', {}, text.replace(/\s+/g, ' ')));
  const body = [
    div(
      { class: 'app' },
      element('h1', {}, element('span', {}, 'mlara'), ` ${TITLE}`),
      element('p', { id: 'promise' }, 'It all runs in this browser, even offline. Your sequences are sent nowhere.'),
      element('section', { 'aria-label': 'Input' }, div({ id: 'input' }, sequences(), options()), actions()),
    ),
    result(),
    element(
      'footer',
      { class: 'app' },
      element('p', {}, `mlara ${version}. The command line tool takes larger input, SHAPE data and anchors.`),
      element('details', {}, element('summary', {}, 'Licences'), paragraphs),
    ),
    dataBlock('fixtures', Object.fromEntries(EXAMPLES.map((example) => [example.fixture, fixture(example.fixture)]))),
    dataBlock('worker', worker),
    element('script', {}, { markup: script }),
  ];
  // Without an icon of its own, a browser asks the host for one.
  const head = [openTag('link', { rel: 'icon', href: 'data:,' }), element('style', {}, { markup: STYLE })];
  return documentOf(TITLE, body, policy(scriptHash), head);
}
