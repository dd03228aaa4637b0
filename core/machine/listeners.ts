// A machine's output, passed to all who listen.
import type { MachineOutput } from './inputs';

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
