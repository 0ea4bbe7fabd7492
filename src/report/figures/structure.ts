// The consensus structure as a drawing in the plane. Unpaired columns in which most rows have a gap are left out.
import { sum } from 'd3-array';
import { pairKey } from '../coloring.js';
import { element, path, type Content } from '../markup.js';
import { FAINT, INK, inkOn, MUTED } from '../palette.js';
import { consensusLetter, partnerOf, type Column, type Picture } from '../picture.js';
import { label, line, type Figure } from './figure.js';
import { layOut, type Layout, type Point } from './layout.js';

/** Pixels in one step of the backbone. */
const UNIT = 16;
const RADIUS = 7.5;
const BORDER = 2.6 * UNIT;

export function structureFigure({ title, columns, pairs, codes }: Picture): Figure {
  const shown = [...columns.keys()].filter(
    (column) => columns[column].pair || (columns[column].occupancy >= 0.5 && !columns[column].isFlank),
  );
  const placeOf = new Map(shown.map((column, place) => [column, place]));
  const partner = Int32Array.from(shown, (column) => {
    const { pair } = columns[column];
    return pair && !pair.pseudoknot ? (placeOf.get(partnerOf(pair, column)) ?? -1) : -1;
  });
  const layout = layOut(partner);
  const { project, width, height } = frame(layout.points, uprightAngle(layout, partner));
  const points = layout.points.map(project);
  const rungs = pairs.map(({ left, right, pseudoknot }) => {
    const [from, to] = [left, right].map((column) => points[placeOf.get(column) ?? 0]);
    return line(
      from.x,
      from.y,
      to.x,
      to.y,
      pseudoknot ? { stroke: MUTED, 'stroke-dasharray': '3 3' } : { stroke: INK, 'stroke-width': 1.5 },
    );
  });
  const body = [
    element('path', { d: backbone(layout, points), fill: 'none', stroke: FAINT, 'stroke-width': 1.5 }),
    rungs,
    element(
      'g',
      { 'text-anchor': 'middle', 'font-size': 10 },
      shown.map((column, place) => residue(columns[column], points[place])),
    ),
    element('g', { 'text-anchor': 'middle', 'font-size': 9 }, numbers(shown, layout, project)),
  ];
  const targets = shown.map((column, at) =>
    element('circle', { cx: points[at].x, cy: points[at].y, r: RADIUS + 1, 'data-column': column }),
  );
  return { title: `${title}: consensus structure`, width, height, body, targets, key: pairKey(codes.length) };
}

/** The turn that makes the outermost helices point up. The outermost loop lies around the origin. */
function uprightAngle({ points, loopAfter }: Layout, partner: Int32Array): number {
  const stems = loopAfter[points.length - 1].residues
    .filter((residue) => partner[residue] >= 0)
    .map((residue) => points[residue]);
  return (
    -Math.PI / 2 -
    Math.atan2(
      sum(stems, ({ y }) => y),
      sum(stems, ({ x }) => x),
    )
  );
}

/** Leaves a drawing upright unless another turn lets it fill a page clearly better. */
function frame(
  points: readonly Point[],
  upright: number,
): { project: (point: Point) => Point; width: number; height: number } {
  const frames = Array.from({ length: 24 }, (_, step) => {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => UNIT * part(upright + (step * Math.PI) / 12));
    const [xs, ys] = [points.map(({ x, y }) => cos * x - sin * y), points.map(({ x, y }) => sin * x + cos * y)];
    const [left, top] = [Math.min(...xs) - BORDER, Math.min(...ys) - BORDER];
    const [width, height] = [Math.max(...xs) + BORDER - left, Math.max(...ys) + BORDER - top];
    const project = ({ x, y }: Point): Point => ({ x: cos * x - sin * y - left, y: sin * x + cos * y - top });
    return { project, width, height, size: Math.max(width, height, 560) * (step === 0 ? 0.85 : 1) };
  });
  return frames.reduce((best, other) => (other.size < best.size ? other : best));
}

function backbone({ loopAfter, stepLength }: Layout, points: readonly Point[]): string {
  const steps = points.slice(1).map(({ x, y }, from) => {
    const { radius, residues } = loopAfter[from];
    if (residues.length <= 4 && stepLength[from] < 1.5) return path`L${x} ${y}`;
    return path`A${UNIT * radius} ${UNIT * radius} 0 ${Number(stepLength[from] > Math.PI * radius)} 1 ${x} ${y}`;
  });
  return path`M${points[0].x} ${points[0].y}` + steps.join('');
}

function residue(column: Column, { x, y }: Point): Content {
  const fill = column.pair?.color ?? '#ffffff';
  const letter = consensusLetter(column);
  return [
    element('circle', {
      cx: x,
      cy: y,
      r: RADIUS,
      fill,
      stroke: column.pair ? MUTED : FAINT,
      'stroke-width': column.pair ? 0.5 : 1,
    }),
    label(x, y + 3.4, letter, {
      fill: inkOn(fill),
      'font-weight': letter === letter.toUpperCase() ? 'bold' : undefined,
    }),
  ];
}

/** The two ends and every tenth column, written outside the backbone where there is room. */
function numbers(shown: readonly number[], { points, loopAfter }: Layout, project: (point: Point) => Point): Content {
  const taken = [...points];
  return shown.map((column, place) => {
    const end = place === 0 ? '5′' : place === shown.length - 1 ? '3′' : undefined;
    if (!end && (column + 1) % 10 !== 0) return undefined;
    const { x, y } = points[place];
    for (const { center } of [loopAfter[place], loopAfter.at(place - 1) ?? loopAfter[place]]) {
      for (const turn of [0, -0.6, 0.6, Math.PI]) {
        const angle = Math.atan2(y - center.y, x - center.x) + turn;
        const out = (distance: number): Point => ({
          x: x + distance * Math.cos(angle),
          y: y + distance * Math.sin(angle),
        });
        const spot = out(1.55);
        if (taken.some((other) => Math.hypot(other.x - spot.x, other.y - spot.y) < 1.2)) continue;
        taken.push(spot);
        const [from, to, at] = [out(0.5), out(0.9), spot].map(project);
        return [line(from.x, from.y, to.x, to.y, { stroke: FAINT }), label(at.x, at.y + 3, end ?? String(column + 1))];
      }
    }
    return undefined;
  });
}
