import assert from 'node:assert/strict';
import fs from 'node:fs';
import { PipedText } from '../../cli/piped-text';
import { readAttachment } from '../../host/media/read-medium';
import { decodeText, isDecodedFromTape } from '../../host/text';
import { modcomp, useScratch } from '../support/command';

const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const joined = (...parts) =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? latin1(part) : part)));
const ones = (byte) => byte.toString(2).replaceAll('0', '').length;
const marked = (text) => latin1(text).map((byte) => byte | 0x80);
const even = (text) => latin1(text).map((byte) => (ones(byte) % 2 === 0 ? byte : byte | 0x80));
const odd = (text) => latin1(text).map((byte) => (ones(byte) % 2 === 1 ? byte : byte | 0x80));
const leader = (fill, bytes) => joined(fill.repeat(31), bytes, fill.repeat(30));

const ENCODED = {
  'NUL leader and trailer': (text) => leader('\0', text),
  'rubout leader and trailer': (text) => leader('\x7f', text),
  'rubouts of eight holes': (text) => leader('\xff', text.replaceAll('\n', '\n\xff')),
  'fill after each line': (text) => latin1(text.replaceAll('\n', '\n\0\0\x7f')),
  'fill between CR and LF': (text) => latin1(text.replaceAll('\r', '\r\0')),
  'mark parity': marked,
  'even parity': even,
  'odd parity': odd,
  'parity and blank leader': (text) => leader('\0', even(text.replaceAll('\n', '\n\x7f'))),
  'UTF-16 with a mark': (text) => utf16(`\ufeff${text}`),
  'UTF-16 big-endian with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'UTF-16 big-endian without a mark': (text) => utf16(text).swap16(),
  'UTF-16 with leader': (text) => leader('\0', utf16(`\ufeff${text}`)),
};
const FILES = {
  ...ENCODED,
  'rubouts within lines': (text) => latin1(text.replace(/[a-z]/i, '$&\x7f\x7f')),
  'X-OFF after each line': (text) => latin1(text.replaceAll('\n', '\n\x13\x7f')),
  'Ctrl-Z padding': (text) => latin1(text.padEnd(256, '\x1a')),
  'NULs after Ctrl-Z': (text) => latin1(`${text}\x1a`.padEnd(500, '\0')),
  'old text after Ctrl-Z': (text) => latin1(`${text}\x1a`.padEnd(128, ' DFC 9\r\n').replace(/..$/s, ' D')),
  'binary bytes after Ctrl-Z': (text) => joined(text, '\x1a\xc3\x00\x01\x05\r\n\xfe'),
  "a disc's format bytes after Ctrl-Z": (text) => joined(text, '\x1a', '\xe5'.repeat(40)),
  'parity and padding': (text) => joined(even(`${text}\x1a`), '\x01\x02\x83\x04'),
  'UTF-16 and a one-byte Ctrl-Z': (text) => joined(utf16(`\ufeff${text}`), '\x1a'),
  'UTF-16 and Ctrl-Z padding': (text) => joined(utf16(`\ufeff${text}`), '\x1a'.repeat(20)),
};

describe('text from period media', () => {
  const scratch = useScratch();
  const SOURCE = 'START LDI,R2 5\r\n\tHLT\r\n END START\r\n';
  const STIMULUS = 'time,signal,channel,value\r\n1,switches,,5\r\n';

  for (const [name, write] of Object.entries(FILES)) {
    it(`is read with ${name}`, () => {
      assert.equal(decodeText(write(SOURCE)), SOURCE);
      const read = (drive, bytes) => readAttachment(drive, { path: scratch('file', bytes) }, assert.fail);
      assert.deepEqual(read('cards', write(SOURCE)), read('cards', SOURCE));
      assert.deepEqual(read('stimulus', write(STIMULUS)), read('stimulus', STIMULUS));
    });
  }

  it('is read as a source, an include and a project', () => {
    scratch('modcomp.json', leader('\0', odd('{ "includePaths": ["lib"] }\r\n')));
    scratch('lib/five.mcasm', leader('\xff', marked(' LDI,2 5\r\n')));
    const source = scratch('main.mcasm', leader('\0', ' ORG 0\r\n\0\0 INCLUDE "five.mcasm"\r\n'));
    assert.equal(
      modcomp(['asm', source, '--format', 'bin', '-o', scratch('out')]).stderr.includes('error'),
      false,
    );
    assert.equal(fs.readFileSync(scratch('out'), 'hex'), 'ed200005');
  });

  it('keeps letters outside ASCII, in UTF-16 without a mark too', () => {
    // The first letter's code holds the byte of a line feed.
    const text = `* ${'上一二三'.repeat(9)}\n DFC 1\n`;
    for (const bytes of [utf16(text), utf16(text).swap16(), leader('\0', Buffer.from(text))])
      assert.equal(decodeText(bytes), text);
    assert.equal(decodeText(latin1('* café ÿ\n')), '* café ÿ\n');
  });

  it('keeps a rubout in quotes, unless the file is a tape', () => {
    assert.equal(decodeText(latin1(' DFC "A\x7f"\n')), ' DFC "A\x7f"\n');
    assert.equal(decodeText(leader('\0', ' DFC "A\x7f"\n')), ' DFC "A"\n');
  });

  it('reads on, with a warning, where lines follow a Ctrl-Z', () => {
    const warnings = [];
    const path = scratch('joined', 'A\r\n\x1aB\r\n\x1a');
    const { medium } = readAttachment('cards', { path }, (message) => warnings.push(message));
    assert.equal(medium.cards.length, 2);
    assert.match(warnings[0], /joined: line 2: the text after this Ctrl-Z was read too/);
  });

  it('is refused with the cause', () => {
    const damaged = even(SOURCE);
    damaged[18] ^= 1;
    assert.throws(
      () => decodeText(damaged, 'x'),
      /x is text with even parity, but byte 18, on line 2, has a parity error/,
    );
    assert.throws(
      () => decodeText(utf16(SOURCE).subarray(0, 21)),
      /UTF-16 text that ends in half a character/,
    );
    assert.throws(() => decodeText(Buffer.from('40c8d3e34040c5d5c425', 'hex')), /EBCDIC/);
  });

  it('is known to differ from what an editor would open', () => {
    const differs = (name) => isDecodedFromTape(FILES[name](SOURCE), SOURCE);
    assert.deepEqual(['fill after each line', 'even parity'].map(differs), [true, true]);
    assert.deepEqual(['UTF-16 with a mark', 'Ctrl-Z padding'].map(differs), [false, false]);
  });

  it('is told from a memory image', () => {
    for (const words of ['ed2000410000', '66000000', 'ed20000ae7000100'])
      assert.equal(decodeText(joined(Buffer.alloc(512), Buffer.from(words, 'hex'))), undefined);
  });

  it('is unchanged where a device takes bytes', () => {
    const bytes = leader('\0', even('A\x7f\r\n\x1a\x1a'));
    for (const drive of ['keyboard', 'reader', 'line0']) {
      const input = readAttachment(drive, { path: scratch('bytes', bytes) });
      assert.deepEqual(input.codes ?? input.medium.frames, bytes);
    }
  });
});

describe('standard input', () => {
  const TEXT = 'Hello, there\r\nand again\r\n';
  function keysOf(...pieces) {
    const warnings = [];
    const piped = new PipedText((message) => warnings.push(message));
    const keys = pieces.map((piece) => piped.decode(joined(piece))).join('') + piped.end();
    return { keys: keys.replace('\ufeff', ''), warnings };
  }

  for (const [name, write] of Object.entries(ENCODED)) {
    it(`is typed with ${name}`, () => {
      const bytes = write(TEXT);
      assert.equal(keysOf(bytes).keys, TEXT);
      assert.equal(keysOf(bytes.subarray(0, 1), bytes.subarray(1, -3), bytes.subarray(-3)).keys, TEXT);
    });
  }

  it('keeps the rubouts and Ctrl-Z that are keys', () => {
    for (const keys of ['ab\x7f\x7fc\n\x1aMORE\n\x1a', '\x7f', '\0', 'café'])
      assert.deepEqual(keysOf(Buffer.from(keys)), { keys, warnings: [] });
  });

  it('says once that it left out fill and padding', () => {
    const { keys, warnings } = keysOf('\0\0a\n\x1a\x1a', '\x1a\0');
    assert.deepEqual([keys, warnings.length], ['a\n\x1a', 1]);
  });

  it('reaches the program', () => {
    const echo = (bytes) => modcomp(['run', 'examples/echo.mcasm'], bytes).stdout;
    const clean = echo(TEXT);
    assert.match(clean, /again/i);
    for (const bytes of [utf16(`\ufeff${TEXT}`), leader('\0', even(TEXT))]) assert.equal(echo(bytes), clean);
  });
});
