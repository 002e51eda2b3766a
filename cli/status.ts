// Exit statuses, and what is said on stderr.

import { escapeInvisible } from "../generator/naming.js";

export const FINDINGS = 1;
export const WRONG_CALL = 2;

/** Ends a command with a message and a status. */
export class Failure extends Error {
  readonly status: number;

  constructor(message: string, status: number = WRONG_CALL) {
    super(message);
    this.status = status;
  }
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code = "", path } = error as NodeJS.ErrnoException;
  return path !== undefined && code in SYSTEM_ERRORS ? `${path}: ${SYSTEM_ERRORS[code]}` : error.message;
}

/** The failure to `verb` a file, in words and without the name of the system call. */
export function fileFailure(verb: string, path: string, error: unknown): Failure {
  const { code = "" } = error as NodeJS.ErrnoException;
  return error instanceof Failure
    ? error
    : new Failure(`cannot ${verb} ${path}: ${SYSTEM_ERRORS[code] ?? describeFailure(error)}`);
}

/** Lines for a terminal. They may quote a dictionary or a packet, which must not be able to control it. */
export function plainLines(lines: readonly string[]): string {
  return lines.map((line) => `${escapeInvisible(line)}\n`).join("");
}

export function tell(...lines: readonly string[]): void {
  process.stderr.write(plainLines(lines));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
