import type { FastifyError } from "fastify";
import { Refusal, type RefusalCode } from "../live/errors.js";

type HttpCode = "BAD_REQUEST" | "FOREIGN_HOST" | "FOREIGN_ORIGIN" | "NOT_FOUND" | "INTERNAL";

/** Every code that a reply can carry. docs/server.md lists them. */
export const HTTP_STATUS: Record<RefusalCode | HttpCode, number> = {
  BAD_REQUEST: 400,
  BAD_VALUE: 400,
  OUT_OF_RANGE: 400,
  LOGIN_NEEDED: 401,
  FORBIDDEN: 403,
  FOREIGN_HOST: 403,
  FOREIGN_ORIGIN: 403,
  NOT_WRITABLE: 403,
  NOT_FOUND: 404,
  NOT_MONITORING: 404,
  UNKNOWN_SESSION: 404,
  UNKNOWN_SNAPSHOT: 404,
  UNKNOWN_TAG: 404,
  MONITORING: 409,
  NOT_EXTERNAL: 409,
  NOT_PAUSED: 409,
  PAST_END_TIME: 409,
  PREPARING: 409,
  SESSION_REFUSED: 409,
  SIMULATION_FAILED: 409,
  SNAPSHOT_DAMAGED: 409,
  SNAPSHOT_REFUSED: 409,
  STEP_INTERRUPTED: 409,
  TOO_MANY_REQUESTS: 429,
  INTERNAL: 500,
  SESSION_BUSY: 503,
  SESSION_STOPPED: 503,
  STORAGE_FAILED: 507,
};

export class HttpError extends Error {
  constructor(
    readonly code: HttpCode,
    message: string,
  ) {
    super(message);
  }
}

export function describeError(error: unknown): { status: number; code: string; message: string } {
  if (error instanceof Refusal || error instanceof HttpError) {
    return { status: HTTP_STATUS[error.code], code: error.code, message: error.message };
  }
  const { statusCode: status = HTTP_STATUS.INTERNAL, message } = error as FastifyError;
  if (status < HTTP_STATUS.INTERNAL) return { status, code: "BAD_REQUEST", message };
  return { status, code: "INTERNAL", message: "the server failed; its log says why" };
}
