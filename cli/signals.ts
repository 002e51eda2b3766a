// What Ctrl-C and SIGTERM do.

let stoppers: (() => void)[] = [];

/** Makes an interrupt an ordinary exit, so that the handlers that remove unfinished files run. */
export function exitOnSignals(): void {
  if (process.listenerCount("SIGINT") > 0) return;
  const handler = (status: number) => (): void => {
    const stop = stoppers.pop();
    if (stop === undefined) process.exit(status);
    stop();
  };
  process.on("SIGINT", handler(130)).on("SIGTERM", handler(143));
}

/** Makes the next interrupt call `stop` and not exit. Gives the function that undoes this. */
export function stopOnSignal(stop: () => void): () => void {
  exitOnSignals();
  stoppers.push(stop);
  return () => void (stoppers = stoppers.filter((each) => each !== stop));
}
