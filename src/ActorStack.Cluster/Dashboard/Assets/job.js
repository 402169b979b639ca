// The panels of the job that is shown.

import { call, objectUrl } from './api.js';
import { draw } from './chart.js';
import { badge, byId, count, element, muted, show, size, table } from './dom.js';

const ACTIONS = { running: ['pause', 'cancel'], paused: ['resume', 'cancel'], failed: ['resume', 'cancel'] };
const PICTURES_AT_ONCE = 24, MOST_PICTURES = 1000;

let view = {};

export function showJob(job, attempt) {
  if (view.id !== job.id) {
    view = { id: job.id, reason: '', pictures: new Set(), picturesWanted: PICTURES_AT_ONCE, attempt };
    byId('search').value = '';
    byId('gallery').querySelectorAll('img').forEach(image => URL.revokeObjectURL(image.src));
    ['gallery', 'job-actions', 'reasons', 'results'].forEach(id => show(id));
  }

  const { totals } = job;
  const button = (label, action) => element('button', { onclick: () => attempt(action) }, label);
  byId('job-seed').textContent = job.firstSeed;
  show('job-about', badge(job.state), element('span', {}, ` ${job.id}, started ${new Date(job.createdAt).toLocaleString()}. ${job.problem ?? ''}`));
  show('job-actions',
    ...(ACTIONS[job.state] ?? []).map(action => button(action[0].toUpperCase() + action.slice(1), () => call(`jobs/${job.id}/${action}`, 'POST'))),
    ...['csv', 'wacz'].map(format => button(format.toUpperCase(), () => save(job.id, format))));
  show('totals', ...['fetched', 'queued', 'failed', 'blocked', 'skipped'].map(name => [name, count(totals[name])])
    .concat(totals.pagesToOpen > 0 ? [['to render', count(totals.pagesToOpen)]] : [], [['received', size(totals.bytesReceived)]])
    .map(([name, value]) => element('div', {}, element('strong', {}, value), muted(name))));
  draw(job);
}

export const showDetails = () => Promise.all([showHosts(view), showReasons(view), showResults(view), showPictures(view)]);

async function save(id, format) {
  element('a', { href: await objectUrl(`jobs/${id}/export?format=${format}`), download: `${id}.${format}` }).click();
}

async function showHosts(mine) {
  const hosts = await call(`jobs/${mine.id}/hosts`);
  if (mine === view) show('hosts', table(['Host', 'Queued', 'Node'], hosts.map(host => [host.host, count(host.queued), host.node ?? 'waiting']), 'No host has work.'));
}

async function showReasons(mine) {
  const reasons = await call(`jobs/${mine.id}/reasons`);
  const choose = reason => mine.attempt(async () => { mine.reason = mine.reason === reason ? '' : reason; await showDetails(); });
  const link = reason => element('button', { className: 'link', onclick: () => choose(reason) }, reason === mine.reason ? `${reason} ✕` : reason);
  if (mine === view) show('reasons', table(['Reason', 'Outcome', 'URLs'], reasons.map(row => [link(row.reason), badge(row.outcome), count(row.count)]), 'None.'));
}

async function showResults(mine) {
  const search = byId('search').value;
  const { results } = await call(`jobs/${mine.id}/results?${new URLSearchParams({ search, reason: mine.reason, limit: 100 })}`);
  const rows = results.map(row => [[row.url, muted(row.detail ?? row.title ?? '')], badge(row.outcome), row.status, row.contentType, row.size && size(row.size)]);
  if (mine === view && search === byId('search').value) show('results', table(['URL', 'Outcome', 'Status', 'Type', 'Size'], rows, 'No URL matches.'));
}

async function showPictures(mine) {
  const { results, next } = await call(`jobs/${mine.id}/results?withScreenshot=true&limit=${Math.min(mine.picturesWanted, MOST_PICTURES)}`);
  if (mine !== view) return;
  byId('pictures').hidden = results.length === 0;
  byId('more-pictures').hidden = next === null || results.length === MOST_PICTURES;
  for (const page of results.filter(row => !mine.pictures.has(row.id))) {
    mine.pictures.add(page.id);
    const src = await objectUrl(`jobs/${mine.id}/${page.screenshot}`);
    const link = element('a', { href: src, target: '_blank' }, element('img', { src, alt: page.url }));
    if (mine === view) byId('gallery').append(element('figure', {}, link, element('figcaption', { title: page.url }, page.title ?? page.url)));
  }
}

byId('search').oninput = () => view.attempt(() => showResults(view));
byId('more-pictures').onclick = () => view.attempt(() => showPictures(Object.assign(view, { picturesWanted: view.picturesWanted + PICTURES_AT_ONCE })));
