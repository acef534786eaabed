import { useEffect, useState } from "preact/hooks";
import type { SnapshotInfo, Status } from "../../../src/live/handle.js";
import type { FrameMessage, HelloMessage } from "../../../src/server/stream/messages.js";
import type { Tag } from "../../../src/simulation/face.js";
import { request, sessionUrl } from "./api.js";

const FRAMES_PER_SECOND = 5;
const RECONNECT_MS = 1000;
/** A paused session sends nothing, and neither does a dead link. So many beats of silence ask which, and give up. */
const SILENCE = { beatMs: 2000, ask: 2, giveUp: 8 };

export interface Live
  extends Pick<HelloMessage, "info" | "tags">, Pick<FrameMessage, "status" | "values" | "training"> {
  readonly held: readonly string[];
  readonly snapshots: readonly SnapshotInfo[];
  /** While it is false, the rest is the last that was heard. */
  readonly connected: boolean;
}

export function scalarOf({ values }: Live, { name }: Pick<Tag, "name">): number | null {
  const value = values[name];
  return typeof value === "number" ? value : null;
}

/** Opens the stream. It is lost when it closes, or the server falls silent. The function that is returned ends it. */
function listen(onLive: (live: Live) => void, onLost: () => void): () => void {
  const url = sessionUrl(`/stream?rate=${FRAMES_PER_SECOND}`);
  url.protocol = url.protocol.replace("http", "ws");
  const socket = new WebSocket(url);
  let known: Partial<Live> = {};
  let silentBeats = 0;
  const ask = async (): Promise<void> => {
    const { time } = await request<Status>("GET", "");
    if (time === known.status?.time) silentBeats = 0;
  };
  const beat = window.setInterval(() => {
    if (++silentBeats === SILENCE.ask) ask().catch(() => undefined);
    if (silentBeats === SILENCE.giveUp) onLost();
  }, SILENCE.beatMs);
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const message = JSON.parse(data) as HelloMessage | FrameMessage;
    silentBeats = 0;
    known = { ...known, ...message, connected: true };
    if (message.type === "frame") onLive(known as Live);
  };
  socket.onclose = onLost;
  return () => {
    clearInterval(beat);
    socket.onclose = socket.onmessage = null;
    socket.close();
  };
}

/** Follows the session, and connects again whenever the link is lost. */
export function useLive(): Live | undefined {
  const [live, setLive] = useState<Live>();
  useEffect(() => {
    let end: () => void;
    let retry: number | undefined;
    const connect = (): void => {
      end = listen(setLive, () => {
        end();
        setLive((last) => last && { ...last, connected: false });
        retry = window.setTimeout(connect, RECONNECT_MS);
      });
    };
    connect();
    return () => {
      end();
      clearTimeout(retry);
    };
  }, []);
  return live;
}
