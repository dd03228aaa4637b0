// software/definitions.mcasm: assembly names for the numbers in core's tables.
import { Command, Status } from '../core/machine/controller-words';
import * as Words from '../core/devices/device-words';
import {
  dataEntryLocation,
  DEDICATED_AREAS,
  DEVICE_ASSIGNMENTS,
  entryLocation,
  isPartyLine,
  Level,
  levelName,
  returnLocation,
  serviceEntryLocation,
  transferAddressLocation,
  transferCountLocation,
} from '../core/isa/assignments';
import { hex } from '../core/isa/numbers';
import { SECTOR_WORDS } from '../core/media/pack';

type Row = readonly [name: string, value: number, meaning: string];

/** Every key of the table must be named, so a bit added to core cannot be forgotten here. */
function rows<Key extends string>(table: Record<Key, number>, names: Record<NoInfer<Key>, string>): Row[] {
  return (Object.keys(names) as Key[]).map((key) => {
    const [name = '', ...meaning] = names[key].split(' ');
    return [name, table[key], meaning.join(' ')];
  });
}

const LEVELS = rows(
  { ...Level, scheduler: 0x0f, lastScheduler: 0x1f },
  {
    powerFail: 'POWER',
    memoryParity: 'PARITY',
    systemProtect: 'PROTECT',
    multiprocessor: 'REMOTE',
    unimplemented: 'REX',
    floatingOverflow: 'FLOAT',
    clock: 'CLOCK',
    data: 'DATA',
    service: 'SERVICE',
    console: 'CONSOLE',
    scheduler: 'TASK',
    lastScheduler: 'TASK2',
  },
);

const DEVICES = Object.entries({
  DISC: 'Moving-head disc',
  FIXEDDISC: 'Fixed-head disc',
  FASTTAPE: 'Fast magnetic tape',
  TAPE: 'Magnetic tape',
  CARDS: 'Card reader',
  CARDPUNCH: 'Card punch',
  PRINTER: 'Line printer',
  PLOTTER: 'X-Y plotter',
  PUNCH: 'Paper tape punch',
  CONSOLE: 'Console Teletype',
  SLOWPRINTER: 'Slow line printer',
  ANALOGSELECT: 'High-level analog channel select',
  ANALOG: 'High-level analog data',
  WIDESELECT: 'Wide-range analog channel select',
  WIDERANGE: 'Wide-range analog data',
  RELAY: 'Relay analog input',
  SEND: 'Communications controller',
  RECEIVE: 'Communications channels',
}).map(([name, title]): Row => {
  const device = DEVICE_ASSIGNMENTS.find((each) => each.name === title);
  if (!device) throw new Error(`Table 5-1 has no ${title}.`);
  return [name, device.address, title];
});

const AREAS: Row[] = [
  ['RETURN', returnLocation(0), 'Add twice the level: where it stores PR'],
  ['ENTRY', entryLocation(0), 'Add twice the level: the address of its handler'],
  ['COUNT', transferCountLocation(0), 'Add the DMP channel: minus its word count'],
  ['ADDRESS', transferAddressLocation(0), 'Add the DMP channel: its transfer address'],
  ['DATA', dataEntryLocation(0), 'Add the device: the address of its data handler'],
  ['SERVICE', serviceEntryLocation(0), 'Add the device: the address of its service handler'],
  ['END', Math.max(...DEDICATED_AREAS.map(({ first, count }) => first + count)), 'The first free word'],
];

const COMMANDS = rows(Command, {
  initiate: 'INITIATE Transfer initiate, for output unless CM$INPUT is added',
  input: 'INPUT Add to an initiate: input',
  dmp: 'DMP Add to an initiate: the DMP moves the words',
  connectData: 'DATA Add to an initiate or control: connect the data interrupt',
  connectService: 'SERVICE Add to an initiate or control: connect the service interrupt',
  control: 'CONTROL Control; alone, it only sets the connections',
  endOfBlock: 'ENDBLOCK Add to CM$CONTROL: end of block',
  terminate: 'TERMINATE Add to CM$CONTROL: terminate',
  controlFunction: "FUNCTION Add to CM$CONTROL: a function of the device's own",
  parityError: 'PARITY Add to a terminate: flag a memory parity error',
});

const STATUS = rows(Status, {
  noError: 'OK Set when there is no error',
  errors: 'ERRORS All the error bits',
  overrun: 'OVERRUN A word was not moved in time',
  deviceParity: 'PARITY Device parity error',
  inoperable: 'INOPERABLE The device cannot do the work',
  memoryParity: 'MEMORY Memory parity error',
  busy: 'BUSY The controller is busy',
  notReady: 'NOTREADY Clear when a word can move',
});

const isOneBit = ([, mask]: Row): boolean => (mask & (mask - 1)) === 0;

const SECTIONS: readonly (readonly [prefix: string, title: string, rows: readonly Row[]])[] = [
  ['LV', 'Interrupt levels', LEVELS.map(([name, level]) => [name, level, `${levelName(level)} level`])],
  ['LOC', 'Dedicated locations', AREAS],
  [
    'RTN',
    'Where each level stores PR',
    LEVELS.map(([name, level]) => [name, returnLocation(level), `${levelName(level)} return`]),
  ],
  [
    'ENT',
    "Where each level finds its handler's address",
    LEVELS.filter(([, level]) => !isPartyLine(level)).map(([name, level]) => [
      name,
      entryLocation(level),
      `${levelName(level)} entry`,
    ]),
  ],
  [
    'DV',
    'Device addresses. An instruction of group B, C or D takes the last four bits',
    [
      ...DEVICES,
      ...rows(Words.InterfaceAddress, {
        digitalInput: 'DIGITALIN The first of four digital inputs',
        digitalOutput: 'DIGITALOUT The first of four digital outputs',
        analogOutput: 'ANALOGOUT The first of four analog outputs',
        timer: 'TIMER Interval timer',
        pulses: 'PULSES Interrupt inputs',
      }),
    ],
  ],
  [
    'CH',
    'DMP channels',
    rows(Words.DmpChannelOf, {
      analogSelect: 'ANALOGSELECT High-level analog channel words',
      disc: 'DISC Moving-head disc',
      fixeddisc: 'FIXEDDISC Fixed-head disc',
      fasttape: 'FASTTAPE Fast magnetic tape',
      analog: 'ANALOG High-level analog readings',
      tape: 'TAPE Magnetic tape',
      widerangeSelect: 'WIDESELECT Wide-range analog channel words',
      widerange: 'WIDERANGE Wide-range analog readings',
      multiplexer: 'SEND Communications controller',
    }),
  ],
  ['CM', 'The standard command word', COMMANDS],
  ['ST', 'The standard status word, as masks', STATUS],
  [
    'SB',
    'The same bits by number, for TBRB',
    STATUS.filter(isOneBit).map(([name, mask, meaning]) => [name, Math.clz32(mask) - 16, meaning]),
  ],
  [
    'TTY',
    'Console and paper tape reader',
    rows(Words.ConsoleWord, {
      keyboard: 'KEYBOARD Add to an input initiate: the keyboard, not the reader',
      clearBuffer: 'CLEAR Add to an initiate: drop a character that was not taken',
      abort: 'ABORT Add to a terminate: do not let the character finish',
    }),
  ],
  [
    'DRIVE',
    'Discs and magnetic tapes',
    rows(Words.DriveWord, {
      unit: 'UNIT Command and status: the unit field',
      writeLock: 'LOCKED Status: the medium cannot be written',
    }),
  ],
  [
    'DISC',
    'Discs',
    [
      ['WORDS', SECTOR_WORDS, 'The words in a sector, unless discType makes them 100'],
      ...rows(Words.DiscWord, {
        sector: 'SECTOR Initiate: the sector field',
        writeEndOfDevice: 'WRITEEOD Initiate: write an end-of-device mark',
        writeEndOfFile: 'WRITEEOF Initiate: write an end-of-file mark',
        cylinder: 'CYLINDER Control function: the cylinder or track field',
        head: 'HEAD Select: the second head',
        heads: 'HEADS Select: the head field of a disc with twenty',
        restore: 'RESTORE Control function: take the heads back to cylinder 0',
        scan: 'SCAN Select or initiate: report the unit whose seek ends',
        prep: 'PREP Select: a write prepares the track',
        twoHeads: 'TWOHEADS Idle status: two heads of 24 sectors',
        twentyHeads: 'TWENTYHEADS Idle status: twenty heads of 24 sectors',
        seekError: 'SEEKERROR Status: no such cylinder, track or sector',
        endOfDevice: 'EOD Status: end of device',
        endOfFile: 'EOF Status: end of file',
        endOfRecord: 'EOR Status: the last sector moved was whole',
        seeking: 'SEEKING Status: the heads are moving',
        seekComplete: 'SEEKDONE Status: the heads are at rest',
      }),
    ],
  ],
  [
    'TAPE',
    'Magnetic tapes',
    rows(Words.TapeWord, {
      interchange: 'INTERCHANGE Initiate: two frames to a word on seven tracks',
      longGap: 'LONGGAP Write initiate: leave a long gap first',
      evenParity: 'EVEN Initiate: even parity on seven tracks',
      lowDensity: 'LOWDENSITY Initiate or control function: 556 frames to an inch',
      scan: 'SCAN Initiate or control function: report the unit whose rewind ends',
      rewind: 'REWIND Control function: rewind',
      lockOut: 'LOCKOUT Add to TAPE$REWIND: take the unit offline',
      writeMark: 'WRITEEOF Control function: write a file mark',
      space: 'SPACE Control function: pass a record',
      reverse: 'REVERSE Add to TAPE$SPACE: backward',
      wholeFile: 'FILE Add to TAPE$SPACE: a whole file',
      longRecord: 'LONG Status: the record was longer than the count',
      defect: 'DEFECT Status: a bad place on the tape',
      endOfTape: 'EOT Status: end of tape',
      endOfFile: 'EOF Status: file mark',
      loadPoint: 'LOADPOINT Status: at the load point',
      rewinding: 'REWINDING Status: rewinding, or offline',
      partialWord: 'PARTIAL Status: the record ended in half a word',
    }),
  ],
  [
    'CARD',
    'Card reader and punch',
    rows(Words.CardWord, {
      binary: 'BINARY Initiate: twelve bits a column',
      ascii: 'ASCII Punch initiate: seven-bit codes',
      offset: 'OFFSET Punch initiate: offset this card in the stacker',
      hopperEmpty: 'EMPTY Status: the hopper is empty, or the stacker full',
      hold: 'HOLD Reader status: the operator holds it',
      feedFailure: 'JAM Status: a card failed to feed',
    }),
  ],
  [
    'LP',
    'Line printers',
    rows(Words.PrinterWord, {
      newPage: 'NEWPAGE Initiate or control function: skip to a new page',
      lineCount: 'LINES Initiate or control function: the field of lines to skip',
      channel: 'CHANNEL Add to LP$NEWPAGE: the field of the format channel to skip to',
      paperLow: 'LOW Status: the paper is low',
      bottomOfForm: 'BOTTOM Status: bottom of form',
      hold: 'HOLD Status: the operator holds it',
    }),
  ],
  ['PUNCH', 'Paper tape punch', rows(Words.PunchWord, { tapeLow: 'LOW Status: the tape is low' })],
  [
    'PLOT',
    'Plotter data',
    rows(Words.PlotterWord, {
      penDown: 'PENDOWN Lower the pen',
      penUp: 'PENUP Raise the pen',
      drumDown: 'DOWN One step down',
      drumUp: 'UP One step up',
      right: 'RIGHT One step right',
      left: 'LEFT One step left',
    }),
  ],
  [
    'AI',
    'Analog input',
    rows(Words.AnalogWord, {
      channel: 'CHANNEL Channel word: the channel field',
      autoRange: 'AUTO Channel word: pick the best range',
      value: 'VALUE Reading: twelve signed bits of full scale',
    }),
  ],
  ['TIMER', 'Interval timer', rows(Words.TimerWord, { milliseconds: 'MS Initiate: count milliseconds' })],
  [
    'LINE',
    'Communications lines',
    rows(Words.LineWord, {
      parity: 'PARITY Select: a parity bit',
      synchronous: 'SYNC Select: a synchronous line, which now hunts for sync',
      twoStopBits: 'TWOSTOP Select: two stop bits',
      echo: 'ECHO Select: echo what arrives',
    }),
  ],
];

/** The columns are those of Format Document. */
function equate(prefix: string, [name, value, meaning]: Row): string {
  const number = prefix === 'SB' ? `${value}` : hex(value, value > 0xff ? 4 : 2);
  return `${`${`${prefix}$${name}`.padEnd(7)} EQU`.padEnd(15)} ${number}`.padEnd(31) + ` ${meaning}`;
}

export function definitions(): string {
  return [
    '* Names for the levels, dedicated locations, devices, commands and status bits.',
    '* "npm run generate" makes this file from the tables that the emulator itself uses.',
    '        IFNDEF  DEFINITIONS$',
    'DEFINITIONS$ EQU 1',
    ...SECTIONS.flatMap(([prefix, title, list]) => [
      '',
      `* ${title}.`,
      ...list.map((row) => equate(prefix, row)),
    ]),
    '        ENDIF',
    '',
  ].join('\n');
}
