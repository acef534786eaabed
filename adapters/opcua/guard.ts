// Who each OPC UA session is, and what that lets it do.
import {
  type BaseNode,
  type ISessionContext,
  OPCUAServer,
  type OPCUAServerOptions,
  PermissionType,
  type ServerSecureChannelLayer,
  type ServerSession,
  SessionContext,
  type StatusCode,
  StatusCodes,
  type UserIdentityToken,
  UserNameIdentityToken,
  type WriteValue,
} from "node-opcua";
import type { Access, Caller, Peer } from "../../src/access/access.js";
import type { Action } from "../../src/access/roles.js";
import type { Log } from "../../src/live/log.js";
import { messageOf } from "../../src/live/errors.js";

const LOOKING = PermissionType.Browse | PermissionType.Read | PermissionType.ReadHistory;
/** A call is checked by the method itself, so that a refusal is audited. */
const USUAL = LOOKING | PermissionType.Call;

/** What a node belongs to, and what it takes to write or call it. */
export interface Rule {
  readonly session: string;
  readonly action?: Action;
  /** Whether it is kept from trainees. */
  readonly hidden?: boolean;
  /** Whether writes to it may run beside those to its neighbours in a request. */
  readonly concurrent?: boolean;
}

type Authorized = (error: Error | null, authorized?: boolean, status?: StatusCode) => void;

function peerOf(channel: ServerSecureChannelLayer | undefined): Peer {
  return { protocol: "opcua", address: channel?.remoteAddress ?? "" };
}

/** A server that leaves users and roles to `Access`. */
export class GuardedServer extends OPCUAServer {
  readonly rules = new WeakMap<BaseNode, Rule>();
  private readonly callers: WeakMap<object, Caller>;
  /** The simulator's sessions that each client has been shown. */
  private readonly shown = new Map<ServerSession, Set<string>>();

  constructor(
    options: OPCUAServerOptions,
    private readonly access: Access,
    private readonly log: Log,
  ) {
    const callers = new WeakMap<object, Caller>();
    function isValidUserAsync(this: ServerSession, name: string, password: string, done: Authorized): void {
      access.identify({ name, password }, peerOf(this.channel)).then(
        (caller) => {
          callers.set(this, caller);
          done(null, true);
        },
        (error: unknown) => {
          log(`a client was refused: ${messageOf(error)}`);
          done(null, false);
        },
      );
    }
    super({ ...options, allowAnonymous: true, userManager: { isValidUserAsync, getUserRoles: () => [] } });
    this.callers = callers;
    this.on("create_session", (session) => this.guard(session));
    this.on("session_closed", (session) => this.shown.delete(session));
    access.changes$.subscribe(() => this.dropOutsiders());
  }

  callerOf({ session }: ISessionContext): Caller {
    return (session && this.callers.get(session)) ?? this.access.anonymous(peerOf(undefined));
  }

  /** For a session of the simulator that has ended. Its id may come again, with another team. */
  forget(id: string): void {
    for (const shown of this.shown.values()) shown.delete(id);
  }

  /**
   * The library makes the writes of a request one after another. Mapped inputs wait for the next scan, so a PLC's
   * hundred outputs would take a hundred scans.
   */
  writeSideBySide(): void {
    const { engine } = this;
    const write = engine.write.bind(engine);
    const isConcurrent = ({ nodeId }: WriteValue): boolean => {
      const node = engine.addressSpace?.findNode(nodeId);
      return node ? this.rules.get(node)?.concurrent === true : false;
    };
    engine.write = async (context, values) => {
      const results: Promise<StatusCode[]>[] = [];
      let settled = 0;
      for (const [index, value] of values.entries()) {
        if (index > 0 && !(isConcurrent(value) && isConcurrent(values[index - 1]))) {
          await Promise.all(results.slice(settled));
          settled = index;
        }
        results.push(write(context, [value]));
      }
      return (await Promise.all(results)).flat();
    };
  }

  /** Whoever gives no name and password is anonymous, and gets in only while there are no users. */
  protected override isUserAuthorized(
    channel: ServerSecureChannelLayer,
    session: ServerSession,
    token: UserIdentityToken,
    done: Authorized,
  ): void {
    if (token instanceof UserNameIdentityToken) {
      super.isUserAuthorized(channel, session, token, done);
      return;
    }
    this.access.identify({}, peerOf(channel)).then(
      (caller) => {
        this.callers.set(session, caller);
        done(null, true);
      },
      (error: unknown) => {
        this.log(`a client was refused: ${messageOf(error)}`);
        done(null, false, StatusCodes.BadIdentityTokenRejected);
      },
    );
  }

  /** This also takes the place of the library's look-up of roles, which is slow and made for every sample. */
  private guard(session: ServerSession): void {
    const context = session.sessionContext;
    if (!(context instanceof SessionContext)) throw new TypeError("an OPC UA session has no context to guard");
    const standard = context.getPermissions.bind(context);
    const restricted = context.isAccessRestricted.bind(context);
    const shown = new Set<string>();
    this.shown.set(session, shown);
    context.getPermissions = (node) => {
      const rule = this.rules.get(node);
      if (!rule) return standard(node) & (USUAL | PermissionType.ReceiveEvents);
      const caller = this.callerOf(context);
      if (!caller.may(rule.hidden ? "truth" : "read", rule.session)) return PermissionType.None;
      shown.add(rule.session);
      return rule.action && caller.may(rule.action, rule.session) ? USUAL | PermissionType.Write : USUAL;
    };
    context.isAccessRestricted = (node) => !this.rules.has(node) && restricted(node);
  }

  private dropOutsiders(): void {
    for (const [session, shown] of this.shown) {
      const caller = this.callers.get(session);
      if (!caller || (caller.role && [...shown].every((id) => caller.may("read", id)))) continue;
      this.log(`${caller.name || "an anonymous client"} was disconnected, having lost the right to read`);
      this.engine.closeSession(session.authenticationToken, true, "Forcing");
    }
  }
}
