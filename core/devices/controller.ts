// The standard controller of chapter V, which every device builds on.
//
// Command  00.. ....  select
//          01DS ETC.  control: connect Data, connect Service, End of block, Terminate, Control function
//          1MDS I...  transfer initiate: DMP Mode, connect Data, connect Service, Input
// Status   bit 0 no error, 1-6 errors, 7 busy, 8 not ready, 9-15 the device's own
import type { Device, IoBus } from '../machine/io-bus';

export const Command = {
  initiate: 0x8000,
  control: 0x4000,
  connectData: 0x2000,
  connectService: 0x1000,
  input: 0x0800,
  endOfBlock: 0x0800,
  terminate: 0x0400,
} as const;

export const Status = { noError: 0x8000, busy: 0x0100, notReady: 0x0080 } as const;

interface ControllerState {
  busy: boolean;
  /** A word can move now. */
  ready: boolean;
  dataConnected: boolean;
  serviceConnected: boolean;
}

/** `Own` is the device's state. It is copied shallowly, so its arrays are replaced, never changed. */
export abstract class Controller<Own extends object> implements Device {
  protected readonly state: ControllerState & Own;

  constructor(
    readonly address: number,
    private readonly bus: IoBus,
    own: Own,
  ) {
    this.state = { busy: false, ready: false, dataConnected: false, serviceConnected: false, ...own };
  }

  status(): number {
    const { busy, ready } = this.state;
    return Status.noError | (busy ? Status.busy : 0) | (ready ? 0 : Status.notReady);
  }

  command(word: number): void {
    if (word & Command.initiate) {
      if (this.state.busy) return;
      this.connect(word);
      this.state.busy = true;
      this.initiate(word);
    } else if (word & Command.control) {
      // End of block and terminate ignore the connect bits (page 5-11).
      if (word & Command.terminate) this.terminate();
      else if (!(word & Command.endOfBlock)) this.connect(word);
    }
  }

  abstract read(): number;
  abstract write(word: number): void;

  save(): unknown {
    return { ...this.state };
  }

  restore(state: unknown): void {
    Object.assign(this.state, state);
  }

  /** Starts a transfer; the controller is already busy. */
  protected abstract initiate(command: number): void;
  /** Drops whatever transfer is under way. */
  protected abstract abandon(): void;

  protected setReady(ready: boolean): void {
    this.state.ready = ready;
    this.bus.data.set(this.address, ready && this.state.dataConnected);
  }

  private terminate(): void {
    this.abandon();
    this.setReady(false);
    this.state.busy = false;
    if (this.state.serviceConnected) this.bus.service.set(this.address, true);
  }

  /** Disconnecting resets a request, and none is stored while disconnected (page 5-4). */
  private connect(command: number): void {
    const { state, bus, address } = this;
    state.dataConnected = (command & Command.connectData) !== 0;
    state.serviceConnected = (command & Command.connectService) !== 0;
    if (!state.dataConnected) bus.data.set(address, false);
    if (!state.serviceConnected) bus.service.set(address, false);
  }
}
