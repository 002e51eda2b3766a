// Exit statuses, and failures in words.

export const FINDINGS = 1;
export const WRONG_CALL = 2;

/** Ends a command with a message and a status. */
export class Failure extends Error {
  readonly status: number;
  /** Lines that follow the message. */
  readonly more: readonly string[];

  constructor(message: string, status: number = WRONG_CALL, more: readonly string[] = []) {
    super(message);
    this.status = status;
    this.more = more;
  }

  /** One or more failures as one, with the gravest status. */
  static of([first, ...others]: readonly Failure[], notes: readonly string[]): Failure {
    const status = others.reduce((gravest, each) => Math.max(gravest, each.status), first!.status);
    return new Failure(first!.message, status, [...others.map(({ message }) => `decom: ${message}`), ...notes]);
  }
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EIO: "the device reports an error",
  EBADF: "it is not open for that",
};

export function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { code = "", path } = error as NodeJS.ErrnoException;
  return path !== undefined && code in SYSTEM_ERRORS ? `${path}: ${SYSTEM_ERRORS[code]}` : error.message;
}

/** The failure to `verb` a file, in words and without the name of the system call. */
export function fileFailure(verb: string, path: string, error: unknown): Failure {
  if (error instanceof Failure) return error;
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  const isTooLarge = code === "EFBIG" && syscall !== undefined;
  const reason = isTooLarge ? "the file has reached the largest size that is allowed" : SYSTEM_ERRORS[code];
  return new Failure(`cannot ${verb} ${path}: ${reason ?? describeFailure(error)}`);
}

export { counted } from "../../runtime/text.js";
