import "./encodings.js";
import "./entities.js";
import "./idna.js";
import "./suffixes.js";
