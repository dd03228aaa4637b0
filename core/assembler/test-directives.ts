// The directives of unit tests. Their names are not reserved: a label or a macro of the same name wins.
import { optional, type Signature, slot, TAKES_WORD } from '../isa/slots';
import { directive } from './directive';

const text = (name: string, takes = 'text in quotes') => slot(`"${name}"`, 'text', name, takes);
const CHARACTERS = slot('text', 'value', 'text', 'text in quotes, or the code of a character');

export const TestDirective = {
  TEST: directive(
    'TEST "name",...',
    'Unit test',
    'The lines as far as `ENDT` are a test, which starts here on a fresh machine. Further operands are added to its name.',
    [text('name')],
    true,
  ),
  ENDT: directive(
    'ENDT',
    'End of test',
    'The test passes on getting here. With `UNTIL`, the processor waits here instead. It takes one word.',
    [],
  ),
  EXPECT: directive(
    'EXPECT condition[,"message"]',
    'Assert a condition',
    'Fails the test unless the condition holds each time that execution passes here. It may read `R3`, `[address]`, `elapsed()`, `level(6).latency` and more. It takes no words and no time.',
    [slot('condition', 'value', 'condition', 'an expression such as R3 == 25'), optional(text('message'))],
  ),
  HOLDS: directive(
    'HOLDS place,value,...',
    'Assert words',
    'Fails the test unless the words from this address, or this register, are those that `DFC` would make of the values.',
    [
      slot('place', 'argument', 'place', 'an address or a register'),
      slot('value', 'value', 'value', TAKES_WORD),
    ],
    true,
  ),
  PRINTS: directive(
    'PRINTS [text,...]',
    'Assert console output',
    'Fails the test unless the console has printed just this since the last `PRINTS`. A number is a character code, and `any()` stands for any text.',
    [optional(CHARACTERS)],
    true,
  ),
  WRITES: directive(
    'WRITES "device"[,text,...]',
    'Assert device output',
    'As `PRINTS`, for `printer`, `slowprinter`, `punch`, `cardpunch` or `line0` to `line31`.',
    [text('device'), optional(CHARACTERS)],
    true,
  ),
  FAIL: directive('FAIL "message"', 'Fail the test', 'Fails the test if execution ever gets here.', [
    text('message'),
  ]),
  MARK: directive(
    'MARK',
    'Start the stopwatch',
    'From here `elapsed()`, `executed()` and the `count` and `latency` of each level start afresh.',
    [],
  ),
  UNTIL: directive(
    'UNTIL end',
    'End of the run',
    'The test runs until a time such as `50ms`, or with `UNTIL HALT` until a `HLT`. The assertions just above `ENDT` are checked then.',
    [slot('end', 'value', 'end', 'a time such as 50ms, or HALT')],
  ),
  LIMIT: directive(
    'LIMIT count',
    'Instruction limit',
    'The test fails if it has not ended after this many instructions. Outside a test, it holds for the tests below.',
    [slot('count', 'number', 'count', 'a number of instructions')],
  ),
  MACHINE: directive(
    'MACHINE "setting=value",...',
    'Configure the machine',
    'Configures the machine of this test, as in `"floatingPoint=false"`. Outside a test, it holds for the tests below.',
    [text('setting=value')],
    true,
  ),
  ATTACH: directive(
    'ATTACH "device[=file]"[,"readonly"]',
    'Attach a medium',
    'Gives the test a stimulus, or a scratch copy of a medium. Without a file, a tape or disc is blank. Outside a test, it holds for the tests below.',
    [text('device=file'), optional(text('readonly', '"readonly"'))],
  ),
  SIGNAL: directive(
    'SIGNAL time,"signal"[,channel,value]',
    'Timed input',
    'One line of a stimulus, as in `SIGNAL 2ms,"interrupt",8`, `SIGNAL 1s,"power",,0` or `SIGNAL 0s,"device","tape","offline"`. Outside a test, it holds for the tests below.',
    [
      slot('time', 'value', 'time', 'such as 2ms'),
      text('signal'),
      optional(slot('channel', 'value', 'channel', 'a number, or a device in quotes')),
      optional(slot('value', 'value', 'value', 'a number, or a condition in quotes')),
    ],
  ),
  SWITCHES: directive(
    'SWITCHES value',
    'Set the switches',
    'Sets the switch register, R0, before the test starts. Outside a test, it holds for the tests below.',
    [slot('value', 'value', 'value', TAKES_WORD)],
  ),
  KEYS: directive(
    'KEYS text,...',
    'Type keys',
    'Keys for the console, which wait until the program reads them. A number is a character code, such as 13 for Return.',
    [CHARACTERS],
    true,
  ),
} as const;

export const TEST_DIRECTIVES = Object.values(TestDirective);

const ALL = new Set<Signature | undefined>(TEST_DIRECTIVES);

export const isTestDirective = (signature: Signature | undefined): boolean => ALL.has(signature);
