// HTML and SVG built from elements. A plain string is always text, so a user's name can never become markup.

export interface Markup {
  readonly markup: string;
}

export type Content = Markup | string | number | false | undefined | readonly Content[];
/** A list is the lines of a value. */
export type Attributes = Readonly<Record<string, string | number | readonly string[] | undefined>>;

/** Control characters would drive a terminal, and XML forbids most of them. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, '\ufffd');
}

/** Two decimals are finer than any screen or printer. */
export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

function escaped(value: string | number): string {
  if (typeof value === 'number') return String(rounded(value));
  return printable(value).replace(/[&<>"]/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

export function serialize(content: Content): string {
  if (content === undefined || content === false) return '';
  if (typeof content !== 'object') return escaped(content);
  return 'markup' in content ? content.markup : content.map(serialize).join('');
}

/** The opening tag alone, for HTML's void elements. */
export function openTag(name: string, attributes: Attributes): Markup {
  let markup = `<${name}`;
  for (const [key, value] of Object.entries(attributes))
    if (value !== undefined)
      markup += ` ${key}="${typeof value === 'object' ? value.map(escaped).join('&#10;') : escaped(value)}"`;
  return { markup: `${markup}>` };
}

export function element(name: string, attributes: Attributes, ...children: Content[]): Markup {
  return { markup: `${openTag(name, attributes).markup}${serialize(children)}</${name}>` };
}

/** A template for SVG path data, whose numbers are rounded. */
export function path(parts: TemplateStringsArray, ...values: number[]): string {
  return String.raw(parts, ...values.map(rounded));
}
