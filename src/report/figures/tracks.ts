// The lines that go with an alignment's rows: ruler, consensus, structure, pair types and bars.
import { range } from 'd3-array';
import { runs } from '../coloring.js';
import { element, path, type Content } from '../markup.js';
import { CONFIDENCE_HUE, FAINT, GRID, INK, inkOn, MUTED, RECEDING, tint } from '../palette.js';
import { consensusLetter, pairTypeDigits, type Column, type Picture } from '../picture.js';
import { label, line, MONO, rectangle } from './figure.js';

/** The size of a residue's box, in pixels. */
export const CELL = { width: 12, height: 16 };

export interface Track {
  readonly name: string;
  readonly height: number;
  /** Draws the columns from `start` up to `end`, with the top left corner at the origin. */
  draw(start: number, end: number): Content;
}

/** The colour of a letter without a background. */
export function plainInk(symbol: string, { isFlank }: Column): string {
  if (/[-.~_:,]/.test(symbol)) return isFlank ? GRID : FAINT;
  return isFlank ? RECEDING : INK;
}

/** Each letter is placed on its own, so the columns line up in any font. */
export function letterTrack(
  { columns }: Picture,
  name: string,
  text: string,
  colorAt: (column: number) => string | undefined = () => undefined,
): Track {
  const draw = (start: number, end: number): Content => {
    const boxes: Content[] = [];
    const byInk = new Map<string, { places: number[]; letters: string }>();
    for (const run of runs(start, end, colorAt)) {
      const x = (run.start - start) * CELL.width;
      if (run.color) boxes.push(rectangle(x, 0, (run.end - run.start) * CELL.width, CELL.height, { fill: run.color }));
      for (let column = run.start; column < run.end; column++) {
        if (text[column] === ' ') continue;
        const ink = run.color ? inkOn(run.color) : plainInk(text[column], columns[column]);
        const group = byInk.get(ink) ?? { places: [], letters: '' };
        byInk.set(ink, group);
        group.places.push((column - start + 0.5) * CELL.width);
        group.letters += text[column];
      }
    }
    const texts = [...byInk].map(([fill, { places, letters }]) =>
      element('text', { x: places.join(' '), y: 12, fill }, letters),
    );
    return element(
      'g',
      { 'font-family': MONO, 'font-size': 12, 'text-anchor': 'middle', 'shape-rendering': 'crispEdges' },
      boxes,
      texts,
    );
  };
  return { name, height: CELL.height, draw };
}

export function rulerTrack(side: 'above' | 'below'): Track {
  const [baseline, tick] = side === 'above' ? [12, 15] : [16, 1];
  const mark = (number: number, x: number, last: boolean): Content => [
    label(last ? x + CELL.width / 2 : x, baseline, String(number), {
      'text-anchor': last ? 'end' : 'middle',
      'font-size': 10,
    }),
    line(x, tick, x, tick + 4, { stroke: MUTED }),
  ];
  const draw = (start: number, end: number): Content =>
    range(start + 1, end + 1)
      .filter((number) => number === 1 || number % 10 === 0)
      .map((number) => mark(number, (number - start - 0.5) * CELL.width, number > 1 && number === end));
  return { name: '', height: 20, draw };
}

function barTrack(name: string, columns: readonly Column[], value: (column: Column) => number, fill: string): Track {
  const height = 20;
  const bar = (column: Column, at: number): string =>
    column.isFlank
      ? ''
      : path`M${at * CELL.width + 1} ${height - 1}v${-(height - 4) * value(column)}h${CELL.width - 2}V${height - 1}z`;
  return {
    name,
    height,
    draw: (start, end) => element('path', { d: columns.slice(start, end).map(bar).join(''), fill }),
  };
}

/** The tracks that sum up the columns, where the alignment has their data. */
export function summaryTracks(picture: Picture): Track[] {
  const { family, columns, pairs } = picture;
  const tracks = [
    letterTrack(
      picture,
      'consensus',
      columns.map((column) => (column.isFlank ? ' ' : consensusLetter(column))).join(''),
    ),
  ];
  if (family.structure !== undefined)
    tracks.push(letterTrack(picture, 'structure', family.structure, (column) => columns[column].pair?.color));
  if (pairs.length > 0) tracks.push(letterTrack(picture, 'pair types', pairTypeDigits(picture)));
  tracks.push(barTrack('conservation', columns, (column) => column.conservation, FAINT));
  if (columns.some((column) => column.confidence !== undefined)) {
    tracks.push(barTrack('confidence', columns, (column) => column.confidence ?? 0, tint(CONFIDENCE_HUE, 0.55)));
  }
  return tracks;
}

/** Tracks drawn one under the other; `beside` adds to each. */
export function stacked(
  tracks: readonly Track[],
  start: number,
  end: number,
  beside?: (track: Track) => Content,
): { body: Content; height: number } {
  let height = 0;
  const body = tracks.map((track) => {
    const top = height;
    height += track.height;
    return element('g', { transform: `translate(0 ${top})` }, beside?.(track), track.draw(start, end));
  });
  return { body, height };
}
