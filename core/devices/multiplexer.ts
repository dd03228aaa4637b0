// The asynchronous communications multiplexer, with 32 full-duplex lines. The manual gives its
// addresses and abilities; the words are our choice. Device #18 sets up and sends, #19 receives.
//
// Data    1F00 line, 00FF character
// Select  001F line; 00E0 speed; 0300 bits fewer than 8; 0400 a parity bit; 1000 two stop bits; 2000 echo
//
// Known inaccuracies: arriving characters wait for the program, and parity only takes time.
import { ByteQueue } from '../media/byte-queue';
import { Controller, type DevicePorts } from './controller';
import { Status } from './controller-words';
import { OutputController } from './output-controller';
import { DmpChannelOf, LineWord } from './device-words';

export const LINE_COUNT = 32;
const BAUD_RATES = [9600, 4800, 2400, 1200, 300, 150, 110, 75];

interface Line {
  readonly setup: number;
  /** With nothing connected, a line receives what it sends. */
  readonly loopsBack: boolean;
  readonly arriving: ByteQueue;
  /** When the first arriving character is complete. */
  readonly arrivesAt: number;
  readonly sendsUntil: number;
}

const UNUSED: Line = { setup: 0, loopsBack: true, arriving: ByteQueue.EMPTY, arrivesAt: 0, sendsUntil: 0 };
/** A looped line that nobody reads loses characters beyond this many. */
const MOST_LOOPED = 4096;

const dataBits = ({ setup }: Line): number => 8 - ((setup >> 8) & 3);
const masked = (code: number, line: Line): number => code & ((1 << dataBits(line)) - 1);

function characterTime(line: Line): number {
  const bits =
    1 + dataBits(line) + (line.setup & LineWord.parity ? 1 : 0) + (line.setup & LineWord.twoStopBits ? 2 : 1);
  return Math.round((bits * 1e9) / (BAUD_RATES[(line.setup >> 5) & 7] ?? 1));
}

/** The receiving device, which also keeps the state of the lines. */
export class Multiplexer extends Controller<{ lines: readonly Line[] }> {
  readonly transmitter: Controller;

  constructor(ports: DevicePorts) {
    super(ports, { address: 0x19 }, { lines: new Array<Line>(LINE_COUNT).fill(UNUSED) });
    this.transmitter = new Transmitter(ports, this);
  }

  get lack(): string | undefined {
    const { busy, ready } = this.state;
    return busy && !ready && !this.timer.pending ? 'no communications line has more input' : undefined;
  }

  receive(number: number, codes: Uint8Array): void {
    this.update(number, { loopsBack: false });
    this.enqueue(number, codes, this.now);
  }

  /** How many characters wait on a line. */
  backlogOf(number: number): number {
    return this.line(number).arriving.length;
  }

  setUp(command: number): void {
    this.update(command % LINE_COUNT, { setup: command });
  }

  /** Sends a character after any that the line is sending, and returns how long it waits to start. */
  send(number: number, code: number): number {
    const line = this.line(number);
    const startsAt = Math.max(this.now, line.sendsUntil);
    this.update(number, { sendsUntil: startsAt + characterTime(line) });
    this.ports.output.write?.(`line${number}`, masked(code, line));
    if (line.loopsBack && line.arriving.length < MOST_LOOPED)
      this.enqueue(number, Uint8Array.of(code), startsAt);
    return startsAt - this.now;
  }

  protected initiate(): void {
    if (this.state.input) this.listen();
    else this.finish(Status.inoperable);
  }

  protected tick(): void {
    const number = this.nextLine();
    const line = this.line(number);
    if (line.arriving.length > 0) this.deliver((number << 8) | masked(line.arriving.first, line));
  }

  protected override moved(): void {
    const { buffer } = this.state;
    const number = buffer >> 8;
    const line = this.line(number);
    const arrivesAt = Math.max(line.arrivesAt + characterTime(line), this.now);
    this.update(number, { arriving: line.arriving.rest, arrivesAt });
    if (line.setup & LineWord.echo && !line.loopsBack) this.send(number, buffer);
    this.listen();
  }

  private line(number: number): Line {
    return this.state.lines[number] ?? UNUSED;
  }

  private update(number: number, changes: Partial<Line>): void {
    this.state.lines = this.state.lines.with(number, { ...this.line(number), ...changes });
  }

  private enqueue(number: number, codes: Uint8Array, startsAt: number): void {
    const line = this.line(number);
    const arrivesAt = line.arriving.length > 0 ? line.arrivesAt : startsAt + characterTime(line);
    this.update(number, { arriving: line.arriving.with(codes), arrivesAt });
    this.listen();
  }

  private arrivalOn(number: number): number {
    const { arriving, arrivesAt } = this.line(number);
    return arriving.length > 0 ? arrivesAt : Infinity;
  }

  private nextLine(): number {
    return this.state.lines.reduce(
      (best, _, number) => (this.arrivalOn(number) < this.arrivalOn(best) ? number : best),
      0,
    );
  }

  private listen(): void {
    if (this.state.busy && !this.state.ready) this.timer.at(this.arrivalOn(this.nextLine()));
  }
}

class Transmitter extends OutputController {
  constructor(
    ports: DevicePorts,
    private readonly lines: Multiplexer,
  ) {
    super(ports, { address: 0x18, channel: DmpChannelOf.multiplexer }, {});
  }

  protected override select(command: number): void {
    this.lines.setUp(command);
  }

  protected put(word: number): number {
    return this.lines.send((word >> 8) % LINE_COUNT, word & 0xff);
  }
}
