// The datagrams that the system dropped before they could be read. Only Linux tells.

import { readdirSync, readFileSync, statSync } from "node:fs";

/** Columns of /proc/net/udp. */
const [LOCAL_ADDRESS, INODE, DROPS] = [1, 9, 12];

/** How many were dropped for this process's socket on `port`, or 0 where the system does not say. */
export function droppedBySystem(port: number, ipv6: boolean): number {
  try {
    const own = readdirSync("/proc/self/fd").map((each) =>
      statSync(`/proc/self/fd/${each}`, { throwIfNoEntry: false }),
    );
    const inodes = new Set(own.flatMap((stats) => (stats?.isSocket() ? stats.ino : [])));
    const row = readFileSync(`/proc/net/udp${ipv6 ? "6" : ""}`, "latin1")
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .find((cells) => inodes.has(Number(cells[INODE])) && parseInt(cells[LOCAL_ADDRESS]!.slice(-4), 16) === port);
    return Number(row?.[DROPS] ?? 0);
  } catch {
    return 0;
  }
}
