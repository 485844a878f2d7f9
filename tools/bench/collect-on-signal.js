// Loaded into a measured process, so that its memory can be read without the garbage.
process.on('SIGUSR2', () => {
  globalThis.gc();
  globalThis.gc();
  console.log(`Collected ${process.memoryUsage().heapUsed}`);
});
