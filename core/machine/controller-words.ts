// The standard command and status words (pages 5-10 to 5-14), and their readings.
import { hex } from '../isa/numbers';

export const Command = {
  initiate: 0x8000,
  control: 0x4000,
  connectData: 0x2000,
  connectService: 0x1000,
  // In a transfer initiate:
  dmp: 0x4000,
  input: 0x0800,
  // In a control command:
  endOfBlock: 0x0800,
  terminate: 0x0400,
  controlFunction: 0x0200,
  // In a terminate:
  parityError: 0x0100,
} as const;

export const Status = {
  noError: 0x8000,
  errors: 0x7e00,
  overrun: 0x4000,
  deviceParity: 0x2000,
  inoperable: 0x1000,
  memoryParity: 0x0800,
  busy: 0x0100,
  notReady: 0x0080,
} as const;

const STANDARD_NAMES = {
  [Status.overrun]: 'overrun',
  [Status.deviceParity]: 'device parity',
  [Status.inoperable]: 'inoperable',
  [Status.memoryParity]: 'memory parity',
};

const listed = (...parts: (string | number | false)[]): string => parts.filter(Boolean).join(', ');

/** A controller is "busy" from its initiate to the transfer's end, even while it only waits for the program. */
function activityOf(status: number, isInput: boolean): string {
  if (!(status & Status.notReady)) return isInput ? 'has input to read' : 'ready for output';
  return status & Status.busy ? 'busy' : 'idle';
}

export function describeStatus(
  status: number,
  isInput: boolean,
  ownNames: Readonly<Record<number, string>>,
  noticeNames: Readonly<Record<number, string>> = {},
): string {
  const names = { ...STANDARD_NAMES, ...ownNames, ...(status & Status.noError ? noticeNames : {}) };
  const flags = Object.entries(names).filter(([mask]) => status & Number(mask));
  return listed(
    activityOf(status, isInput),
    !(status & Status.noError) && 'error',
    ...flags.reverse().map(([, name]) => name),
  );
}

export function describeCommand(command: number): string {
  const connections = [
    command & Command.connectData && 'data interrupt',
    command & Command.connectService && 'service interrupt',
  ];
  const own = (mask: number) => command & mask && hex(command & mask, 3);
  if (command & Command.initiate) {
    const direction = command & Command.input ? 'initiate input' : 'initiate output';
    return listed(direction, command & Command.dmp && 'DMP', ...connections, own(0x07ff));
  }
  if (!(command & Command.control)) return listed('select', own(0x3fff));
  if (command & (Command.endOfBlock | Command.terminate)) {
    return listed(command & Command.endOfBlock && 'end of block', command & Command.terminate && 'terminate');
  }
  return command & Command.controlFunction
    ? listed('control', ...connections, own(0x01ff))
    : listed('no-op', ...connections);
}
