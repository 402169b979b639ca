// Serves ReplayWeb.page and a WACZ on loopback, opens one page of it in Chromium, and fails unless its styles and images load.
import fs from "node:fs";
import http from "node:http";
import { chromium } from "playwright-core";

const [wacz, url, picture] = process.argv.slice(2);
const viewer = name => new URL(`node_modules/replaywebpage/${name}`, import.meta.url);
const files = { "/ui.js": viewer("ui.js"), "/replay/sw.js": viewer("sw.js"), "/site.wacz": wacz };
const embed = `<!doctype html><script src="/ui.js"></script><body style="margin:0;height:100vh">
  <replay-web-page source="/site.wacz" url="${url.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></replay-web-page>`;

const server = http.createServer((request, response) => {
  const file = files[request.url.split("?")[0]];
  if (!file) return response.writeHead(200, { "Content-Type": "text/html" }).end(request.url === "/" ? embed : "");
  const size = fs.statSync(file).size;
  const range = /bytes=(\d+)-(\d*)/.exec(request.headers.range ?? "");
  const [start, end] = [Number(range?.[1] ?? 0), Math.min(Number(range?.[2] || size), size - 1)];
  response.writeHead(range ? 206 : 200, {
    "Content-Type": file === wacz ? "application/wacz" : "text/javascript; charset=utf-8",
    "Content-Length": end - start + 1,
    "Accept-Ranges": "bytes",
    ...(range && { "Content-Range": `bytes ${start}-${end}/${size}` }),
  });
  fs.createReadStream(file, { start, end }).pipe(response);
});
await new Promise(resolve => server.listen(0, "127.0.0.1", resolve));

// No name resolves and no other port answers, so whatever is shown has come out of the archive.
const { port } = server.address();
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  args: [`--host-resolver-rules=MAP 127.0.0.1:${port} 127.0.0.1:${port}, MAP * ~NOTFOUND`],
});
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });

  // The viewer opens its frame without waiting for its service worker, which loses the race on a busy machine.
  await page.goto(`http://127.0.0.1:${port}/replay/`);
  await page.evaluate(() => navigator.serviceWorker.register("sw.js?serveIndex=1").then(() => navigator.serviceWorker.ready).then(() => {}));

  const replayed = page.waitForEvent("framenavigated", { predicate: frame => frame.url().includes("mp_/"), timeout: 40_000 });
  await page.goto(`http://127.0.0.1:${port}/`);
  const frame = await replayed;
  await frame.waitForLoadState("load");
  const seen = await frame.evaluate(() => ({
    title: document.title,
    sheets: [...document.querySelectorAll("link[rel=stylesheet]")].map(link => link.sheet?.cssRules.length ?? 0),
    images: [...document.images].map(image => image.naturalWidth),
  }));
  if (picture) await page.screenshot({ path: picture });
  console.log(`${seen.title}\nrules in each style sheet: ${seen.sheets}\nwidth of each image: ${seen.images}`);
  process.exitCode = seen.sheets.length + seen.images.length > 0 && [...seen.sheets, ...seen.images].every(Boolean) ? 0 : 1;
} finally {
  await browser.close();
  server.close();
}
