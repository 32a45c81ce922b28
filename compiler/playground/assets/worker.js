// Answers each task with a fresh instance of the compiler, so no failure can spoil the next task.
// A reply is a line of JSON, and null follows the last.

/** @param {unknown} error @param {string} log @returns {string} */
function explainCrash(error, log) {
  if (/call stack|too much recursion|stack overflow|out of bounds/i.test(String(error)))
    return "the program is nested too deeply for the browser's stack";
  return /memory/i.test(error + log) ? "out of memory" : `internal error: ${error}`;
}

onmessage = async ({ data: { module, task } }) => {
  let log = "";
  try {
    const pcfc = await startCompiler({
      instantiateWasm: (/** @type {WebAssembly.Imports} */ imports, /** @type {Function} */ take) =>
        take(new WebAssembly.Instance(module, imports)),
      print: (/** @type {string} */ line) => postMessage(line),
      printErr: (/** @type {string} */ line) => (log += line),
    });
    pcfc._pcfc_answer(pcfc.stringToNewUTF8(JSON.stringify(task)));
  } catch (error) {
    postMessage(JSON.stringify({ failure: `pcfc: error: ${explainCrash(error, log)}\n` }));
  }
  postMessage(null);
};
