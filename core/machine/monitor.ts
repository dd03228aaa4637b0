// What a debugger, tracer or profiler observes of one processor and its devices. A monitor only listens,
// except that it may call `Machine.requestStop`. The time of what it observes is `EventQueue.eventTime`.
import type { DmpBlock } from './dmp-block';
import type { ComputerInput } from './computer-input';
import type { Latch } from './interrupts';
import type { PathCounter } from './translator/paths';

/** The system adds the inputs of its devices to this interface, since a processor knows none of them. */
export interface MonitoredInputs {
  computer: ComputerInput;
}

export interface Monitor {
  /** An input from the host or the stimulus has taken effect. Only the first processor's monitors are told. */
  applied?(input: MonitoredInputs[keyof MonitoredInputs]): void;
  latchChanged?(level: number, latch: Latch, on: boolean): void;
  /** One or more latches have changed at this instant. Those of an interrupt's entry end in `entered` instead. */
  latchesSettled?(): void;
  /** A device's own request on a party line has been set or reset. */
  deviceRequested?(level: number, device: number, on: boolean): void;
  /** A request has come while the last one was pending. `device` is 0 off the party lines. */
  requestLost?(level: number, device: number): void;
  /** The entry has taken its time, and PR is at the handler. `device` is 0 off the party lines. */
  entered?(level: number, device: number, returnAddress: number): void;
  /** CIR, CAR or RIA has ended a level that was active. */
  left?(level: number): void;
  /** The instruction at `site` has trapped. */
  trapped?(level: number, site: number): void;
  /** The instruction at `site` has overflowed. Observing this keeps all code in the interpreter. */
  overflowed?(site: number): void;
  overran?(device: number): void;
  /** A DMP channel has moved one word, to memory if `isInput`. */
  transferred?(channel: number, address: number, isInput: boolean, endsBlock: boolean): void;
  /** A DMP channel is about to begin another block, and will use this object for it. */
  blockClosed?(block: Readonly<DmpBlock>): void;
  /** A word named by `Memory.watchWords` is being read as data, or written. Time may lag here. */
  accessed?(address: number, isWrite: boolean, old: number, word: number): void;
  /** An instruction has run, and PR is at the next. Observing this without a `counter` keeps all code in the interpreter. */
  executed?(site: number, word: number, nanoseconds: number): void;
  /** Takes the instructions of translated code, in place of `executed`. */
  readonly counter?: PathCounter;
  /**
   * The last `length` instructions, an idle loop, have been repeated `passes` more times in no host time.
   * A monitor that has `executed` without this keeps such loops from being skipped.
   */
  repeated?(length: number, passes: number): void;
}

type Event = Exclude<keyof Monitor, 'counter'>;
type Listeners = { readonly [Name in Event]?: Required<Monitor>[Name] };
type Listener = (...details: unknown[]) => void;

const NOBODY = {
  applied: undefined,
  latchChanged: undefined,
  latchesSettled: undefined,
  deviceRequested: undefined,
  requestLost: undefined,
  entered: undefined,
  left: undefined,
  trapped: undefined,
  overflowed: undefined,
  overran: undefined,
  transferred: undefined,
  blockClosed: undefined,
  accessed: undefined,
  executed: undefined,
  repeated: undefined,
} satisfies Record<Event, undefined>;
const EVENTS = Object.keys(NOBODY) as Event[];

/** All of a computer's monitors as one. */
export class Monitors {
  /** A method is absent when nobody listens, so that telling costs nothing. */
  readonly tell: Listeners = { ...NOBODY };
  allowsSkipping = true;
  /** Present if it is all that observes each instruction. */
  counter?: PathCounter = undefined;
  private readonly all = new Set<Monitor>();

  add(monitor: Monitor): void {
    this.all.add(monitor);
    this.join(monitor);
  }

  remove(monitor: Monitor): void {
    this.all.delete(monitor);
    this.join(monitor);
  }

  /** Other events keep their listeners, which the host may have built into their callers. */
  private join(changed: Monitor): void {
    const all = [...this.all];
    for (const name of EVENTS) if (name in changed) Reflect.set(this.tell, name, joined(all, name));
    const observers = all.filter((each) => 'executed' in each || 'overflowed' in each);
    this.counter = observers.length === 1 && !this.tell.overflowed ? observers[0]?.counter : undefined;
    this.allowsSkipping = all.every((each) => !('executed' in each) || 'repeated' in each);
  }
}

function joined(monitors: readonly Monitor[], name: Event): Listener | undefined {
  const listeners = monitors.flatMap((each) => (each[name] as Listener | undefined)?.bind(each) ?? []);
  if (listeners.length <= 1) return listeners[0];
  return (a, b, c, d) => {
    for (const listener of listeners) listener(a, b, c, d);
  };
}
