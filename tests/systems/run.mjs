// Runs the WebAssembly build of the program under Node: node run.mjs FILE.wasm
import { readFileSync, writeSync } from "node:fs";

const host = {
  write: (descriptor, start, count) =>
    writeSync(descriptor, new Uint8Array(instance.exports.memory.buffer, start, count)),
  exit: (status) => process.exit(status),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
instance.exports.main();
