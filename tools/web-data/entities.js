// HTML's named character references, a line each: the name as it is written after '&', then its code points in hexadecimal.
import { characterEntities } from "character-entities";
import { characterEntitiesLegacy } from "character-entities-legacy";
import { codePoints, writeData } from "./output.js";

const line = (name, ending) => [name + ending, ...codePoints(characterEntities[name]).map(c => c.toString(16))].join(" ") + "\n";
const lines = [...Object.keys(characterEntities).map(name => line(name, ";")), ...characterEntitiesLegacy.map(name => line(name, ""))];
writeData("entities.txt", lines.sort().join(""));
