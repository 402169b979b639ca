import fs from "node:fs";
import zlib from "node:zlib";

export function writeData(name, content) {
  fs.writeFileSync(new URL(`../../src/ActorStack.Web/Data/${name}`, import.meta.url), content);
}

// The format that EmbeddedData.ReadTables reads: Brotli over little-endian int32s, each table its length and then its differences.
export function writeTables(name, tables) {
  const numbers = tables.flatMap(table => [table.length, ...table.map((value, i) => value - (table[i - 1] ?? 0))]);
  writeData(name, zlib.brotliCompressSync(Buffer.from(Int32Array.from(numbers).buffer)));
}

export const codePoints = text => [...text].map(c => c.codePointAt(0));
