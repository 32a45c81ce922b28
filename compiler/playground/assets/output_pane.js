// Runs a task, and shows what it prints.

class OutputPane {
  constructor() {
    this.compiler = new Compiler();
    /** The program that the output comes from, as JSON. Empty if there is no output. */
    this.ran = "";
  }

  /** @param {Program} program @param {Task} task */
  async run(program, task) {
    const results = byId("results");
    results.replaceChildren();
    this.ran = JSON.stringify(program);
    byId("stale").hidden = true;
    this.setRunning(true, "Running…");
    const advice = setTimeout(() => {
      if (task.task === "run" && isLazyPcf(program) && ["", "name"].includes(program.strategy))
        this.setRunning(true, "Running… “By need” may be far quicker.");
    }, 3000);
    // However fast output comes, each frame lays out one new block, and leaves the earlier ones.
    let output = "";
    let hasFailed = false;
    const flush = () => {
      if (!output) return;
      results.append(make("div", "", output));
      output = "";
      results.scrollTop = results.scrollHeight;
    };
    const hasEnded = await this.compiler.ask(task, (reply) => {
      if (reply.output && !output) requestAnimationFrame(flush);
      output += reply.output ?? "";
      if (!reply.failure && !reply.diagnostic?.isError) return;
      hasFailed = true;
      flush();
      results.append(make("div", "complaint", ...blocksOf(complaintIn(reply))));
    });
    clearTimeout(advice);
    if (!hasEnded) output = "";
    flush();
    if (hasFailed) revealComplaints(results);
    if (hasEnded) this.setRunning(false, hasFailed ? "Failed." : "Done.");
  }

  stop() {
    if (!this.compiler.settle) return;
    this.compiler.stop();
    this.setRunning(false, "Stopped.");
  }

  clear() {
    this.compiler.stop();
    this.setRunning(false, "");
    byId("results").replaceChildren();
    byId("stale").hidden = true;
    this.ran = "";
  }

  /** @param {Program} program As it is now. */
  markIfStale(program) {
    const isStale = this.ran !== "" && this.ran !== JSON.stringify(program);
    byId("stale").hidden = !isStale;
    // Errors are shown afresh as one types.
    if (isStale) for (const old of byId("results").querySelectorAll(".complaint")) old.remove();
  }

  /** @param {boolean} isRunning @param {string} status */
  setRunning(isRunning, status) {
    byId("stop").toggleAttribute("disabled", !isRunning);
    byId("status").textContent = status;
  }
}
