// Signing in, the list of jobs, the nodes, and the loops that keep them fresh.

import { call, NotSignedIn, useToken } from './api.js';
import { record } from './chart.js';
import { badge, byId, count, element, muted, show, table } from './dom.js';
import { showDetails, showJob } from './job.js';

const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

let shownId = null;

async function attempt(action) {
  try {
    await action();
    byId('notice').textContent = '';
  } catch (error) {
    if (!(error instanceof NotSignedIn)) byId('notice').textContent = error instanceof TypeError ? 'The node does not answer.' : error.message;
    else if (!byId('sign-in').open) byId('sign-in').showModal();
  }
}

// Each loop rests at least three times as long as its last round took, so a large job is not asked more than it can bear.
async function keepFresh(period, refresh) {
  for (;;) {
    const started = performance.now();
    if (!document.hidden && !byId('sign-in').open) await attempt(refresh);
    await pause(Math.max(period, 3 * (performance.now() - started)));
  }
}

async function showJobs() {
  const { jobs } = await call('jobs');
  const current = jobs.find(job => `#${job.id}` === location.hash) ?? jobs[0];
  jobs.forEach(record);
  show('jobs', ...jobs.map(job => element('a', { href: `#${job.id}`, ariaCurrent: job === current ? 'page' : null },
    element('strong', {}, job.firstSeed), badge(job.state), ` ${count(job.totals.fetched)} fetched`)));
  byId('empty').hidden = current !== undefined;
  byId('job').hidden = current === undefined;
  const isAnother = shownId !== (shownId = current?.id);
  if (current) showJob(current, attempt);
  if (current && isAnother) await showDetails();
}

async function showNodes() {
  const shard = ([name, hosts]) => element('i', { className: hosts > 0 ? 'busy' : '', title: `Shard ${name}: ${hosts} hosts at work` });
  const rows = (await call('nodes')).map(node => [
    [node.address, node.isThis ? muted('this node') : null],
    badge(node.status),
    node.roles.join(', '),
    count(Object.values(node.shards).reduce((sum, hosts) => sum + hosts, 0)),
    element('div', { className: 'shards' }, ...Object.entries(node.shards).map(shard)),
  ]);
  show('nodes', table(['Node', 'Status', 'Roles', 'Hosts at work', 'Shards'], rows, 'This node has not joined its cluster yet.'));
}

function onSubmit(id, send) {
  const form = byId(id).querySelector('form');
  form.onsubmit = async event => {
    event.preventDefault();
    try {
      await send(form.elements);
      form.querySelector('.problem').textContent = '';
      byId(id).close();
      await attempt(() => Promise.all([showJobs(), showNodes()]));
    } catch (error) {
      form.querySelector('.problem').textContent = error.message;
    }
  };
}

onSubmit('sign-in', fields => {
  useToken(fields.token.value);
  return call('jobs?limit=1');
});

onSubmit('new-job', async fields => {
  const number = field => field.value === '' ? undefined : field.valueAsNumber;
  const job = await call('jobs', 'POST', {
    seeds: fields.seeds.value.split(/\s+/).filter(Boolean),
    scope: fields.scope.value,
    depth: number(fields.depth),
    maxPages: number(fields.maxPages),
    delay: number(fields.delay),
    screenshots: fields.screenshots.checked,
  });
  location.hash = job.id;
});

byId('start').onclick = () => byId('new-job').showModal();
byId('new-job').querySelector('[name=close]').onclick = () => byId('new-job').close();
addEventListener('hashchange', () => attempt(showJobs));

keepFresh(1000, showJobs);
keepFresh(2000, () => shownId && showDetails());
keepFresh(2000, showNodes);
