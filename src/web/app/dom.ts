// Elements of the page. Texts are only ever set as text.

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text: string, onclick: () => void, more: Partial<HTMLButtonElement> = {}): HTMLButtonElement {
  return make('button', { type: 'button', onclick, ...more }, text);
}

/** The value of one of the page's data blocks. */
export function dataOf<Value>(id: string): Value {
  return JSON.parse(byId(id).textContent);
}
