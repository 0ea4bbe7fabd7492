// The page's style sheet.
import { MONO } from '../figures/figure.js';
import { CELL } from '../figures/tracks.js';
import { FAINT, GRID, INK, MUTED } from '../palette.js';

/** Dark outlines alone are lost on dark hues. */
const GLOW = '#ffb000';
/** Around the part of the overview that is in sight. Browsers drop a rule that names another's slider thumb. */
const FRAME = `box-sizing: border-box; width: max(12px, 100cqw * var(--share)); height: 44px; border: 2px solid ${INK};
  border-radius: 3px; background: none; box-shadow: inset 0 0 0 1px #fff;`;

export const STYLE = `
* { box-sizing: border-box; }
body { margin: 0; background: #f4f6f8; color: ${INK}; font: 14px/1.45 system-ui, Helvetica, Arial, sans-serif; }
header, main { max-width: 1400px; margin: 0 auto; padding: 0 20px; }
h1 { margin: 22px 0 8px; font-size: 24px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 0 auto 0 0; font-size: 15px; }
.remark { margin: -4px 0 12px; color: ${MUTED}; overflow-wrap: anywhere; }
dl { display: flex; flex-wrap: wrap; gap: 6px 28px; margin: 0 0 16px; }
dt { color: ${MUTED}; font-size: 12px; }
dd { margin: 0; font-size: 17px; font-weight: 600; }
main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 460px), 1fr)); gap: 14px; padding-bottom: 20px; }
section { min-width: 0; padding: 12px 16px; border: 1px solid ${GRID}; border-radius: 8px; background: #fff; }
section.wide, section.zoomed { grid-column: 1 / -1; }
section p { margin: 8px 0 0; color: ${MUTED}; font-size: 12.5px; }
.bar { display: flex; flex-wrap: wrap; align-items: center; gap: 6px 14px; margin-bottom: 10px; }
.choices { display: flex; flex-wrap: wrap; gap: 2px 10px; color: ${MUTED}; }
.bar label { color: ${INK}; cursor: pointer; }
.bar input { margin: 0 5px 0 0; vertical-align: -1px; }
.bar a, .bar button { padding: 1px 9px; border: 1px solid ${FAINT}; border-radius: 5px; background: #fff; color: inherit;
  font: inherit; font-size: 12px; text-decoration: none; cursor: pointer; }
.bar a:hover, .bar button:hover, .bar [aria-pressed=true] { background: ${GRID}; }
.drawing svg { display: block; max-width: 100%; max-height: 560px; height: auto; margin: 0 auto; }
#structure:not(.zoomed) svg { width: 100%; height: 526px; }
.zoomed .drawing { max-height: 85vh; overflow: auto; }
.zoomed .drawing svg { min-width: min(100%, 1100px); max-width: none; max-height: none; }
[data-key] svg { max-width: 100%; height: auto; margin: 6px 18px 0 0; vertical-align: top; }
.notice { margin: 0 0 12px; padding: 6px 12px; border-left: 4px solid ${GLOW}; background: #fff; overflow-wrap: anywhere; }
.rows { max-height: 360px; overflow: auto; }
.tree { max-height: 60vh; }
.motif svg { width: 100%; height: 340px; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th { position: sticky; top: 0; background: #fff; color: ${MUTED}; font-weight: normal; }
th, td { padding: 2px 24px 2px 0; border-bottom: 1px solid ${GRID}; text-align: left; white-space: nowrap; }

#overview { container-type: inline-size; position: relative; height: 44px; }
#overview canvas, #overview input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; }
#overview canvas { padding: 3px 0; image-rendering: pixelated; }
#overview input { appearance: none; background: none; cursor: ew-resize; }
#overview input::-webkit-slider-thumb { appearance: none; ${FRAME} }
#overview input::-moz-range-thumb { ${FRAME} }
#in-sight { margin: 2px 0 6px; }
#in-sight:empty { display: none; }
#viewer { display: grid; grid-template-columns: max-content max-content; max-height: max(320px, 66vh); overflow: auto; }
#corner, #names { position: sticky; left: 0; max-width: min(280px, 35vw); padding-right: 12px; background: #fff;
  font: 11px/${CELL.height}px ${MONO}; }
#corner div, #names div { overflow: hidden; text-overflow: ellipsis; white-space: pre; }
#names div { height: ${CELL.height}px; }
#names { z-index: 1; }
#corner, #tracks { top: 0; padding-bottom: 4px; border-bottom: 1px solid ${GRID}; }
#corner { z-index: 3; color: ${MUTED}; }
#tracks { position: sticky; z-index: 2; background: #fff; }
#tracks svg, #residues { display: block; }
#residues { position: sticky; cursor: crosshair; }

[data-column] { fill: transparent; }
[data-column].stroke { fill: none; stroke: transparent; }
rect.lit { fill: rgba(27, 31, 36, 0.1); stroke: ${INK}; stroke-width: 0.6; vector-effect: non-scaling-stroke; }
circle.lit { stroke: ${INK}; stroke-width: 3; vector-effect: non-scaling-stroke; }
[data-column].stroke.lit { stroke: ${INK}; }
circle.lit, .stroke.lit { filter: drop-shadow(0 0 2px ${GLOW}) drop-shadow(0 0 3px ${GLOW}); }
#readout { position: sticky; z-index: 4; bottom: 0; padding: 8px 20px; overflow: hidden; background: ${INK}; color: #fff;
  font-size: 13px; text-overflow: ellipsis; white-space: nowrap; pointer-events: none; }
#readout.idle { background: ${GRID}; color: ${INK}; }
@media (min-width: 601px) { .wide:not(.zoomed) [data-zoom] { display: none; } }
@media (max-width: 600px) {
  .zoomed .drawing svg { min-width: 600px; }
  header, main { padding-inline: 10px; }
  section { padding: 10px; }
  h2 { flex: 1; }
  .tree svg { max-width: 100%; height: auto; }
  .choices { order: 1; width: 100%; font-size: 12px; }
  #structure:not(.zoomed) svg { height: auto; }
  #readout { padding: 8px 10px; white-space: normal; }
  #readout.idle { position: static; }
}
@media print { #readout, .bar a, .bar button { display: none; } section { break-inside: avoid; } }
`;
