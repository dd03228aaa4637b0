// What each kind of device adds to the standard controller: its own bits, addresses and DMP channels.

export const ConsoleWord = { keyboard: 0x0400, clearBuffer: 0x0100, abort: 0x0100 } as const;

export const DriveWord = { unit: 0x0003, writeLock: 0x0400 } as const;

export const DiscWord = {
  writeEndOfDevice: 0x0400,
  writeEndOfFile: 0x0200,
  sector: 0x001f,
  head: 0x0100,
  heads: 0x1f00,
  cylinder: 0x01ff,
  restore: 0x01ff,
  scan: 0x0080,
  prep: 0x0004,
  twentyHeads: 0x4000,
  twoHeads: 0x0800,
  seekError: 0x0200,
  endOfDevice: 0x0040,
  endOfFile: 0x0020,
  endOfRecord: 0x0010,
  seeking: 0x0008,
  seekComplete: 0x0004,
} as const;

export const TapeWord = {
  interchange: 0x0400,
  longGap: 0x0200,
  scan: 0x0100,
  evenParity: 0x0080,
  lowDensity: 0x0040,
  rewind: 0x0080,
  lockOut: 0x0100,
  writeMark: 0x0020,
  space: 0x0010,
  reverse: 0x0008,
  wholeFile: 0x0004,
  longRecord: 0x4000,
  defect: 0x0200,
  endOfTape: 0x0040,
  endOfFile: 0x0020,
  loadPoint: 0x0010,
  rewinding: 0x0008,
  partialWord: 0x0004,
} as const;

export const CardWord = {
  binary: 0x0400,
  ascii: 0x0200,
  offset: 0x0100,
  hopperEmpty: 0x0040,
  hold: 0x0008,
  feedFailure: 0x0004,
} as const;

export const PrinterWord = {
  newPage: 0x0040,
  lineCount: 0x003f,
  channel: 0x0007,
  paperLow: 0x0040,
  bottomOfForm: 0x0020,
  hold: 0x0008,
} as const;

export const PunchWord = { tapeLow: 0x0010 } as const;

export const PlotterWord = {
  penDown: 0x0020,
  penUp: 0x0010,
  drumDown: 0x0008,
  drumUp: 0x0004,
  right: 0x0002,
  left: 0x0001,
} as const;

export const AnalogWord = { channel: 0x01ff, autoRange: 0xf000, value: 0xfff0 } as const;

export const TimerWord = { milliseconds: 0x0001 } as const;

export const LineWord = { parity: 0x0400, synchronous: 0x0800, twoStopBits: 0x1000, echo: 0x2000 } as const;

/** The first address of each kind of module in the I/O interface subsystem. */
export const InterfaceAddress = {
  digitalInput: 0x20,
  digitalOutput: 0x24,
  analogOutput: 0x28,
  timer: 0x2c,
  pulses: 0x2d,
} as const;

/** Table 5-1. */
export const DmpChannelOf = {
  analogSelect: 0,
  disc: 1,
  fixeddisc: 2,
  fasttape: 3,
  analog: 3,
  tape: 4,
  widerangeSelect: 5,
  widerange: 6,
  multiplexer: 15,
} as const;
