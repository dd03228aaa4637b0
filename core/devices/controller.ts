// The standard controller of chapter V, which every device builds on.
//
// Command  00.. ....  select
//          01DS ETC.  control: connect Data, connect Service, End of block, Terminate, Control function
//          1MDS I...  transfer initiate: DMP Mode, connect Data, connect Service, Input
// Status   bit 0 no error, 1-6 errors, 7 busy, 8 not ready, 9-15 the device's own
import { deviceName } from '../isa/assignments';
import { hex } from '../isa/numbers';
import { type Dmp, type DmpChannel, Progress } from '../machine/dmp';
import type { EventQueue, Timer } from '../machine/event-queue';
import type { MachineOutput } from './machine-output';
import type { Device, DeviceReport, IoBus } from '../machine/io-bus';
import { Command, describeCommand, describeStatus, Status } from '../machine/controller-words';
import { type DeviceCondition, isFailure } from './device-conditions';

/** What a device is wired to. */
export interface DevicePorts {
  readonly bus: IoBus;
  readonly dmp: Dmp;
  readonly events: EventQueue;
  readonly output: MachineOutput;
  /** The machine setting `strictDevices`. */
  readonly strict?: boolean;
}

export interface DeviceDescription {
  readonly address: number;
  /** Defaults to the name in Table 5-1. */
  readonly name?: string;
  /** Its DMP channel, if it has one. */
  readonly channel?: number;
  /** Names for its own status bits, by mask. */
  readonly statusNames?: Readonly<Record<number, string>>;
  /** Names for error bits that mean something else while the status shows no error. */
  readonly noticeNames?: Readonly<Record<number, string>>;
  /** How many drives it has. A controller with several must itself refuse work for one that is offline. */
  readonly units?: number;
}

const IDLE = {
  busy: false,
  /** A word can move now by an input or output instruction. */
  ready: false,
  input: false,
  usesDmp: false,
  /** No more words are to move: the transfer was terminated, failed, or reached its count. */
  stopping: false,
  dataConnected: false,
  serviceConnected: false,
  /** Status bits that last until the next command to an idle controller. */
  stored: 0,
  buffer: 0,
  /** The buffer holds an output word that the device has not taken. */
  full: false,
  lastCommand: undefined as number | undefined,
};

/** Status bits for each unit, which a master clear leaves alone. */
interface ForcedBits {
  /** Those that show until the unit is put online. */
  forcedStatus: readonly number[];
  /** Those with which its next operation ends. */
  forcedFailure: readonly number[];
}

/** `Own` is the device's state. It is copied shallowly, so its arrays are replaced, never changed. */
export abstract class Controller<Own extends object = object> implements Device {
  readonly address: number;
  protected readonly state: typeof IDLE & ForcedBits & Own;
  /** Calls `tick`. */
  protected readonly timer: Timer;
  protected readonly channel?: DmpChannel;

  constructor(
    protected readonly ports: DevicePorts,
    private readonly description: DeviceDescription,
    own: Own,
  ) {
    this.address = description.address;
    const none = new Array<number>(description.units ?? 1).fill(0);
    this.state = { ...IDLE, forcedStatus: none, forcedFailure: none, ...own };
    this.channel = description.channel === undefined ? undefined : ports.dmp.channel(description.channel);
    this.timer = ports.events.timer(() => {
      ports.bus.deviceSteps++;
      this.tick();
    });
  }

  get isWriting(): boolean {
    return this.state.busy && !this.state.input && this.timer.pending;
  }

  status(): number {
    const { busy, ready, stored } = this.state;
    const conditions = this.conditions() | this.forcedStatus;
    const failed = stored & this.errorBits || conditions & Status.inoperable;
    return (
      (failed ? 0 : Status.noError) |
      stored |
      conditions |
      (busy ? Status.busy : 0) |
      (ready ? 0 : Status.notReady)
    );
  }

  command(word: number): boolean {
    const { state } = this;
    const { lastCommand, stored, busy } = state;
    state.lastCommand = word;
    if (word & Command.initiate) {
      if (!busy) this.startTransfer(word);
      // An initiate that is ignored or refused again, as in FILL's loop, leaves all as it was.
      const again = word === lastCommand && stored === state.stored && busy === state.busy;
      return !again || (!busy && state.serviceConnected);
    }
    if (word & Command.control && word & (Command.terminate | Command.endOfBlock)) {
      // These two ignore the connect bits (page 5-11).
      if (word & Command.endOfBlock) this.endOfBlock();
      if (word & Command.terminate) this.terminate(word);
      return true;
    }
    const isFunction = (word & Command.control) !== 0 && (word & Command.controlFunction) !== 0;
    // Of the other commands a busy controller answers the no-op alone (page 5-9).
    if (word & Command.control && !(busy && isFunction)) this.connect(word);
    if (busy) return true;
    state.stored = 0;
    if (!(word & Command.control)) this.select?.(word);
    else if (isFunction && !this.endsAsOffline()) this.control?.(word);
    return true;
  }

  /** `bits` are the status bits by which it shows that condition. */
  forceCondition(condition: DeviceCondition, bits: number, unit = 0): void {
    const { state } = this;
    const field = isFailure(condition) ? 'forcedFailure' : 'forcedStatus';
    const forced: ForcedBits = state;
    forced[field] = forced[field].with(unit, condition === 'online' ? 0 : (forced[field][unit] ?? 0) | bits);
    if (state.busy && this.forcedStatus & Status.inoperable) this.finish(Status.inoperable);
    else if (condition === 'online') this.cameOnline?.();
  }

  read(): number {
    const { state } = this;
    const word = state.buffer;
    if (state.ready && state.input) {
      this.setReady(false);
      this.moved?.();
    }
    return word;
  }

  write(word: number): void {
    const { state } = this;
    if (!state.ready || state.input) {
      this.refuse(word);
      return;
    }
    state.buffer = word;
    state.full = true;
    this.setReady(false);
    this.moved?.();
  }

  clear(): void {
    Object.assign(this.state, IDLE);
    this.timer.cancel();
  }

  report(): DeviceReport {
    const { description, channel } = this;
    const { lastCommand: command } = this.state;
    // Not through a subclass's status, which may count the program's polls.
    const status = Controller.prototype.status.call(this);
    return {
      name: this.name,
      status,
      statusText: describeStatus(
        status,
        this.state.input,
        description.statusNames ?? {},
        description.noticeNames,
      ),
      command,
      commandText: command === undefined ? undefined : describeCommand(command),
      dmp: channel && { channel: channel.number, count: channel.count, address: channel.address },
    };
  }

  save(): unknown {
    return { ...this.state };
  }

  restore(state: unknown): void {
    Object.assign(this.state, state);
  }

  /** Starts a transfer; the controller is already busy. */
  protected abstract initiate(command: number): void;
  /** The timer has come due. */
  protected abstract tick(): void;
  /** The program has taken the input word, or filled the buffer. */
  protected moved?(): void;
  protected select?(command: number): void;
  protected control?(command: number): void;
  protected cameOnline?(): void;

  protected selectedUnitNumber(): number {
    return 0;
  }

  protected get forcedStatus(): number {
    return this.state.forcedStatus[this.selectedUnitNumber()] ?? 0;
  }

  /** The stored status bits that take "no error" away. */
  protected get errorBits(): number {
    return Status.errors;
  }

  /** Returns those of these bits that a stimulus has set for the next operation, and uses them up. */
  protected takeForcedFailure(mask = 0xffff): number {
    const forced: ForcedBits = this.state;
    const unit = this.selectedUnitNumber();
    const bits = forced.forcedFailure[unit] ?? 0;
    if (bits & mask) forced.forcedFailure = forced.forcedFailure.with(unit, bits & ~mask);
    return bits & mask;
  }

  /** Status bits that follow the device itself. Of these only "inoperable" counts as an error. */
  protected conditions(): number {
    return 0;
  }

  /** A terminate has come while busy. A device that must run on to the end of a record finishes later. */
  protected windDown(): void {
    this.finish();
  }

  protected get name(): string {
    return this.description.name ?? deviceName(this.address) ?? `Device ${hex(this.address, 2)}`;
  }

  protected get now(): number {
    return this.ports.events.now;
  }

  protected setReady(ready: boolean): void {
    this.state.ready = ready;
    this.ports.bus.data.set(this.address, ready && this.state.dataConnected);
  }

  protected requestService(): void {
    if (this.state.serviceConnected) this.ports.bus.service.signal(this.address);
  }

  /** Ends the operation, with these status bits, and tells the program that the controller is free. */
  protected finish(status = 0): void {
    const { state } = this;
    if (state.usesDmp) this.channel?.end();
    if (state.ready) this.setReady(false);
    state.stored |= status | (state.busy ? this.takeForcedFailure() : 0);
    state.busy = state.usesDmp = state.full = false;
    this.timer.cancel();
    this.requestService();
  }

  /** Passes an input word to the DMP or the program. If the last one is still there, that is an overrun. */
  protected deliver(word: number): void {
    const { state, channel } = this;
    if (state.usesDmp && channel) {
      this.follow(channel.store(word));
    } else if (state.usesDmp || state.ready) {
      this.overrun();
    } else {
      state.buffer = word;
      this.setReady(true);
    }
  }

  /** Asks the program for an output word; the DMP needs no asking. */
  protected solicit(): void {
    const { usesDmp, stopping } = this.state;
    if (!usesDmp && !stopping) this.setReady(true);
  }

  /** Takes an output word from the DMP or the buffer. None, unless stopping, is an overrun. */
  protected collect(): number | undefined {
    const { state, channel } = this;
    if (state.full) {
      state.full = false;
      return state.buffer;
    }
    if (state.stopping) return undefined;
    if (!state.usesDmp || !channel) {
      this.overrun();
      return undefined;
    }
    const progress = channel.fetch();
    this.follow(progress);
    return progress === Progress.ParityError ? undefined : channel.word;
  }

  /** Sets the status bit, for a device that carries on. */
  protected noteOverrun(): void {
    this.state.stored |= Status.overrun;
    this.ports.bus.monitors.tell.overran?.(this.address);
  }

  protected overrun(): void {
    this.noteOverrun();
    this.state.stopping = true;
    this.setReady(false);
  }

  /** An output word has come when none was wanted, and is lost. */
  protected refuse(word: number): void {
    const advice = this.state.busy ? 'Wait until status bit 8 is zero.' : 'Send a transfer initiate first.';
    this.ports.output.warn?.(
      `${this.name} was not ready for the word ${hex(word)}, which is lost. ${advice}`,
    );
  }

  protected endOfBlock(): void {
    if (this.state.dataConnected) this.ports.bus.data.signal(this.address);
  }

  private follow(progress: Progress): void {
    if (progress === Progress.WithinBlock) return;
    if (progress === Progress.ParityError) this.state.stored |= Status.memoryParity;
    else this.endOfBlock();
    if (progress !== Progress.Chained) this.state.stopping = true;
  }

  private startTransfer(command: number): void {
    const { state } = this;
    this.connect(command);
    state.stored = 0;
    state.busy = true;
    state.stopping = false;
    state.input = (command & Command.input) !== 0;
    state.usesDmp = (command & Command.dmp) !== 0 && this.description.channel !== undefined;
    if (state.usesDmp && this.channel?.start() === Progress.ParityError) this.finish(Status.memoryParity);
    else if (!this.endsAsOffline()) this.initiate(command);
  }

  private endsAsOffline(): boolean {
    const isOffline = this.description.units === undefined && (this.forcedStatus & Status.inoperable) !== 0;
    if (isOffline) this.finish(Status.inoperable);
    return isOffline;
  }

  private terminate(command: number): void {
    const { state } = this;
    if (command & Command.parityError && this.description.channel !== undefined)
      state.stored |= Status.memoryParity;
    this.setReady(false);
    state.stopping = true;
    if (state.busy) this.windDown();
    else this.requestService();
  }

  /** Disconnecting resets a request, and none is stored while disconnected (page 5-4). */
  private connect(command: number): void {
    const { state, address } = this;
    const { bus } = this.ports;
    state.dataConnected = (command & Command.connectData) !== 0;
    state.serviceConnected = (command & Command.connectService) !== 0;
    if (!state.dataConnected) bus.data.set(address, false);
    if (!state.serviceConnected) bus.service.set(address, false);
  }
}
