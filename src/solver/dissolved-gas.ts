import type { Model, Stride } from "./model.js";
import type { State } from "./state.js";
import type { Transport } from "./transport.js";

/** The oil may swell by this share of the volume that the gas beside it gives up. Below 1, that is always stable. */
const SWELLING_SHARE = 0.8;

/**
 * A live oil swells as the pressure rises, because gas dissolves in it; with no gas beside it, it shrinks. So the oil's
 * density is the fluid's rising one plus an offset that moves with the oil. The offset follows the table as far as gas
 * makes room, by changing phase or by being compressed, and no further.
 */
export class DissolvedGas {
  constructor(
    private readonly model: Model,
    private readonly transport: Transport,
    private readonly start: State,
    private readonly stride: Stride,
  ) {}

  /** Must come between `Properties.lookUp` of the cells at their new state and `shareVolume`. */
  readonly follow = (): void => {
    const { innerCells, firstCellFace, cellFaces, from, to, sharesFluid } = this.model.grid;
    const { gas, risingOilDensity, saturatedOilDensity } = this.model.properties;
    const { oilDensityOffset: offset, pressure } = this.model.state.cell;
    const { gasFlow, oilFlow } = this.model.state.face;
    const { oilMass, gasMass, pressure: startPressure } = this.start.cell;
    const { dt } = this.stride;
    for (let i = 0; i < innerCells.length; i++) {
      const cell = innerCells[i];
      const tabulated = saturatedOilDensity[cell] - risingOilDensity[cell];
      let oil = oilMass[cell];
      let carried = oil * offset[cell];
      let squeezed = gasMass[cell] * Math.abs(pressure[cell] - startPressure[cell]);
      for (let j = firstCellFace[cell]; j < firstCellFace[cell + 1]; j++) {
        const face = cellFaces[j];
        const inward = to[face] === cell ? dt : -dt;
        const donor = to[face] === cell ? from[face] : to[face];
        if (inward * gasFlow[face] > 0) squeezed += inward * gasFlow[face] * Math.abs(pressure[donor] - pressure[cell]);
        if (!(inward * oilFlow[face] > 0)) continue;
        oil += inward * oilFlow[face];
        carried += inward * oilFlow[face] * (sharesFluid[face] ? offset[donor] : tabulated);
      }
      const room = (Math.abs(this.transport.evaporated[cell]) + squeezed / pressure[cell]) * gas.volume[cell];
      const density = risingOilDensity[cell] + offset[cell];
      const reach = SWELLING_SHARE * room * density * density;
      const gap = tabulated * oil - carried;
      offset[cell] = Math.abs(gap) <= reach ? tabulated : (carried + (gap > 0 ? reach : -reach)) / oil;
    }
  };
}
