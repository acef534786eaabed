import type { Aedes, Client, PublishPacket } from "aedes";

interface Stored {
  readonly topic: string;
  readonly payload: Buffer;
}

/** The part of aedes's store that is used here. Its types leave the store out. */
export interface Store {
  storeRetained(packet: Stored & Partial<PublishPacket>): Promise<unknown>;
  createRetainedStreamCombi(filters: readonly string[]): AsyncIterable<Stored>;
  /** Rejects unless this packet of QoS 2 has come before, and awaits its release. */
  incomingGetPacket(client: Client, packet: PublishPacket): Promise<unknown>;
  outgoingEnqueueCombi(subscribers: readonly { clientId: string }[], packet: Stored): Promise<unknown>;
  outgoingClearMessageId(client: Client, packet: unknown): Promise<unknown>;
  cleanSubscriptions(client: Client): Promise<unknown>;
}

export function storeOf(aedes: Aedes): Store {
  return (aedes as unknown as { persistence: Store }).persistence;
}
