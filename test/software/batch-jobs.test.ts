// Jobs under the batch monitor: their cards, their limits, their files, and FORTRAN.
import assert from 'node:assert/strict';
import { fileNamed, freeTracks, withFile, withoutFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { linesOf, textFile } from '../../core/media/volume/contents';
import { assembleSystem } from '../../host/batch/system';
import { compiled, program, shippedVolume, useBatch } from '../support/batch';

const HELLO = program('HELLO', ' MESSAGE 6,"HELLO"\n EXIT');
const ECHO = program(
  'ECHO',
  `NEXT READ 5,CARD,80
 TRRB,R3,R3 DONE
 TRR,R4,R2
 LDI,R2 6
 LDI,R3 CARD
 REX,REX$WRITE
 BRU NEXT
DONE EXIT
CARD RES 40`,
);
const textOf = (volume, name) => Buffer.from(linesOf(fileNamed(volume, name))).toString();
const namesOn = (volume) => volume.files.map(({ name }) => name).sort();
/** A module that prints its number by the library. */
const printing = (number) => [
  ' EXT PUTINT,NEWLINE',
  'START LDI,R1 TOP',
  ` LDI,R2 ${number}`,
  ' BLM,R15 PUTINT',
  ' BLM,R15 NEWLINE',
  ' REX,0',
  ' RES 99',
  'TOP DFC 0',
  ' END START',
];

describe('the batch monitor', () => {
  const { boot, scratch } = useBatch();
  const run = (deck, files = [], options = {}) => boot(deck, { files: [HELLO, ...files], ...options }).run();
  /** The job must fail for this reason, and the next must run. */
  const fails = (cards, reason, files = []) => {
    const { status, failures, printed } = run([...cards, '$EXECUTE HELLO', '$JOB', '$EXECUTE HELLO'], files);
    assert.match(failures.join('\n'), reason);
    assert.deepEqual([status, failures.length], ['failed', 1]);
    assert.deepEqual([printed.indexOf('HELLO'), printed.at(-1)], [printed.length - 1, 'HELLO']);
    return printed.slice(0, -1);
  };

  it('logs each card with the time, and gives a program the cards up to the next control card', () => {
    const nap = program('NAP', ' DELAY 120*20\n EXIT');
    const deck = [
      '$job one',
      '$execute  echo  a comment',
      'A',
      '',
      ' B$',
      '$* NOTE',
      '$EXECUTE NAP',
      'UNREAD',
    ];
    const system = assembleSystem();
    const batch = boot([...deck, '$JOB TWO', '$$', '$EXECUTE NEVER'], { files: [ECHO, nap], system });
    const ticks = 120 * (2 * 24 * 3600 - 10);
    const address = system.assembly.program.symbols.get('X$TIME').value;
    batch.machine.apply({ kind: 'memory', address, words: Uint16Array.of(ticks >> 16, ticks) });
    const { status, printer } = batch.run();
    assert.equal(status, 'passed');
    assert.equal(
      printer.replace(/^23:59:5\d/gm, 'early').replace(/00:00:1\d/g, 'late'),
      'early $JOB ONE\nearly $EXECUTE  ECHO  A COMMENT\nA\n\n B$\nearly ECHO HAS ENDED\nearly $* NOTE\n' +
        'early $EXECUTE NAP\nlate NAP HAS ENDED\nlate END OF JOB\n\flate $JOB TWO\nlate END OF JOB\n',
    );
  });

  it('needs neither $JOB nor $$, and ignores blank cards and sequence numbers', () => {
    const { status, printed } = run(['', '$JOB'.padEnd(72) + '1,2,3,45', '', '$EXECUTE HELLO']);
    assert.deepEqual([status, printed], ['passed', ['HELLO']]);
    assert.deepEqual(run(['$EXECUTE HELLO']).printed, ['HELLO']);
    assert.equal(run([]).status, 'passed');
  });

  const BAD_CARDS = {
    $FROB: /^BAD CARD: NO SUCH COMMAND$/,
    STRAY: /^BAD CARD: A CONTROL CARD BEGINS WITH \$$/,
    '~raw7777': /^BAD CARD: IT CANNOT BE READ$/,
    $SAVE: /OPERAND IS MISSING/,
    '$ASSIGN 7,': /OPERAND IS MISSING/,
    '$EXECUTE A,B': /TOO MANY OPERANDS/,
    '$JOB A,1,2,3': /TOO MANY OPERANDS/,
    '$JOB A,0': /1 TO 30000/,
    '$JOB A,,5X': /1 TO 30000/,
    '$EXECUTE THIRTEENCHARS': /AT MOST 12/,
    '$ASSIGN 13,A': /1 TO 12/,
    '$ASSIGN 0,A': /1 TO 12/,
    '$ASSIGN 7,A,POEM': /THE TYPE IS/,
    $FORTRAN: /^THIS SYSTEM HAS NO FORTRAN COMPILER ON IT$/,
    $EXECUTE: /^THE JOB HAS NO MODULES$/,
    '$EXECUTE ABSENT': /^ABSENT: NO SUCH FILE$/,
    '$EXECUTE A*B': /^A\*B: NO FILE CAN HAVE THIS NAME$/,
    '$EXECUTE LIBRARY': /^LIBRARY: THE FILE IS OF ANOTHER TYPE$/,
    '$EXECUTE CARDS': /^CARDS: THIS DEVICE CANNOT/,
    '$INCLUDE NONE': /^NONE: THIS DEVICE CANNOT/,
    '$INCLUDE TAPE2': /^TAPE2: NOT READY$/,
    '$SAVE LIBRARY': /^LIBRARY: THE FILE IS OF ANOTHER TYPE$/,
    '$EDIT NONE': /CANNOT BE ON ONE DEVICE/,
    '$EDIT ABSENT,COPY': /^ABSENT: NO SUCH FILE$/,
    '$DELETE ABSENT': /^ABSENT: NO SUCH FILE$/,
    '$DECK ABSENT': /^ABSENT: NO SUCH FILE$/,
    '$DECK CONSOLE': /NOBODY IS AT THE CONSOLE/,
  };
  for (const [card, reason] of Object.entries(BAD_CARDS))
    it(`fails a job at ${card}, and runs the next`, () => fails(['$JOB', card], reason));

  const HOSTILE = {
    'writes on the system': [' NOP\n STM,R2 #200', /^X: PROTECT VIOLATION AT #4001$/],
    'branches into the system': [' BRU #100', /^X: PROTECT VIOLATION AT #0100$/],
    halts: [' HLT', /^X: PROTECT VIOLATION AT #4000$/],
    'asks for no service': [' REX,200', /^X: NO SUCH SERVICE AT #4000$/],
    'divides by zero': [' ZRR,R4\n ZRR,R5\n FDR,R4,R4', /^X: FLOATING-POINT TRAP AT #4002$/],
    'gives up': [' LDM,R2 JB$TASK,R2\n REX,REX$KILL', /^X: IT HAS REPORTED AN ERROR$/],
    loops: ['A BRU A', /^X: TIME LIMIT$/],
    sleeps: [' DELAY 60000', /^X: TIME LIMIT$/],
    'reads past its cards for ever': ['A READ 5,B,2\n BRU A\nB DFC 0', /^X: TIME LIMIT$/],
    'waits for a key': [' READ JB$KEYBOARD,B,2\nB DFC 0', /^X: TIME LIMIT$/],
    'leaves an hour of typing behind': [
      ' WRITE JB$CONSOLE,B,32000,IO$NOWAIT\n EXIT\nB RES 16000,"AB"',
      /^X: TIME LIMIT$/,
    ],
    'throws pages': [' WRITE 6,B,2000\n EXIT\nB RES 1000,#0C0C', /^X: PAGE LIMIT$/],
  };
  for (const [deed, [source, reason]] of Object.entries(HOSTILE))
    it(`ends a job that ${deed}`, () => fails(['$JOB A,3,4', '$EXECUTE X'], reason, [program('X', source)]));

  it('stops at the last page, and does not charge for the time that printing takes', () => {
    const flood = program('X', 'A MESSAGE 6,"LINE"\n BRU A');
    // Two lines of the log come first, and the 132 lines take 13 seconds.
    assert.equal(fails(['$JOB A,2,2', '$EXECUTE X'], /PAGE LIMIT/, [flood]).length, 2 * 66 - 2);
  });

  it('counts time over the whole job', () => {
    const nap = program('NAP', ' DELAY 120*4\n MESSAGE 6,"AWAKE"\n EXIT');
    const deck = ['$JOB A,10', '$EXECUTE NAP', '$EXECUTE NAP', '$EXECUTE NAP'];
    assert.deepEqual(fails(deck, /TIME LIMIT/, [nap]), ['AWAKE', 'AWAKE']);
  });

  it('survives services with seeded random operands', () => {
    const source = `
 LDI,R9 1
 LDI,R10 3000
NEXT BLM,R8 RANDOM
 ETI,R2 ~15
 ADI,R2 #2300+REX$FINISH
 STM,R2 SERVICE
 BLM,R8 RANDOM
 ETI,R2 ~#33F
 TRR,R5,R2
 BLM,R8 RANDOM
 MLR,R4,R2
 BLM,R8 RANDOM
 TRR,R3,R2
 ETI,R3 #4000
 BLM,R8 RANDOM
 ETI,R2 ~15
 ORI,R2 1
 TBRB,R2,12 HIGH
 HOP SERVICE
HIGH ETI,R2 1
SERVICE NOP
 CANCEL
 SBRB,R10,15 NEXT
 EXIT
RANDOM MPM,R9 FACTOR
 ADI,R9 13849
 IBR,R2,R9
 BRX,R8
FACTOR DFC 25173`;
    const batch = boot(
      ['$JOB', '$ASSIGN 1,A', '$ASSIGN 3,NONE', '$EXECUTE X', 'CARD', '$JOB', '$EXECUTE HELLO'],
      {
        files: [HELLO, program('X', source)],
      },
    );
    const { printer, printed } = batch.run();
    assert.match(printer, /X HAS ENDED/);
    assert.equal(printed.at(-1), 'HELLO');
    assert.ok(fileNamed(batch.saved(), 'LIBRARY'));
  });

  describe('its loader', () => {
    const changed = (change) => {
      const records = HELLO.records.map((record) => Uint8Array.from(record));
      return { ...HELLO, name: 'X', records: change(records) ?? records };
    };
    const DAMAGED = {
      'a wrong checksum': changed(([first]) => void first[20]++),
      'no records': changed(() => []),
      'a record cut short': changed(([first]) => [first.subarray(0, 20)]),
      'names to link': { ...compiled('X', 'END'), type: 'PROGRAM' },
      'absolute words': { ...program('X', ' ORG #200\n EXIT'), type: 'PROGRAM' },
    };
    for (const [fault, file] of Object.entries(DAMAGED))
      it(`refuses a program with ${fault}`, () =>
        fails(['$EXECUTE X'], /^X: NOT A WHOLE RELOCATABLE/, [file]));

    it('gives a program all memory above the boundary but two words, and clears what it reserves', () => {
      const sized = (words) =>
        program(
          'X',
          `A LDM,R2 B\n TRRB,R2,R2 0\n STM,R1 B\n OBMM,0 B\n EXIT\n RES ${words}-1-($-A)\nB RES 1`,
        );
      assert.equal(run(['$EXECUTE X', '$EXECUTE X'], [sized(0xc000 - 2)]).status, 'passed');
      fails(['$EXECUTE X'], /^X: TOO LARGE/, [sized(0xc000 - 1)]);
      const small = { machine: { memory: '32K' } };
      assert.equal(run(['$EXECUTE X'], [sized(0x4000 - 2)], small).status, 'passed');
      assert.match(run(['$EXECUTE X'], [sized(0x4000)], small).failures[0], /TOO LARGE/);
    });
  });

  describe('with files', () => {
    it('keeps what a step writes only if it succeeds, and forgets assignments at $JOB', () => {
      const spoil = program('SPOIL', ' MESSAGE 6,"SPOILED"\n HLT');
      const deck = ['$ASSIGN 6,NOTES,TEXT', '$EXECUTE ECHO', 'ONE', 'TWO', '$EXECUTE SPOIL'];
      const batch = boot([...deck, '$JOB', '$ASSIGN 5,notes', '$EXECUTE ECHO', '$DELETE SPOIL'], {
        files: [ECHO, spoil],
      });
      assert.deepEqual(batch.run().printed, ['ONE', 'TWO']);
      const volume = batch.saved();
      assert.equal(textOf(volume, 'NOTES'), 'ONE\nTWO\n');
      assert.deepEqual(namesOn(volume), [...namesOn(shippedVolume()), 'ECHO', 'NOTES'].sort());
    });

    it('takes jobs from a file and from a tape, and then goes on with the cards', () => {
      const inner = textFile('JOBS', '$EXECUTE ECHO\nFROM THE FILE\n$DECK JOBS\n$$\n$EXECUTE NEVER');
      const deck = [
        '$ASSIGN 5,MORE',
        '$ASSIGN 6,TAPE1',
        '$EXECUTE ECHO',
        '$DECK JOBS',
        '$DECK TAPE1',
        '$EXECUTE HELLO',
      ];
      const more = textFile('MORE', '$EXECUTE  ECHO\nTAPE\n$ASSIGN  7,TAPE1\n$EXECUTE HELLO\n$$');
      const attach = { tape1: { path: scratch('one.tap'), writable: true } };
      const { printed, failures } = run(deck, [ECHO, inner, more], { attach });
      assert.deepEqual(printed, ['FROM THE FILE', 'TAPE', 'HELLO']);
      assert.deepEqual(failures, [
        'BAD CARD: $DECK MUST COME FROM THE CARDS OR THE CONSOLE',
        'TAPE1: IN USE',
      ]);
    });

    it('gives up a deck whose file is damaged', () => {
      const image = volumeImage([HELLO, textFile('JOBS', '$* SPOILED')].reduce(withFile, shippedVolume()));
      // The low byte of the count before the record.
      image[Buffer.from(image).lastIndexOf('$* SPOILED') - 1] += 2;
      const { failures, printed } = boot(['$DECK JOBS', '$EXECUTE HELLO'], { image }).run();
      assert.deepEqual([failures, printed], [['THE REST OF THE DECK CANNOT BE READ'], ['HELLO']]);
    });

    it('builds a library, and links from what it includes', () => {
      const deck = [
        '$ASSEMBLE',
        ...printing(321),
        '$LIBRARY MINE',
        'ADD',
        '$JOB',
        '$INCLUDE MINE',
        '$EXECUTE',
      ];
      const { status, printed } = run(deck);
      assert.deepEqual([status, printed.at(-1)], ['passed', '321']);
    });

    it('fails at a faulty source, and leaves a file alone after a faulty edit or link', () => {
      fails(['$ASSEMBLE', ' FROB', ' END'], /^ASSEMBLER: IT HAS REPORTED AN ERROR$/);
      const link = ['$JOB', '$ASSEMBLE', ' EXT ABSENT', 'A BRU ABSENT', ' END A', '$SAVE HELLO'];
      const batch = boot(['$EDIT T', 'DELETE 1', 'FROB', ...link], { files: [HELLO, textFile('T', 'KEPT')] });
      assert.deepEqual(
        batch.run().failures.map((line) => line.split(':')[0]),
        ['EDITOR', 'LINKER'],
      );
      const volume = batch.saved();
      assert.equal(textOf(volume, 'T'), 'KEPT\n');
      assert.deepEqual(Buffer.concat(fileNamed(volume, 'HELLO').records), Buffer.concat(HELLO.records));
    });

    it('fails a job on a full disc, and still runs programs', () => {
      const volume = { ...shippedVolume(), tracks: shippedVolume().tracks - freeTracks(shippedVolume()) + 1 };
      const { failures, printed, printer } = run(['$EDIT T', 'INSERT', 'A', '$JOB', '$EXECUTE HELLO'], [], {
        volume,
      });
      assert.match(printer, /THE DISC IS TOO FULL FOR UNIT 2/);
      assert.deepEqual([failures.length, printed.at(-1)], [1, 'HELLO']);
    });

    it('says which of its own programs is missing', () => {
      const volume = withoutFile(shippedVolume(), 'ASSEMBLER');
      assert.deepEqual(run(['$ASSEMBLE', ' END'], [], { volume }).failures, ['ASSEMBLER: NO SUCH FILE']);
    });
  });

  describe('with FORTRAN', () => {
    const execute = (source, cards = [], data = []) => {
      const batch = boot(['$INCLUDE P', ...cards, '$EXECUTE', ...data], { files: [compiled('P', source)] });
      const result = batch.run();
      return { ...result, batch, own: /LINKER HAS ENDED\n(.*?)^\d\d:/ms.exec(result.printer)?.[1] };
    };

    it('reads the deck, and prints with carriage control', () => {
      const source = `
        N = 0
     10 READ (5,*,END=20) I
        N = N + I
        PAUSE
        GO TO 10
     20 WRITE (6,30) N
     30 FORMAT (' SUM', I3 / '0TWO' / '1TOP' / '+   PED')
        WRITE (0,40)
     40 FORMAT (' DONE')
        END`;
      const { status, own, console } = execute(source, [], ['3', '4']);
      assert.deepEqual([status, console], ['passed', ['DONE']]);
      assert.equal(own.replaceAll('\r\n', '\n'), 'PAUSE\nPAUSE\nSUM  7\n\nTWO\n\fTOP\r   PED\n');
    });

    it('has sequential and direct files on the disc', () => {
      const source = `
        DEFINE FILE 9(300,2,U,NEXT)
        DO 10 I = 1, 300
        WRITE (7,20) I
        WRITE (8) I, 0
     10 WRITE (9'301-I) I, I
     20 FORMAT (I3)
        BACKSPACE 7
        READ (7,20) J
        REWIND 8
        READ (8) K
        READ (9'100) L
        WRITE (6,30) J, K, L, NEXT
     30 FORMAT (1X, 4I4)
        END`;
      const { own, batch } = execute(source, [
        '$ASSIGN 7,LINES,TEXT',
        '$ASSIGN 8,WORDS',
        '$ASSIGN 9,TABLE,DIRECT',
      ]);
      assert.equal(own.trimEnd(), ' 300   1 201 101');
      const volume = batch.saved();
      assert.match(textOf(volume, 'LINES'), /^ {2}1\n {2}2\n.*\n300\n$/s);
      const { type, records } = fileNamed(volume, 'TABLE');
      assert.deepEqual([type, records.length, ...records[0].subarray(0, 2)], ['DIRECT', 5, 1, 300 - 256]);
    });

    const ERRORS = {
      'floating overflow': [
        'X = 1E70\nREAD (5,*) Y\nX = X * Y\nWRITE (6,*) X',
        /ERROR: FLOATING OVERFLOW, IN MAIN AT LINE 3/,
      ],
      'a unit that is not assigned': ['WRITE (7) I', /ERROR: .*UNIT 7/],
      'direct access to records': ['DEFINE FILE 8(1,1,U,I)', /THE FILE OF UNIT 8 IS NOT OF THE TYPE DIRECT/],
    };
    for (const [what, [statements, message]] of Object.entries(ERRORS))
      it(`fails its job at ${what}`, () => {
        const { own, failures } = execute(`${statements}\nEND`, ['$ASSIGN 8,WORDS'], ['1E70']);
        assert.match(own, message);
        assert.deepEqual(failures, ['THE PROGRAM: IT HAS REPORTED AN ERROR']);
      });
  });

  it('runs from tape without a disc', () => {
    const attach = {
      fasttape: { path: scratch('source.tap'), writable: true },
      fasttape1: { path: scratch('program.tap'), writable: true },
    };
    const deck = [
      ...['$EDIT NONE,FASTTAPE', 'INSERT', ...printing('SEVEN').toSpliced(1, 0, ' EXT SEVEN')],
      ...['$ASSEMBLE FASTTAPE', '$ASSEMBLE', ' INT SEVEN', 'SEVEN EQU 777', ' END'],
      ...['$EXECUTE', '$SAVE FASTTAPE1', '$JOB', '$EXECUTE FASTTAPE1', '$EXECUTE HELLO'],
      ...['$EXECUTE ABSENT', '$JOB', '$EDIT T', '$JOB', '$INCLUDE TAPE1'],
    ];
    const { printed, failures } = boot(deck, { files: [HELLO], onTape: true, attach }).run(3000);
    assert.deepEqual(
      printed.filter((line) => /^(777|HELLO)$/.test(line)),
      ['777', '777', 'HELLO'],
    );
    assert.deepEqual(failures, [
      'ABSENT: NO SUCH FILE',
      'T: THERE IS NO DISC, AND NO DEVICE HAS THIS NAME',
      'TAPE1: IN USE',
    ]);
  });

  it('goes on after power has failed in a step', () => {
    const batch = boot(['$ASSEMBLE', ...printing(55), '$EXECUTE']);
    let printer = '';
    // The cards of the source are read in the first 13 seconds, and a card in motion would be lost.
    for (let seconds = 15; batch.machine.isRunning; seconds = 0.37) {
      printer += batch.run(seconds).printer;
      if (!batch.machine.isRunning) break;
      batch.machine.apply({ kind: 'power', on: false });
      batch.machine.apply({ kind: 'power', on: true });
    }
    assert.match(printer, /\n55\n.* THE PROGRAM HAS ENDED\n/);
  });
});
