// The link to a control system that is an OPC UA server.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MessageSecurityMode, OPCUAClient, SecurityPolicy, type UserIdentityInfo, UserTokenType } from "node-opcua";
import type { ClientOptions } from "../../src/coupling/entry.js";
import type { Exchange, Link, LinkState, Outgoing, Point } from "../../src/coupling/link.js";
import type { Log } from "../../src/live/log.js";
import { messageOf } from "../../src/live/errors.js";
import { Conversation } from "./conversation.js";
import "./library-log.js";
import { TrustList } from "./trust-list.js";

const RETRY_MS = 1000;
const CONNECT_LIMIT_MS = 30_000;
const CLOSE_LIMIT_MS = 2000;
const MODES = {
  none: MessageSecurityMode.None,
  sign: MessageSecurityMode.Sign,
  encrypt: MessageSecurityMode.SignAndEncrypt,
};

/** Without the library's wrapping, or its count of the attempts, which would make each failure look like a new one. */
function causeOf(error: unknown): string {
  return messageOf(error)
    .replace(/\s+/g, " ")
    .replace(/^.*Err = \((.*)\).*$/, "$1")
    .replace(/ClientTCP_transport\d+:? ?/g, "")
    .trim();
}

export interface ClientSettings extends ClientOptions {
  readonly name: string;
  /** Where the client's certificate and trust list are kept. */
  readonly folder: string;
  /** Seconds between two reports of the server. */
  readonly interval: number;
}

/**
 * Each connection starts from nothing: a server that has been restarted has lost our session and subscription, and may
 * have numbered its namespaces anew.
 */
export class OpcUaClientLink implements Link {
  readonly subscribes = true;
  readonly faults = new Map<Point, string>();
  state: LinkState;
  private readonly closing = new AbortController();
  private readonly trustList: TrustList;
  private conversation?: Conversation;
  private running?: Promise<void>;
  private refusal?: string;

  constructor(
    private readonly settings: ClientSettings,
    private readonly log: Log,
  ) {
    this.state = { up: false, detail: `connecting to ${settings.url}` };
    this.trustList = new TrustList(join(settings.folder, settings.name), (why) => (this.refusal = why));
    // Held for all connections: the library disposes of a list that no client refers to.
    this.trustList.referenceCounter++;
  }

  get up(): boolean {
    return this.state.up;
  }

  attach(points: readonly Point[], exchange: Exchange): void {
    this.running = this.keepConnected(points, exchange);
  }

  async send(values: readonly Outgoing[]): Promise<void> {
    await this.conversation?.write(values);
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.conversation?.end("the link was closed");
    await this.running;
    await this.trustList.dispose();
  }

  private async keepConnected(points: readonly Point[], exchange: Exchange): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      const client = this.createClient();
      this.refusal = undefined;
      // No race with a promise that lasts: that would keep every failed client for as long as the server is away.
      await this.converse(client, points, exchange).catch((error: unknown) => {
        const detail = `no link to ${this.settings.url}: ${this.refusal ?? causeOf(error)}`;
        if (!signal.aborted) this.report({ up: false, detail });
      });
      this.conversation?.end("the link was closed");
      await Promise.race([client.disconnect().catch(() => undefined), sleep(CLOSE_LIMIT_MS, 0, { ref: false })]);
      await sleep(RETRY_MS, 0, { signal }).catch(() => undefined);
    }
  }

  /** Ends only by rejecting, with the cause. */
  private async converse(client: OPCUAClient, points: readonly Point[], exchange: Exchange): Promise<void> {
    const { url, name, interval } = this.settings;
    const conversation = (this.conversation = new Conversation(this.faults, this.log));
    client.on("close", () => conversation.end("the connection was lost"));
    client.on("connection_lost", () => conversation.end("the connection was lost"));
    await conversation.within(CONNECT_LIMIT_MS, client.connect(url));
    const session = await conversation.within(CONNECT_LIMIT_MS, client.createSession(this.identity()));
    await conversation.begin(session, points);
    this.report({ up: true, detail: `connected to ${url}` });
    await conversation.listen(interval, (point, value) => {
      // The coupling logs an unusable value, and takes the fail action.
      exchange.receive(point, value, name).catch(() => undefined);
    });
  }

  private createClient(): OPCUAClient {
    const { security } = this.settings;
    return OPCUAClient.create({
      applicationName: "Tieback",
      applicationUri: "urn:tieback:client",
      clientCertificateManager: this.trustList,
      securityMode: MODES[security],
      securityPolicy: security === "none" ? SecurityPolicy.None : SecurityPolicy.Basic256Sha256,
      connectionStrategy: { maxRetry: 0 },
      // A PLC often names itself by an address that only it knows.
      endpointMustExist: false,
    });
  }

  private identity(): UserIdentityInfo {
    const { username: userName, password = "" } = this.settings;
    return userName === undefined
      ? { type: UserTokenType.Anonymous }
      : { type: UserTokenType.UserName, userName, password };
  }

  private report(state: LinkState): void {
    if (state.detail !== this.state.detail) this.log(state.detail);
    this.state = state;
  }
}
