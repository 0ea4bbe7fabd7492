// A section of the page that is one table.
import { element, type Content } from '../markup.js';

export interface Table {
  readonly id: string;
  readonly heading: string;
  readonly header: readonly string[];
  readonly lines: readonly (readonly string[])[];
  readonly caption: string;
}

/** Nothing, if the table has no lines. */
export function tableSection({ id, heading, header, lines, caption }: Table): Content {
  const line = (tag: string, cells: readonly string[]): Content =>
    element(
      'tr',
      {},
      cells.map((cell) => element(tag, {}, cell)),
    );
  const table = element(
    'table',
    {},
    element('thead', {}, line('th', header)),
    element(
      'tbody',
      {},
      lines.map((cells) => line('td', cells)),
    ),
  );
  return (
    lines.length > 0 &&
    element(
      'section',
      { id, class: 'wide' },
      element('div', { class: 'bar' }, element('h2', {}, heading)),
      element('div', { class: 'rows', tabindex: 0 }, table),
      element('p', {}, caption),
    )
  );
}
