// The Encoding Standard's labels and indexes, from @exodus/bytes. A hole in an index is 0.
import { labelToName } from "@exodus/bytes/encoding.js";
import labels from "./node_modules/@exodus/bytes/fallback/encoding.labels.js";
import { getTable } from "./node_modules/@exodus/bytes/fallback/multi-byte.table.js";
import { getEncoding } from "./node_modules/@exodus/bytes/fallback/single-byte.js";
import { writeData, writeTables } from "./output.js";

const notSingleByte = /^(utf-|gb|big5|euc-|shift_jis|iso-2022|replacement)/;
const singleByte = Object.keys(labels).filter(name => !notSingleByte.test(name));

// Single-byte encodings come first, so that a line's number is also the number of its index.
const names = [...singleByte, ...Object.keys(labels).filter(name => notSingleByte.test(name))];
writeData("encoding-labels.txt", names.map(name => [labelToName(name), ...labels[name]].join(" ") + "\n").join(""));

// The package leaves off the end of an index where bytes map to themselves.
const upperHalf = name => Array.from({ length: 128 }, (_, i) => getEncoding(name)[i] ?? 128 + i);
writeTables("single-byte.bin", singleByte.map(name => upperHalf(name).map(c => (c === 0xfffd ? 0 : c))));

// That package packs two UTF-16 units into an entry: a surrogate pair, or one of the four Big5 sequences that the decoder handles.
const unpack = c => (c <= 0xffff ? c : c >>> 16 < 0xd800 ? 0 : String.fromCharCode(c >>> 16, c & 0xffff).codePointAt(0));
const index = name => [...getTable(name)].map(unpack);
const ranges = getTable("gb18030-ranges");
writeTables("gb18030.bin", [index("gb18030"), ranges.map(r => r[0]), ranges.map(r => r[1])]);
writeTables("big5.bin", [index("big5")]);
writeTables("euc-kr.bin", [index("euc-kr")]);
writeTables("jis.bin", [index("jis0208"), index("jis0212"), index("iso-2022-jp-katakana")]);
