import type { BaseNode, ISessionContext, Namespace, StatusCode, UAObject } from "node-opcua";
import { StatusCodes } from "node-opcua";
import type { Caller } from "../../src/access/access.js";
import type { Action } from "../../src/access/roles.js";
import type { Log } from "../../src/live/log.js";
import { messageOf } from "../../src/live/errors.js";
import type { SessionHandle } from "../../src/live/handle.js";
import type { GuardedServer, Rule } from "./guard.js";
import { statusOf } from "./values.js";

/** A session's part of the address space. */
export class Site {
  readonly root: UAObject;
  /** `MODULENAME.MODELNAME`. */
  readonly prefix: string;
  private readonly nodes: BaseNode[] = [];

  constructor(
    private readonly server: GuardedServer,
    readonly namespace: Namespace,
    readonly session: SessionHandle,
    [moduleName, modelName]: readonly [string, string],
    private readonly log: Log,
  ) {
    this.prefix = `${moduleName}.${modelName}`;
    const module =
      (namespace.findNode(`s=${moduleName}/`) as UAObject | null) ??
      namespace.addFolder(namespace.addressSpace.rootFolder.objects, this.names(`${moduleName}/`, moduleName));
    this.root = this.folder(module, "", modelName);
  }

  names(id: string, name: string): { nodeId: string; browseName: { name: string; namespaceIndex: number } } {
    return { nodeId: `s=${id}`, browseName: { name, namespaceIndex: this.namespace.index } };
  }

  /** Finds or makes a folder. The closing slash keeps its id apart from that of any item. */
  folder(parent: UAObject, id: string, name: string): UAObject {
    const names = this.names(`${this.prefix}${id}/`, name);
    return (
      (this.namespace.findNode(names.nodeId) as UAObject | null) ?? this.own(this.namespace.addFolder(parent, names))
    );
  }

  own<Node extends BaseNode>(node: Node, rule: Omit<Rule, "session"> = {}): Node {
    this.nodes.push(node);
    this.server.rules.set(node, { ...rule, session: this.session.id });
    return node;
  }

  callerOf(context: ISessionContext): Caller {
    return this.server.callerOf(context);
  }

  /** Does what a client asks, if it may. A status cannot carry the cause of a refusal, so that goes to the log. */
  async attempt(
    context: ISessionContext,
    action: Action,
    what: string,
    work: (caller: Caller) => Promise<unknown>,
  ): Promise<StatusCode> {
    try {
      const caller = this.callerOf(context);
      caller.require(action, this.session.id);
      await work(caller);
      return StatusCodes.Good;
    } catch (error) {
      this.log(`${what} was refused: ${messageOf(error)}`);
      return statusOf(error);
    }
  }

  remove(): void {
    for (const node of this.nodes.reverse()) if (!node.isDisposed()) this.namespace.deleteNode(node);
    this.server.forget(this.session.id);
  }
}
