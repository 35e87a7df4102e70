// Loaded into the language server, to tell the benchmark how much time and memory it has used.
process.on("message", (question) => {
  if (question === "memory") globalThis.gc();
  const { user, system } = process.cpuUsage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  process.send({ milliseconds: (user + system) / 1000, megabytes: (heapUsed + arrayBuffers) / 2 ** 20 });
});
