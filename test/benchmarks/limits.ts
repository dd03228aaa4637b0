// The processor time and memory that the command takes over the worst files that we could think of, each at its size limit.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { recordsOf } from '../../core/media/object/records';
import { EXPLOSIVE_SOURCES, LINEAR_SOURCES } from '../robustness/costly-sources';
import { COSTLY_MACHINES } from './costly-machines';

const MIB = 2 ** 20;
const filled = (mebibytes, piece) =>
  Buffer.alloc(mebibytes * MIB - ((mebibytes * MIB) % piece.length), piece);
const line = (mebibytes, piece, end = '') => `${piece.repeat((mebibytes * MIB - 64) / piece.length)}${end}`;
const saved = (json) =>
  Buffer.concat([Buffer.from('MODCOMP III snapshot 2\n'), gzipSync(json, { level: 1 })]);
const running = (file) => ['run', file];
// With --warnings, the command works out all that the language server's diagnostics have.
const assembling = (file) => ['asm', '--warnings', '-o', `${file}.bin`, '--listing', `${file}.txt`, file];
const attaching = (drive) => (file) => ['run', 'examples/hello.mcasm', '--attach', `${drive}=${file}`];
// Each fills all memory, and its checksum is right.
const FILLS = Buffer.from('07000018f7e9f00000000000500000005100ffff00007000', 'hex');

const names = (item, count) => Array.from({ length: count }, (_, n) => `${item} ${n + 1} 0 0 `).join('');
function repeatedModule(count, items) {
  const words = items.split(' ').map((word) => parseInt(word, 16));
  return Buffer.concat(new Array(count).fill(recordsOf(words, 256)).flat());
}

const SOURCES = {
  'one line of terms': () => ` DFC ${line(8, '1,', '1')}`,
  'one line of brackets': () => ` DFC ${line(8, '(')}`,
  'one line of blanks': () => line(8, ' ', '?'),
  'one line of faults': () => ` DFC ${'},'.repeat(299_000)}1`,
  'lines of faults': () => ' DFC },}\n DFC },},}\n'.repeat(99_000),
  'unknown names': () => Array.from({ length: 199_000 }, (_, n) => `LABEL${n} EQU LABLE${n}\n`).join(''),
  'unused labels': () => Array.from({ length: 199_000 }, (_, n) => `LABEL${n}\n`).join(''),
  'a chain of equates': () => Array.from({ length: 199_000 }, (_, n) => `A${n} EQU A${n + 1}\n`).join(''),
  'lines of terms': () => `A DFC 0\n${` DFC ${'A-A+'.repeat(60)}A\n`.repeat(8000)}`,
  'nested REPTs': () => `${' REPT 65535\n'.repeat(60)} NOP\n${' ENDR\n'.repeat(60)}`,
  'a macro that doubles': () => 'M MACRO N\n IF N\n M N-1\n M N-1\n ENDIF\n ENDM\n M 60\n',
  'words laid again and again': () => 'L ANOP\n ORG 0\n RES 65535,1\n AGO L\n',
  ...Object.fromEntries(
    Object.entries({ ...LINEAR_SOURCES, ...EXPLOSIVE_SOURCES }).map(([title, make]) => [
      title,
      () => make(60_000),
    ]),
  ),
};

/** The file is given as many modules, by its copies. */
function linking(file) {
  const copies = Array.from({ length: 40 }, (_, n) => `${file}${n}`);
  for (const copy of copies) fs.copyFileSync(file, copy);
  return [...assembling(file), ...copies];
}

const READERS = {
  Source: [assembling, SOURCES],
  'Source of 41 modules': [
    linking,
    {
      'blank lines': () => ` ORG 0\n REPT 9\n${'\n'.repeat(1000)} ENDR\n`,
      'local labels': () => ' ORG 0\n REPT 9700\n.A\n ENDR\n',
      errors: () => 'L ANOP\n DFC X\n oops\n AGO L\n',
      'unused labels': () => Array.from({ length: 9700 }, (_, n) => `LABEL${n}\n`).join(''),
      faults: () => `${' DFC },}\n'.repeat(7300)}${' DFC }\n'.repeat(2400)}`,
    },
  ],
  Object: [
    (file) => ['disasm', file],
    {
      fills: () => filled(8, FILLS),
      leader: () => Buffer.concat([filled(7, '\0'), FILLS]),
      words: () => repeatedModule(500, `${'5000 0 0F00 1 2 3 4 5 6 7 8 9 A B C D E F '.repeat(62)}7000`),
      'names offered again': () => repeatedModule(5000, `${names('3400', 9)}5000 0 5000 FFFF 7000`),
      'names that nothing offers': () =>
        repeatedModule(5000, `${names('4001', 9).replaceAll(' 0 0 ', ' 0 9001 ')}7000`),
    },
  ],
  Tape: [
    attaching('tape'),
    {
      'a million records': () => Buffer.alloc(10e6, Buffer.from('01000000410001000000', 'hex')),
      marks: () => filled(64, '\0'),
      gaps: () => filled(64, Buffer.from('feffffff', 'hex')),
    },
  ],
  Disc: [attaching('disc'), { full: () => filled(6, 'ab') }],
  Deck: [
    attaching('cards'),
    {
      'full cards': () => `${'A'.repeat(80)}\n`.repeat(100_000),
      'blank lines': () => filled(16, '\n'),
      'form feeds': () => filled(16, '\f '),
    },
  ],
  Stimulus: [
    attaching('stimulus'),
    {
      'short lines': () => `0,halt,,\n${'9,halt\n'.repeat(999_999)}`,
      'lines out of order': () =>
        Array.from({ length: 999_999 }, (_, n) => `${(n * 7919) % 999_983},pulse,1\n`).join(''),
      'conditions of devices': () => filled(16, '9,device,console,error\n'),
      'blank lines': () => filled(16, '\n'),
      'one line of cells': () => filled(16, ','),
      'lines of cells': () => filled(16, `${','.repeat(999)}\n`),
      'one long number': () => line(16, '1', 'x,halt'),
      'long numbers': () => filled(16, `0.${'1'.repeat(9000)},halt\n`),
      quotes: () => filled(16, '" '),
    },
  ],
  'Saved machine': [
    (file) => ['run', '--snapshot', file, '--max-instructions', '0'],
    Object.fromEntries(Object.entries(COSTLY_MACHINES).map(([title, make]) => [title, () => saved(make())])),
  ],
};

const REPORT =
  'data:text/javascript,import fs from "fs"; process.on("exit", () => fs.writeSync(3, JSON.stringify(process.resourceUsage())))';

function measure(args) {
  const { status, output } = spawnSync(
    process.execPath,
    ['--max-old-space-size=1024', '--import', REPORT, 'dist/modcomp.js', ...args],
    {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      maxBuffer: 64 * MIB,
      timeout: 120_000,
      killSignal: 'SIGKILL',
    },
  );
  const said = output[2].split('\n')[0];
  // Status 2 is the limit of instructions, at which a saved machine is stopped.
  const isRead = status === 0 || status === 2;
  const isClean = isRead || (status === 1 && !said.includes('internal error'));
  if (!isClean) process.exitCode = 1;
  const outcome = !isClean
    ? `FAILED: ${said}`
    : isRead
      ? 'read'
      : said.replace(/^.*?error: (\S*worst:? )?/, '');
  const { userCPUTime = NaN, systemCPUTime, maxRSS = NaN } = JSON.parse(output[3] || '{}');
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024, outcome };
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-limits-'));
const file = path.join(folder, 'worst');
const show = (title, { seconds, megabytes, outcome }) =>
  console.log(
    `${title.padEnd(36)} ${seconds.toFixed(1).padStart(5)} s ${megabytes.toFixed(0).padStart(5)} MB  ${outcome.slice(0, 90)}`,
  );
try {
  show('hello, for comparison', measure(running('examples/hello.mcasm')));
  for (const [reader, [argsFor, cases]] of Object.entries<never>(READERS) as never[]) {
    for (const [title, make] of Object.entries<() => string>(cases)) {
      if (!new RegExp(process.argv[2] ?? '').test(`${reader}: ${title}`)) continue;
      fs.writeFileSync(file, make());
      show(`${reader}: ${title}`, measure(argsFor(file)));
    }
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
