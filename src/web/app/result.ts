// The result on the page: the library's report, under the buttons that save its files.
import { runReport } from '../../report/script/report.js';
import type { Answer, Download, Sheet } from '../protocol.js';
import { button, byId, make } from './dom.js';

/** A download goes on after the click. */
const MILLISECONDS_TO_SAVE = 60_000;

function save({ name, text }: Download): void {
  // Some browsers add ".txt" to the name of plain text.
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE);
}

export function clearResult(): void {
  byId('result').hidden = true;
  byId('sheet').replaceChildren();
}

export function listParts({ parts }: Answer): void {
  byId('part').replaceChildren(...parts.map(({ label }) => make('option', {}, label)));
  byId('parts').hidden = parts.length < 2;
}

/** In an overview, each cluster gets a button that leads to its part. */
export function linkParts({ parts }: Answer, show: (part: number) => void): void {
  parts.forEach(({ id }, part) => {
    const section = id === undefined ? null : document.getElementById(id);
    section?.querySelector('.bar')?.append(button('Open', () => show(part), { ariaLabel: `Open ${id}` }));
  });
}

export function showSheet({ html, downloads }: Sheet): void {
  // In a template the report's own script and policy are inert.
  const report = make('template', { innerHTML: html }).content.getElementById('report') as HTMLElement;
  byId('downloads').replaceChildren(
    ...downloads.map((file) => button(file.label, () => save(file), { title: file.help })),
  );
  byId('sheet').replaceChildren(report);
  byId('result').hidden = false;
  if (report.querySelector('#viewer')) runReport(report);
}
