import { watch, type FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { counted, describeFailure, Failure, fileFailure } from "../run/failure.js";
import { untilAborted, type Host } from "../run/run.js";

/** Editors save in several steps, so a round waits until they are done. */
const SETTLE_MS = 80;

/**
 * Calls `round` at once and after each change to one of `paths`, to which it may add, until the host's signal ends that.
 * It watches folders and not files, because an editor replaces a file when it saves.
 */
export async function watchFiles(
  paths: Set<string>,
  round: (paths: Set<string>) => Promise<unknown>,
  { signal, onMessage, untilStopped }: Host,
): Promise<void> {
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();

  function watchFolders(): void {
    for (const folder of new Set([...paths].map((path) => dirname(path)).filter((each) => !watchers.has(each)))) {
      const onChange = (_: string, name: string | null): void =>
        name === null || paths.has(join(folder, name)) ? schedule() : undefined;
      try {
        watchers.set(
          folder,
          watch(folder, onChange).on("error", () => watchers.delete(folder)),
        );
      } catch (error) {
        onMessage?.(`decom: ${fileFailure("watch", folder, error).message}`);
      }
    }
  }

  async function once(): Promise<void> {
    await round(paths).catch((error: unknown) => signal?.aborted || onMessage?.(`decom: ${describeFailure(error)}`));
    if (signal?.aborted) return;
    watchFolders();
    onMessage?.(`Watching ${counted(paths.size, "file")}.${untilStopped === undefined ? "" : " Ctrl-C stops."}`);
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void (queue = queue.then(once)), SETTLE_MS);
  }

  watchFolders();
  if (watchers.size === 0) throw new Failure("there is nothing to watch");
  schedule();
  await untilAborted(signal);
  clearTimeout(timer);
  for (const watcher of watchers.values()) watcher.close();
  await queue;
}
