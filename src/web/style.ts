// What the page adds to the report's style sheet.
import { MONO } from '../report/figures/figure.js';
import { FAINT, GRID, INK, MUTED, SERIES_HUES, tint } from '../report/palette.js';

const [ACCENT, ALARM] = SERIES_HUES;

export const STYLE = `
[hidden] { display: none !important; }
.app { max-width: 1400px; margin: 0 auto; padding: 0 20px; }
.app h1 { font-weight: 400; }
.app h1 span { margin-right: 6px; color: ${ACCENT}; font-weight: 700; }
#promise { margin: 0 0 14px; color: ${MUTED}; }
.row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
.heading { display: block; margin-bottom: 6px; padding: 0; font-size: 15px; font-weight: 700; }
.app button, .app select, #remedy { min-height: 32px; padding: 4px 12px; border: 1px solid ${FAINT}; border-radius: 6px; background: #fff;
  color: ${INK}; font: inherit; cursor: pointer; }
.app button:enabled:hover, #remedy:hover { background: ${GRID}; }
.app button:disabled { opacity: 0.5; cursor: default; }
:focus-visible { outline: 2px solid ${INK}; outline-offset: 2px; }

#input { display: grid; grid-template-columns: minmax(0, 1fr) 380px; gap: 14px 28px; }
#text { display: block; width: 100%; margin-bottom: 8px; padding: 8px; border: 1px solid ${FAINT}; border-radius: 6px;
  font: 13px/1.5 ${MONO}; resize: vertical; }
#text::placeholder { color: ${FAINT}; }
#text:has(+ #files li)::placeholder { color: ${MUTED}; }
#text.dropping { outline: 3px dashed ${ACCENT}; background: ${tint(ACCENT, 0.08)}; }
#files { display: flex; flex-wrap: wrap; gap: 0 8px; max-height: 130px; margin: 0; padding: 0; overflow: auto; list-style: none; }
#files li { display: flex; align-items: center; margin-bottom: 8px; padding-left: 10px; border-radius: 6px;
  background: ${tint(ACCENT, 0.12)}; overflow-wrap: anywhere; }
#files button { border: 0; background: none; }
#together { margin: 0 0 8px; }
#examples { margin-left: auto; color: ${MUTED}; }
fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
.choice { display: grid; grid-template-columns: 26px 1fr; align-items: center; margin-bottom: 8px; }
.choice input { width: 17px; height: 17px; margin: 0; accent-color: ${ACCENT}; }
.choice label { cursor: pointer; }
.choice p { grid-column: 2; margin: 0; }
.choice code { font: 11px ${MONO}; white-space: nowrap; }
.choice :disabled ~ * { opacity: 0.5; cursor: default; }

#actions { gap: 8px 14px; margin-top: 10px; scroll-margin: 12px; }
#align, #stop { min-height: 40px; padding-inline: 32px; font-size: 16px; font-weight: 600; scroll-margin: 60px; }
#align { border-color: ${ACCENT}; background: ${ACCENT}; color: #fff; }
#align:enabled:hover { border-color: ${INK}; background: ${INK}; }
#running { font-variant-numeric: tabular-nums; }
#bar { accent-color: ${ACCENT}; }
#warnings { max-height: 200px; overflow: auto; }
.app .notice { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 10px; margin: 10px 0 0; color: ${INK}; font-size: 14px; }
#problem .notice { border-color: ${ALARM}; background: ${tint(ALARM, 0.08)}; }
#result { margin-top: 16px; outline: 0; }
#result > .app { gap: 8px 28px; }
#remedy { margin-bottom: 12px; border-color: ${ACCENT}; color: ${ACCENT}; font-weight: 600; text-align: left; }
footer.app { padding-block: 6px 20px; color: ${MUTED}; font-size: 12.5px; }
footer p { margin: 6px 0; overflow-wrap: anywhere; }
summary { width: fit-content; cursor: pointer; }

@media (max-width: 860px) { #input { grid-template-columns: minmax(0, 1fr); } #examples { margin-left: 0; } }
/* Phones zoom into a box whose letters are smaller. */
@media (pointer: coarse) { #text { height: 170px; font-size: 16px; } }
@media (max-width: 600px) { #examples span { width: 100%; } .app { padding-inline: 10px; } .app h1 { font-size: 20px; } .app button { padding-inline: 9px; } }
@media print { .app { display: none; } }
`;
