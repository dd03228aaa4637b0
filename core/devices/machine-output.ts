// What the devices of a machine send to the world, and how it reaches several listeners.

/** What a machine tells the world. */
export interface MachineOutput {
  /** One code sent to the console printer, all eight bits. */
  readonly print?: (code: number) => void;
  /** One byte for a drive: `punch`, `printer`, `slowprinter`, or `line0` to `line31`. */
  readonly write?: (drive: string, byte: number) => void;
  /** A punched card: 12 bits a column, row 12 highest. An `offset` one stands out in the stacker. */
  readonly punchCard?: (columns: Uint16Array, offset?: boolean) => void;
  /** The plotter's pen has come down at, or drawn a step to, a place in hundredths of an inch. */
  readonly plot?: (x: number, y: number, drawn: boolean) => void;
  /** An output of the interface subsystem has been set, to volts or to a word. */
  readonly signal?: (time: number, signal: 'analog' | 'digital', channel: number, value: number) => void;
  /** The program did something that is legal but loses data. */
  readonly warn?: (message: string) => void;
}

export function outputTo(listeners: readonly MachineOutput[]): Required<MachineOutput> {
  return {
    print(code) {
      for (const listener of listeners) listener.print?.(code);
    },
    write(drive, byte) {
      for (const listener of listeners) listener.write?.(drive, byte);
    },
    punchCard(columns, offset) {
      for (const listener of listeners) listener.punchCard?.(columns, offset);
    },
    plot(x, y, drawn) {
      for (const listener of listeners) listener.plot?.(x, y, drawn);
    },
    signal(time, signal, channel, value) {
      for (const listener of listeners) listener.signal?.(time, signal, channel, value);
    },
    warn(message) {
      for (const listener of listeners) listener.warn?.(message);
    },
  };
}
