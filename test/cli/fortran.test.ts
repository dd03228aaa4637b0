import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';
import { cards } from '../support/fortran';

const CLEAN = `C     SQUARES
      DIMENSION K(3)
      DO 10 I = 1,
     1  3
   10 K(I) = I*I
      WRITE (6,20) K
   20 FORMAT (3H K=,
C     A COMMENT AMONG THE CARDS OF A STATEMENT
     1  3I3)
      END
`;
const PRINTED = 'K=  1  4  9\r\n';
const eachLine = (change) => CLEAN.replace(/.+/g, change);

describe('the command, with FORTRAN', () => {
  const scratch = useScratch();
  const succeeds = (...args) => {
    const { status, stdout, stderr } = modcomp(args);
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };
  const wordsOf = (...args) => {
    succeeds('asm', ...args, '-o', scratch('image'));
    return fs.readFileSync(scratch('image'));
  };

  it('knows it by its ending in any case, or by --language', () => {
    for (const name of ['a.mcfor', 'B.FOR', 'c.ftn', 'd.f'])
      assert.equal(succeeds('run', scratch(name, CLEAN)), PRINTED);
    assert.equal(succeeds('run', scratch('deck.txt', CLEAN), '--language', 'fortran'), PRINTED);
  });

  it('makes the same words of every ordinary form of a file', () => {
    let card = 0;
    const forms = {
      crlf: CLEAN.replaceAll('\n', '\r\n'),
      cr: CLEAN.replaceAll('\n', '\r'),
      'byte order mark': `\ufeff${CLEAN}`,
      'utf-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'no last line end': CLEAN.trimEnd(),
      'end-of-file character': `${CLEAN}\x1a`,
      'blank lines at the end': `${CLEAN}\n   \n`,
      'full cards': eachLine((line) => line.padEnd(80)),
      'sequence numbers': eachLine((line) => `${line.padEnd(72)}SQR${`${(card += 10)}`.padStart(5, '0')}`),
      tabs: CLEAN.replace(/^ {5}1/gm, '\t1').replace(/^ *(\d*) (?=[A-Z])/gm, '$1\t'),
      'lower case': CLEAN.toLowerCase().replace('3h k', '3h K'),
      'zero in column 6': CLEAN.replace(/^( {3}..) /gm, '$10'),
      'form feed': `\f${CLEAN}`,
      'other comments': CLEAN.replace(/^C/, '*').replace(/^C/m, '!').replace('I*I', 'I*I ! squared'),
    };
    const expected = wordsOf(scratch('clean.for', CLEAN));
    for (const [name, content] of Object.entries(forms))
      assert.ok(wordsOf(scratch('form.for', content)).equals(expected), name);
  });

  it('compiles to assembly that has the source as comments, and gives the same words', () => {
    const source = scratch('squares.for', CLEAN);
    succeeds('compile', source, '-o', scratch('squares.mcasm'), '--intermediate', scratch('passes.txt'));
    const assembly = fs.readFileSync(scratch('squares.mcasm'), 'utf8');
    for (const line of CLEAN.trimEnd().split('\n')) assert.ok(assembly.includes(`* ${line}\n`), line);
    assert.ok(wordsOf(scratch('squares.mcasm')).equals(wordsOf(source)));
    assert.match(fs.readFileSync(scratch('passes.txt'), 'utf8'), /after strength reduction/);
  });

  it('links FORTRAN that was compiled apart, and follows INCLUDE', () => {
    scratch('shared.inc', cards('COMMON /TALLY/ N'));
    const main = scratch('main.for', cards("INCLUDE 'shared.inc'\nN = 6\nCALL SCALED(7)\nPRINT *, N\nEND"));
    const part = scratch('part.for', cards("SUBROUTINE SCALED(K)\nINCLUDE 'shared.inc'\nN = N*K\nEND"));
    succeeds('asm', part, '--format', 'module', '-o', scratch('part.obj'));
    for (const other of [part, scratch('part.obj')]) assert.equal(succeeds('run', main, other).trim(), '42');
  });

  it('lets assembly be the main program', () => {
    const main = `
        EXT     F$STACK,F$START,F$STOP,SHOW
BEGIN   LDI,R1  F$STACK
        BLM,R15 F$START
        LDI,R2  LIST
        BLM,R15 SHOW
        ZRR,R2
        BLM,R15 F$STOP
        HLT
LIST    DFC     VALUE
VALUE   DFC     42
        END     BEGIN`;
    const routine = scratch('show.for', cards('SUBROUTINE SHOW(N)\nPRINT *, N\nEND'));
    assert.equal(succeeds('run', scratch('main.mcasm', main), routine).trim(), '42');
  });

  it('boots a FORTRAN program by FILL', () => {
    succeeds('asm', scratch('a.for', CLEAN), '--format', 'fill', '-o', scratch('tape'));
    assert.equal(succeeds('run', '--attach', `reader=${scratch('tape')}`, '--fill', '10'), PRINTED);
  });

  it('takes options and units from modcomp.json, and from the command over those', () => {
    const file = scratch('a.for', cards('I = 300\nWRITE (3,*) I*I\nEND'));
    scratch('modcomp.json', '{ "fortran": { "integer": 4 }, "units": { "3": "console" } }');
    assert.equal(succeeds('run', file).trim(), '90000');
    assert.equal(succeeds('run', file, '--fortran', 'integer=2').trim(), `${90000 - 0x10000}`);
    assert.equal(succeeds('run', file, '--unit', '3=printer', '--attach', `printer=${scratch('out')}`), '');
    assert.equal(fs.readFileSync(scratch('out'), 'utf8').trim(), '90000');
  });

  it('exits with 4 after a run-time error', () => {
    const { status, stdout } = modcomp(
      ['run', scratch('a.for', cards('READ *, I\nPRINT *, 1/I\nEND'))],
      '0\n',
    );
    assert.equal(status, 4);
    assert.match(stdout, /Error: integer division by zero, in MAIN at line 2/);
  });

  it('exits with 4 when standard input ends before a READ does', () => {
    const { status, stdout } = modcomp(['run', scratch('a.for', cards('READ *, I, J\nEND'))], '1\n');
    assert.equal(status, 4);
    assert.match(stdout, /Error: end of file on unit 5, in MAIN at line 1/);
  });

  const refuses = (title, message, statements, ...options) =>
    it(`refuses ${title}`, () => {
      const { status, stdout, stderr } = modcomp(['run', scratch('a.for', cards(statements)), ...options]);
      assert.deepEqual([status, stdout], [1, '']);
      assert.match(stderr, message);
    });
  refuses(
    'a missing routine at its call',
    /a\.for:2:12: error: The program has no routine GONE/,
    'I = 1\nCALL GONE\nEND',
  );
  refuses('a file without a main program', /has no main program/, 'SUBROUTINE S\nEND');
  refuses('bad assembly at its card', /a\.for:2:\d+: error: .*NOWHERE/, 'INLINE\nBRU NOWHERE\nFINI\nEND');
  refuses('a file that includes itself', /a\.for:1:7: error: a\.for includes itself/, "INCLUDE 'a.for'\nEND");
  refuses('an unknown option', /--fortran has no setting "fast"/, 'END', '--fortran', 'fast=true');
  refuses('an unknown device', /unit 7 cannot be bound to "drum"/, 'END', '--unit', '7=drum');
  refuses(
    'a program too large for memory, and says what takes the room',
    /The largest parts are A in the main program \(40000\); COMMON \/B\/, with K \(30000\)/,
    'DIMENSION A(20000)\nCOMMON /B/ K(30000)\nEND',
  );
  refuses(
    'a program too large for a small machine',
    /but the machine has 8192\. The largest parts are K in the main program \(9000\)/,
    'DIMENSION K(9000)\nEND',
    '--machine',
    'memory=8K',
  );
});
