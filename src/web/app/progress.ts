// The bar and the line that show a run's progress.
import type { News } from '../protocol.js';
import { byId } from './dom.js';

const MILLISECONDS_BETWEEN_TICKS = 500;

export interface ProgressLine {
  show(news: Exclude<News, { kind: 'warning' }>): void;
  seconds(): number;
  close(): void;
}

export function openProgress(): ProgressLine {
  const [frame, bar, stage, clock] = ['running', 'bar', 'stage', 'clock'].map((id) => byId(id));
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const tick = (): string => (clock.textContent = `${Math.floor(seconds())} s`);
  const timer = setInterval(tick, MILLISECONDS_BETWEEN_TICKS);
  let widestGap = 0;

  function draw(text: string, share = NaN): void {
    stage.textContent = text;
    if (Number.isFinite(share)) bar.setAttribute('value', String(share));
    else bar.removeAttribute('value');
  }

  tick();
  draw('reading');
  frame.hidden = false;
  return {
    show(news) {
      if (news.kind === 'work') {
        const { done = NaN, count } = news;
        return draw(count === undefined ? news.stage : `${news.stage}: ${done} of ${count}`, done / (count ?? NaN));
      }
      const { score, bound } = news;
      if (Number.isFinite(bound - score)) widestGap = Math.max(widestGap, bound - score);
      const figures = Object.entries({ score, bound }).filter(([, value]) => Number.isFinite(value));
      const text = figures.map(([name, value]) => `${name} ${value.toFixed(2)}`).join(', ');
      // The bar fills as the gap between the two closes.
      draw(`searching: ${text}`, 1 - (bound - score) / widestGap);
    },
    seconds,
    close() {
      clearInterval(timer);
      frame.hidden = true;
    },
  };
}
