// The Public Suffix List, both sections, out of the trie in tldts. The rules are written in ASCII and sorted, ready for binary search.
import { domainToASCII } from "node:url";
import trie from "tldts/dist/cjs/src/data/trie.js";
import { writeData } from "./output.js";

let offset = 0;
const labels = [...trie.edgeLength].map(length => trie.labelText.slice(offset, (offset += length)));
const toAscii = label => (/^[\x00-\x7f]*$/.test(label) ? label : domainToASCII(label));

function* rules(node, path) {
  if (trie.nodeFlags[node] !== 0 && path.length > 0) yield path.join(".");
  for (let edge = trie.edgeStart[node]; edge < trie.edgeStart[node + 1]; edge++) {
    yield* rules(trie.edgeChild[edge], [toAscii(labels[edge]), ...path]);
  }
}

const all = new Set([...rules(trie.rulesRoot, []), ...[...rules(trie.exceptionsRoot, [])].map(rule => "!" + rule)]);
writeData("public-suffixes.txt", [...all].sort().join("\n") + "\n");
