// The communications multiplexer, with 32 full-duplex lines. The manual gives its
// addresses and abilities; the words are our choice. Device #18 sets up and sends, #19 receives.
//
// Data    1F00 line, 00FF character
// Select  001F line; 00E0 speed; 0300 bits fewer than 8; 0400 a parity bit; 0800 synchronous;
//         1000 two stop bits; 2000 echo
//
// Known inaccuracies: parity only takes time, an idle synchronous line sends nothing, and without
// `strictDevices` arriving characters wait for the program.
import { ByteQueue } from '../media/byte-queue';
import { Controller, type DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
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
  /** How many more sync characters in a row a synchronous line needs before it passes data. */
  readonly syncsWanted: number;
}

const UNUSED: Line = {
  setup: 0,
  loopsBack: true,
  arriving: ByteQueue.EMPTY,
  arrivesAt: 0,
  sendsUntil: 0,
  syncsWanted: 0,
};
const SYNCS_TO_LOCK = 2;
/** A looped line that nobody reads loses characters beyond this many. */
const MOST_LOOPED = 4096;

const dataBits = ({ setup }: Line): number => 8 - ((setup >> 8) & 3);
const masked = (code: number, line: Line): number => code & ((1 << dataBits(line)) - 1);

function characterTime(line: Line): number {
  const startAndStop = line.setup & LineWord.synchronous ? 0 : line.setup & LineWord.twoStopBits ? 3 : 2;
  const bits = startAndStop + dataBits(line) + (line.setup & LineWord.parity ? 1 : 0);
  return Math.round((bits * 1e9) / (BAUD_RATES[(line.setup >> 5) & 7] ?? 1));
}

/** The receiving device, which also keeps the state of the lines. */
export class Multiplexer extends Controller<{ lines: readonly Line[] }> {
  readonly transmitter: Controller;

  constructor(
    ports: DevicePorts,
    private readonly syncCharacter: number,
  ) {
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
    this.update(command % LINE_COUNT, {
      setup: command,
      syncsWanted: command & LineWord.synchronous ? SYNCS_TO_LOCK : 0,
    });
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
    if (line.arriving.length === 0) return;
    const code = masked(line.arriving.first, line);
    if (line.syncsWanted > 0) {
      const isSync = code === masked(this.syncCharacter, line);
      this.update(number, { syncsWanted: isSync ? line.syncsWanted - 1 : SYNCS_TO_LOCK });
    } else if (this.isOvertaken(line)) {
      this.noteOverrun();
    } else {
      this.deliver((number << 8) | code);
      return;
    }
    this.update(number, { arriving: line.arriving.rest, arrivesAt: line.arrivesAt + characterTime(line) });
    this.listen();
  }

  protected override moved(): void {
    const { buffer } = this.state;
    const number = buffer >> 8;
    const line = this.line(number);
    const arrivesAt = Math.max(line.arrivesAt + characterTime(line), this.ports.strict ? 0 : this.now);
    this.update(number, { arriving: line.arriving.rest, arrivesAt });
    if (line.setup & LineWord.echo && !line.loopsBack) this.send(number, buffer);
    this.listen();
  }

  /** A line holds one character, so that one is lost once the next is complete. */
  private isOvertaken(line: Line): boolean {
    return (
      this.ports.strict === true &&
      line.arriving.length > 1 &&
      line.arrivesAt + characterTime(line) <= this.now
    );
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
