// Random modules for the resident assembler, sound and damaged.
import { instructionFor, SIGNATURES } from '../../../core/assembler/operations';
import { onHost } from './running';

export const OPERATIONS = SIGNATURES.filter((signature) => instructionFor(signature));

const BINARY = '|| && | ^ & == != < <= > >= << >> + - * / %'.split(' ');
const EDGES = [0, 1, 255, 32767, 32768, 65535, 65536, 0x7fffffff, 0x80000000, 0xffffffff];
const PRINTABLE = Array.from({ length: 95 }, (_, code) => String.fromCharCode(32 + code));

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The exact decimal digits of a whole number times a power of two. */
function exactly(whole: bigint, power: number) {
  if (power >= 0) return `${whole << BigInt(power)}.`;
  const digits = `${whole * 5n ** BigInt(-power)}`.padStart(-power, '0');
  return `${digits.slice(0, power)}.${digits.slice(power)}`;
}

class Writer {
  private readonly lines = [];
  private readonly isAbsolute;
  private readonly labels = ['LOOP', 'A', 'Long_label$1', 'Long_label$2', 'SUM', 'LINE'];
  private readonly constants = ['K', 'SIZE', '_wide_constant'];
  private readonly externals = ['THEIRS', 'F$EXTERNAL'];
  private locals = 0;

  constructor(
    private readonly random,
    private readonly nextOperation,
  ) {
    this.isAbsolute = random() < 0.3;
  }

  module() {
    const { random, labels } = this;
    const headings = [
      () => this.line('', `EXT ${this.externals.join(', ')},A`),
      () => this.line('', 'INT LOOP,SIZE'),
      () => this.line('', `PGM ${random.oneOf(['M', 'My_module', 'F$X'])}`),
      () => {
        this.line('K', 'EQU SIZE*2-1');
        this.line('SIZE', `EQU ${1 + random.below(4)}`);
      },
      () => this.line('_wide_constant', `EQU ${this.number()}`),
      () => this.line('INDEX', `EQU R${1 + random.below(7)}`),
      () => this.line('SPAN', 'EQU A-LOOP'),
      () => this.line('ALIAS', `EQU ${random.oneOf(['THEIRS', 'A+1', 'SHARED'])}`),
      () => this.common('BLOCK', 'SHARED'),
      () => this.common(random.oneOf(['BLOCK', 'A', 'BLANK$']), 'OTHER'),
      () => this.isAbsolute && this.line('', `ORG ${random.oneOf(['#20', '$+K', '250', '#9000', '#F000'])}`),
    ].map((write) => ({ write, before: random.below(labels.length + 1) }));
    this.line('V', 'SET 0');
    for (let at = 0; at <= labels.length; at++) {
      for (const { write, before } of headings) if (before === at) write();
      if (at < labels.length) this.stretch(labels[at]);
    }
    this.line('', random.oneOf(['END', 'END LOOP', 'END A+1']), false);
    return `${this.lines.join('\n')}\n`;
  }

  private line(label, text, mayComment = true) {
    const { random } = this;
    const blanks = () => random.oneOf([' ', '  ', '\t']);
    const head = label && random() < 0.2 ? ` ${label}:` : label;
    const comment = random.oneOf(['', '', '; a "note', ...(mayComment ? [`${blanks()}a note`] : [])]);
    const line = head + blanks() + text + comment;
    this.lines.push(random() < 0.2 ? line.toLowerCase() : line);
    if (random() < 0.03) this.lines.push(random.oneOf(['', '* END', '  ; nothing']));
  }

  private stretch(label) {
    this.line(label, 'NOP');
    this.statements(2);
    this.line('.HERE', 'NOP');
    this.statements(2);
  }

  private common(name, label) {
    this.line('', `COMMON ${name}`);
    this.line('', `RES ${this.random.below(3)}`);
    this.line(label, this.random.oneOf(['RES K', 'RES 5,K', 'DFC 1,LOOP,THEIRS,$', 'DFD 1.5']));
    this.line('', 'ENDC');
  }

  private statements(depth) {
    const { random } = this;
    const list = (make) => times(1 + random.below(3), make).join(random.oneOf([',', ', ']));
    for (let count = random.below(5); count > 0; count--) {
      const label = random() < 0.3 ? `.L${this.locals++}` : '';
      const kind = random.below(12);
      if (kind === 0) this.line(label, `DFC ${list(() => (random() < 0.3 ? this.text(9) : this.word()))}`);
      else if (kind === 1) this.line(label, `DFF ${this.float(22)},${this.float(22)}`);
      else if (kind === 2) this.line(label, `DFD ${this.float(38)}`);
      else if (kind === 3) this.line(label, `RES ${random.oneOf(['0', 'K', 'V&3', `K,${this.word()}`])}`);
      else if (kind === 4) this.line('V', `SET V+(${this.constant(1)})%9`);
      else if (kind === 5) this.wide(label);
      else if (kind === 6 && depth > 0) this.condition(label, depth - 1);
      else this.instruction(label);
    }
  }

  /** Shows every bit of a value. */
  private wide(label) {
    this.line('W', `SET ${this.constant(3)}`);
    this.line(label, 'DFC W&#FFFF,W>>16&#FFFF,W<0');
  }

  private condition(label, depth) {
    const { random } = this;
    const name = random.oneOf(['K', 'LOOP', 'SUM', 'THEIRS', '.HERE', 'NOWHERE']);
    this.line(label, random.oneOf([`IF ${this.constant(1)}`, 'IF K>3', `IFDEF ${name}`, `IFNDEF ${name}`]));
    this.statements(depth);
    for (const divider of [`ELSEIF ${this.constant(1)}`, 'ELSEIF V&1', 'ELSE']) {
      if (random() < 0.5) continue;
      this.line(random() < 0.3 ? `.L${this.locals++}` : '', divider);
      this.statements(depth);
    }
    this.line('', 'ENDIF');
  }

  private instruction(label) {
    const { random } = this;
    const { mnemonic, fields, operands } = this.nextOperation();
    const given = operands.filter(({ optional }) => !optional || random() < 0.6);
    const isIndirect = operands.some(({ kind }) => kind === 'index') && random() < 0.3;
    const [early, late] = isIndirect ? random.oneOf(['* ', ' *']).split(' ') : ['', ''];
    const joined = (slots, lead) =>
      slots.length === 0
        ? ''
        : lead + slots.map((slot) => this.argument(slot)).join(random.oneOf([',', ', ']));
    const head = mnemonic + early + joined(fields, random.oneOf([',', ',', ' '])) + late;
    this.line(label, head + joined(given, random.oneOf([' ', ' ', ','])), mnemonic !== 'STI');
  }

  private argument({ kind, bits }) {
    const { random } = this;
    const small = random.below(1 << bits);
    if (kind === 'hop') return `$+${small}`;
    if (kind === 'index') return random.oneOf([`R${small || 1}`, `${small}`, 'INDEX']);
    if (kind === 'register') return random.oneOf([`R${small}`, `R${small}`, `${small}`, 'INDEX', 'INDEX+1']);
    return bits === 16 ? this.word() : random.oneOf([`${small}`, `(${this.constant(1)})&${(1 << bits) - 1}`]);
  }

  private word() {
    const { random } = this;
    const label = () => random.oneOf([...this.labels, '.HERE', '$']);
    return random.oneOf([
      label,
      () => `${label()}+${random.below(9)}`,
      () => `${label()}-${label()}`,
      () => `(${label()}<${label()})+SPAN`,
      () => `-LOOP+A+${random.oneOf(['SUM', 'SHARED'])}`,
      () => `K>2?${label()}:OTHER-1`,
      () => (this.isAbsolute ? `${label()}/2` : 'ALIAS'),
      () => random.oneOf(this.externals),
      () => `${random.below(98304) - 32768}`,
      () => `(${this.constant(2)})&#FFFF`,
    ])();
  }

  private constant(depth) {
    const { random } = this;
    const inner = () => this.constant(depth - 1);
    if (depth === 0)
      return random.oneOf([
        () => this.number(),
        () => this.number(),
        () => random.oneOf([...this.constants, 'V', 'R3', '@A', '@Z9$ ', '@.:1'].map((term) => `(${term})`)),
        () => this.text(2),
        () => random.oneOf([`LEN(${this.text(5)})`, 'LEN(NOWHERE)', 'ISREG(R2)', 'ISREG(2)', '(0&&1/0)']),
      ])();
    const operator = random.oneOf(BINARY);
    if (operator === '<<') return `((${inner()})%99<<${random.below(25)})`;
    if (operator === '>>') return `(${inner()}>>${random.below(32)})`;
    if (operator === '*') return `(${inner()})%65536*${random.below(65536)}`;
    if (operator === '/' || operator === '%') return `${inner()}${operator}(${inner()}|1)`;
    return random.oneOf([
      () => `${inner()}${operator}${inner()}`,
      () => `( ${inner()} ${operator} ${inner()} )`,
      () => `${random.oneOf('-+~!')}${inner()}`,
      () => `(${inner()}?${inner()}:${inner()})`,
    ])();
  }

  private number() {
    const { random } = this;
    const value = random() < 0.1 ? random.oneOf(EDGES) : random.below(2 ** random.below(30));
    const hexadecimal = value.toString(16);
    return random.oneOf([
      `${value}`,
      `${value}`,
      `#${hexadecimal}`,
      `0x${hexadecimal}`,
      `0b${(value & 63).toString(2)}`,
    ]);
  }

  private text(most) {
    const { random } = this;
    const quote = random.oneOf(`"'`);
    const characters = times(1 + random.below(most), () => random.oneOf(PRINTABLE)).join('');
    return quote + characters.replaceAll(quote, quote + quote) + quote;
  }

  /** Many lie at, or just beside, a tie between two floats with a fraction of that many bits. */
  private float(bits) {
    const { random } = this;
    const digits = (most) => times(1 + random.below(most), () => random.below(10)).join('');
    const odd = random() < 0.2 ? 2 ** (bits + 1) - 1 : 2 ** bits + 2 * random.below(2 ** (bits - 1)) + 1;
    const tie = exactly(BigInt(odd), random.below(130) - 90);
    const unsigned = random.oneOf([
      tie,
      `${tie}0001`,
      tie.replace(/5$/, '4999'),
      `${digits(3)}.${digits(15)}E${random.below(140) - 70}`,
      `.${digits(6)}`,
      `${digits(3)}e+${random.below(70)}`,
      digits(9),
      random.oneOf(['0.0', '0E999', '(-1.5)', 'K*3', '4.4E-78', '5.7E76', '123456789012']),
    ]);
    return random.oneOf(['', '-']) + unsigned;
  }
}

/** Those of `count` modules that the host takes, which is nearly all. They go round the instructions in turn. */
export function randomModules(random, count) {
  let next = 0;
  const nextOperation = () => OPERATIONS[next++ % OPERATIONS.length];
  return times(count, () => new Writer(random, nextOperation).module()).filter(
    (source) => onHost(source).object && !/.{250}/.test(source),
  );
}

/** A source with one or two characters or lines changed. It still has one END, at its end. */
export function damaged(random, source) {
  const lines = source.split('\n');
  const [end] = lines.splice(lines.findIndex((line) => /^\s+END\b/i.test(line)));
  for (let count = 1 + random.below(2); count > 0; count--) {
    const at = random.below(lines.length);
    const [line, column] = [lines[at], random.below(lines[at].length + 1)];
    const character = random.oneOf([random.oneOf(PRINTABLE), random.oneOf(' ,*;()"$.+-:0R\t\0\x7f\xe9')]);
    const changed = random.oneOf([
      line.slice(0, column) + character + line.slice(column + random.below(2)),
      line.slice(0, column) + character + line.slice(column),
      line.slice(0, column) + line.slice(column + 1),
      random.oneOf([line.slice(0, column), line.slice(column), random.oneOf(lines), '']),
    ]);
    if (!/\bEND\b/i.test(changed)) lines[at] = changed;
  }
  return `${[...lines, end].join('\n')}\n`;
}
