// Builds one small shop on each framework's npm build, serves them on loopback until its input ends, and prints where.
// Every shop fetches /items.json, and has the client-side routes /NAME/, /NAME/about and /NAME/item/ID.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, relative } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';

const here = path => fileURLToPath(new URL(path, import.meta.url));
const page = head => `<!doctype html><title>Loading</title>${head}<body><noscript>Switch scripts on.</noscript><div id=app></div>`;
const items = Array.from({ length: 30 }, (_, i) => ({ id: i + 1, name: `Tea № ${i + 1} <緑茶>`, price: 950.5 * (i + 1), sold: i % 4 === 0 }));
const files = new Map(Object.entries({
  '/items.json': JSON.stringify(items),
  '/jquery/': page('<script src=/jquery/jquery.js></script><script src=/jquery/app.js></script>'),
  '/jquery/jquery.js': readFileSync(here('../node_modules/jquery/dist/jquery.min.js')),
  '/jquery/app.js': readFileSync(here('jquery.js')),
  '/platform/': readFileSync(here('platform.html')),
  '/platform/about.js': readFileSync(here('about.js')),
}));
const svelte = {
  name: 'svelte',
  setup: plugin => plugin.onLoad({ filter: /\.svelte$/ }, ({ path }) =>
    ({ contents: compile(readFileSync(path, 'utf8'), { css: 'injected' }).js.code })),
};

for (const entry of ['react.jsx', 'login.jsx', 'preact.jsx', 'vue.js', 'lit.js', 'svelte.js']) {
  const [name] = entry.split('.');
  const { outputFiles } = await build({
    entryPoints: { app: here(entry) }, outdir: here(name), write: false, bundle: true, minify: true, splitting: true, format: 'esm',
    jsx: 'automatic', jsxImportSource: name === 'preact' ? 'preact' : 'react', plugins: [svelte], logLevel: 'error',
    absWorkingDir: here('.'), alias: { vue: 'vue/dist/vue.esm-bundler.js' },
    define: { 'process.env.NODE_ENV': '"production"', __VUE_OPTIONS_API__: 'true', __VUE_PROD_DEVTOOLS__: 'false' },
  });
  files.set(`/${name}/`, page(`<script type=module src=/${name}/app.js></script>`));
  for (const file of outputFiles) files.set(`/${name}/${relative(here(name), file.path)}`, file.contents);
}

const types = { '': 'text/html', '.js': 'text/javascript', '.json': 'application/json' };
const server = createServer(async (request, response) => {
  const path = request.url.split('?')[0];
  const body = request.method === 'POST' ? await text(request) : files.get(extname(path) ? path : `/${path.split('/')[1]}/`);
  response.writeHead(body === undefined ? 404 : 200, { 'Content-Type': `${types[extname(path)]}; charset=utf-8` }).end(body);
}).listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/`));
process.stdin.resume().on('end', process.exit);
