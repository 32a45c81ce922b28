// pcfc in a worker, which can be stopped whatever it is doing.

/** @type {Bundle} */
const bundle = JSON.parse(byId("data").textContent);
const compilerModule = (async () => {
  const packed = new Blob([Uint8Array.from(atob(bundle.wasm), (it) => it.charCodeAt(0))]);
  const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
  return WebAssembly.compile(await bytes.arrayBuffer());
})();
// Each task reports this for itself.
compilerModule.catch(() => {});
const forbidden =
  "pcfc: error: this site or browser does not let the compiler start: it needs WebAssembly, and a " +
  "worker from a `blob:` address\n";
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
    return new Promise((resolve) => {
      const settle = (this.settle = resolve);
      const fail = () => {
        if (this.settle !== settle) return;
        take({ failure: forbidden });
        settle(true);
        this.stop();
      };
      compilerModule
        .then((module) => {
          if (this.settle !== settle) return;
          this.worker ??= new Worker(workerAddress);
          this.worker.onerror = fail;
          this.worker.onmessage = ({ data: line }) => {
            if (line !== null) return take(JSON.parse(line));
            this.settle = undefined;
            settle(true);
          };
          this.worker.postMessage({ module, task });
        })
        .catch(fail);
    });
  }

  stop() {
    if (!this.settle) return;
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.settle(false);
    this.worker = this.settle = undefined;
  }
}
