// Builds one small shop on each framework's npm build into the folder given: NAME/index.html and what it loads.
// Every shop fetches /items.json, and has the client-side routes /NAME/, /NAME/about and /NAME/item/ID.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { compile } from 'svelte/compiler';

const here = path => fileURLToPath(new URL(path, import.meta.url));
const out = process.argv[2];
const svelte = {
  name: 'svelte',
  setup: plugin => plugin.onLoad({ filter: /\.svelte$/ }, ({ path }) =>
    ({ contents: compile(readFileSync(path, 'utf8'), { css: 'injected' }).js.code })),
};
const page = (name, head) => {
  mkdirSync(`${out}/${name}`, { recursive: true });
  writeFileSync(`${out}/${name}/index.html`, `<!doctype html><meta charset=utf-8><title>Loading</title>${head}
<body><noscript>Switch scripts on.</noscript><div id=app></div>`);
};

for (const [name, entry] of Object.entries({
  react: 'react.jsx', login: 'login.jsx', preact: 'preact.jsx', vue: 'vue.js', lit: 'lit.js', svelte: 'svelte.js',
})) {
  page(name, `<script type=module src=/${name}/app.js></script>`);
  await build({
    entryPoints: { app: here(entry) }, outdir: `${out}/${name}`, bundle: true, minify: true, splitting: true, format: 'esm',
    jsx: 'automatic', jsxImportSource: name === 'preact' ? 'preact' : 'react', plugins: [svelte], logLevel: 'error',
    alias: { vue: 'vue/dist/vue.esm-bundler.js' },
    define: { 'process.env.NODE_ENV': '"production"', __VUE_OPTIONS_API__: 'true', __VUE_PROD_DEVTOOLS__: 'false' },
  });
}

page('jquery', '<script src=/jquery/jquery.js></script><script src=/jquery/app.js></script>');
copyFileSync(here('../node_modules/jquery/dist/jquery.min.js'), `${out}/jquery/jquery.js`);
copyFileSync(here('jquery.js'), `${out}/jquery/app.js`);
writeFileSync(`${out}/items.json`, JSON.stringify(
  Array.from({ length: 30 }, (_, i) => ({ id: i + 1, name: `Tea № ${i + 1} <緑茶>`, price: 950.5 * (i + 1), sold: i % 4 === 0 }))));
