import type { FaceFlow } from "../../solver/laws.js";
import { Choke, FROZEN, SMALLEST_AREA } from "./choke.js";
import { throttle } from "./restriction.js";
import type { Restriction } from "./series.js";

/** A pipe's own bore, of which a share is open. It takes no pressure while all of it is. */
export class Constriction implements Restriction {
  private readonly choke: Choke;

  constructor(
    private readonly bore: number,
    private readonly openShare: () => number,
  ) {
    this.choke = new Choke(bore, FROZEN);
  }

  resistance(face: FaceFlow): number {
    const { choke } = this;
    choke.area = this.openShare() * this.bore;
    choke.upstream.copyFrom(face.flow >= 0 ? face.forward : face.backward);
    return choke.area < SMALLEST_AREA ? Infinity : choke.resistance();
  }

  apply(face: FaceFlow): void {
    const { choke, bore } = this;
    const share = this.openShare();
    if (share === 1) return;
    choke.area = share * bore;
    if (choke.area < SMALLEST_AREA) face.shut();
    else throttle(face, choke);
    face.openness *= (choke.area / bore) ** 2;
  }
}
