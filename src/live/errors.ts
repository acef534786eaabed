export type RefusalCode =
  | "LOGIN_NEEDED"
  | "FORBIDDEN"
  | "TOO_MANY_REQUESTS"
  | "SESSION_REFUSED"
  | "UNKNOWN_SESSION"
  | "UNKNOWN_TAG"
  | "UNKNOWN_SNAPSHOT"
  | "NOT_WRITABLE"
  | "BAD_VALUE"
  | "OUT_OF_RANGE"
  | "NOT_PAUSED"
  | "NOT_EXTERNAL"
  | "PREPARING"
  | "MONITORING"
  | "NOT_MONITORING"
  | "PAST_END_TIME"
  | "STEP_INTERRUPTED"
  | "SIMULATION_FAILED"
  | "SNAPSHOT_DAMAGED"
  | "SNAPSHOT_REFUSED"
  | "STORAGE_FAILED"
  | "SESSION_BUSY"
  | "SESSION_STOPPED";

/** A request that a session did not carry out. Each protocol turns the code into a status of its own. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly code: RefusalCode,
    message: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function storageRefusal(cause: unknown): Refusal {
  return new Refusal("STORAGE_FAILED", `the data folder cannot be written: ${messageOf(cause)}`);
}

/** Whether the operating system raised this error, with this code if one is given. */
export function isSystemError(error: unknown, code?: string): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error && "code" in error && (code ?? error.code) === error.code;
}
