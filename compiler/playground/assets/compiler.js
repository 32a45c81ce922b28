// pcfc in a worker, which can be stopped whatever it is doing.

/** @type {Bundle} */
const bundle = JSON.parse(byId("data").textContent);
const compilerModule = (async () => {
  const packed = new Blob([Uint8Array.from(atob(bundle.wasm), (it) => it.charCodeAt(0))]);
  const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
  return WebAssembly.compile(await bytes.arrayBuffer());
})();
const workerAddress = URL.createObjectURL(new Blob([bundle.worker], { type: "text/javascript" }));

class Compiler {
  constructor() {
    /** @type {Worker | undefined} */
    this.worker = undefined;
    /** Settles the task in hand. @type {((hasEnded: boolean) => void) | undefined} */
    this.settle = undefined;
  }

  /**
   * Stops the task in hand, and begins this one.
   * @param {Task} task @param {(reply: Reply) => void} take
   * @returns {Promise<boolean>} False if it was stopped.
   */
  ask(task, take) {
    this.stop();
    const worker = (this.worker ??= new Worker(workerAddress));
    compilerModule.then((module) => worker.postMessage({ module, task }));
    return new Promise((resolve) => {
      this.settle = resolve;
      worker.onmessage = ({ data: line }) => {
        if (line !== null) return take(JSON.parse(line));
        this.settle = undefined;
        resolve(true);
      };
    });
  }

  stop() {
    if (!this.worker || !this.settle) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.settle(false);
    this.worker = this.settle = undefined;
  }
}
