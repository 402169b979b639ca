// URLs finished per second, from the totals that this tab has seen.

import { byId, count, show } from './dom.js';

const POINTS = 120;
const samples = new Map();

function svg(tag, attributes) {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  return made;
}

export function record({ id, state, totals }) {
  const series = samples.get(id) ?? [];
  const done = totals.fetched + totals.unchanged + totals.failed;
  if (state === 'running' || (series.length > 0 && series.at(-1).done !== done)) {
    samples.set(id, [...series.slice(-POINTS), { at: performance.now(), done }]);
  }
}

export function draw({ id, state }) {
  const series = samples.get(id) ?? [];
  const rates = series.slice(1).map((sample, i) => Math.max(0, sample.done - series[i].done) * 1000 / (sample.at - series[i].at));
  const peak = Math.max(1, ...rates);
  const width = Math.max(30, rates.length - 1);
  const line = rates.map((rate, x) => `${x},${100 - 95 * rate / peak}`).join(' ');
  const chart = svg('svg', { viewBox: `0 0 ${width} 100`, preserveAspectRatio: 'none', role: 'img', 'aria-label': 'URLs per second' });
  chart.append(svg('polygon', { points: `0,100 ${line} ${Math.max(0, rates.length - 1)},100` }), svg('polyline', { points: line }));
  show('chart', chart);
  byId('rate').textContent = rates.length === 0 ? 'is drawn while the job runs'
    : `${state === 'running' ? `${count(rates.at(-1))} URLs/s now, ` : ''}${count(peak)} URLs/s at most`;
}
