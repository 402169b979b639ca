// UTS 46 properties come from tr46. Normalization data is read off Node's own NFC, which must be of the same Unicode version.
import { createRequire } from "node:module";
import { codePoints, writeTables } from "./output.js";

const require = createRequire(import.meta.url);
const classes = require("tr46/lib/regexes.js");
const { STATUS_MAPPING: Status } = require("tr46/lib/statusMapping.js");
if (!require("tr46/package.json").unicodeVersion.startsWith(process.versions.unicode)) {
  throw new Error(`This Node has Unicode ${process.versions.unicode}, which is not the version of tr46.`);
}

const all = Array.from({ length: 0x110000 }, (_, c) => String.fromCodePoint(c));
const valid = new Set();
const mapped = new Map();
for (const [range, status, target] of require("tr46/lib/mappingTable.json")) {
  const [first, last] = Array.isArray(range) ? range : [range, range];
  for (let c = first; c <= last; c++) {
    if (status === Status.valid || status === Status.deviation) valid.add(c);
    else if (status !== Status.disallowed) mapped.set(c, status === Status.mapped ? codePoints(target) : []);
  }
}

// Only the order of combining classes matters, so a mark's rank stands in for its class.
const sortsAfter = (a, b) => a !== b && (a + b).normalize("NFD") === b + a;
const marks = all.filter(c => /\p{M}/u.test(c) && c.normalize("NFD") === c && (sortsAfter(c, "\u0334") || sortsAfter("\u0345", c)));
marks.sort((a, b) => sortsAfter(a, b) - sortsAfter(b, a));
const ranks = new Map();
marks.forEach((c, i) => ranks.set(c, i === 0 ? 1 : ranks.get(marks[i - 1]) + sortsAfter(c, marks[i - 1])));

// In the bit order of CodePointTraits.
const beh = "\u0628", zwnj = "\u200C";
const isStrong = c => classes.bidiS1RTL.test(c) || classes.bidiS4AN.test(c) || classes.bidiS4EN.test(c);
const isNsm = c => !isStrong(c) && classes.bidiS3.test("\u05D0" + c);
const joinsNext = c => classes.validZWNJ.test(c + zwnj + beh);
const traits = [
  () => true,
  c => classes.combiningMarks.test(c),
  c => classes.combiningClassVirama.test(c),
  joinsNext,
  c => classes.validZWNJ.test(beh + zwnj + c),
  c => c !== zwnj && !joinsNext(c) && classes.validZWNJ.test(beh + c + zwnj + beh),
  c => classes.bidiS1LTR.test(c),
  c => classes.bidiS1RTL.test(c),
  c => classes.bidiS4AN.test(c),
  c => classes.bidiS4EN.test(c),
  isNsm,
  c => classes.bidiS2.test(c) && !isStrong(c) && !isNsm(c),
];

const starts = [], values = [], decomposed = new Map(), firsts = [], seconds = [], composites = [];
all.forEach((c, code) => {
  const bits = valid.has(code) ? traits.reduce((sum, has, bit) => sum | (has(c) << bit), 0) : 0;
  const value = bits | ((ranks.get(c) ?? 0) << 16);
  if (value !== values.at(-1)) starts.push(code), values.push(value);

  const parts = codePoints(c.normalize("NFD"));
  if (parts[0] === code || (code >= 0xac00 && code <= 0xd7a3)) return;
  decomposed.set(code, parts);
  if (c.normalize("NFC") === c) {
    firsts.push(String.fromCodePoint(...parts.slice(0, -1)).normalize("NFC").codePointAt(0));
    seconds.push(parts.at(-1));
    composites.push(code);
  }
});

function flatten(map) {
  let end = 0;
  return [[...map.keys()], [0, ...[...map.values()].map(v => (end += v.length))], [...map.values()].flat()];
}

writeTables("idna.bin", [starts, values, ...flatten(mapped), ...flatten(decomposed), firsts, seconds, composites]);
