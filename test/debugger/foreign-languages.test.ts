import assert from 'node:assert/strict';
import { debugInfoOf } from '../../core/assembler/debug';
import { CoverageMeter } from '../../core/analysis/coverage';
import { Profiler } from '../../core/analysis/profile/profiler';
import { profileOf } from '../../core/analysis/profile/report';
import { assemble, Machine } from '../../core';
import { useDebugger } from '../support/debug-client';

const FOREIGN = `      COMMON /TALLY/ TOTAL
      DIMENSION K(2,2)
      DATA K/1,2,3,4/, X/1.5/
      CALL ADD(K,
     1         4)
      STOP
      END
C     Adds up the elements.
      SUBROUTINE ADD(V,N)
      DO 10 I=1,N
   10 TOTAL=TOTAL+V(I)
      RETURN
      END`;

const COMPILED = `
        SOURCE  "sum.for","UNLISTED"
        COMMON  TALLY
TOTAL   RES     1
        ENDC
MAIN    ROUTINE "MAIN"
        LINE    4,5
        LDI,R2  .K
        LDI,R3  .FOUR
        BLM,R15 ADD
        LINE    6
        HLT
.K      DFC     1,2,3,4
.FOUR   DFC     4
.X      DFF     1.5
        VARIABLE "K","integer",1,.K
        BOUNDS  1,2
        BOUNDS  1,2
        VARIABLE "X","real",2,.X
        ENDROUTINE
ADD     ROUTINE "ADD"
        LINE    10
        STM,R2  .V
        STM,R3  .N
        LDI,R4  1
        LINE    11
.BODY   LDX,R5,R2
        ADMM,R5 TOTAL
        LINEPART 10
        ABR,R2,15
        ABR,R4,15
        CRXB,R4,R3 .BODY,.BODY
        LINE    12
        BRX,R15
.V      RES     1
.N      RES     1
        ARGUMENT "N","integer",1,.N
        ARGUMENT "V","integer",1,.V
        BOUNDS  1,"N"
        VARIABLE "I","integer",1,R4
        VARIABLE "TOTAL","integer",1,TOTAL
        ENDROUTINE
        END     MAIN`;

const build = (text, foreign = FOREIGN) =>
  assemble({
    modules: [{ path: 'sum.mcasm', text }],
    include: (name) => (name === 'sum.for' ? { path: name, text: foreign } : 'No such file.'),
  });

describe('debug information of another language', () => {
  describe('in the debugger', () => {
    let client, path;
    useDebugger((made) => (client = made));

    async function enter(name, foreign, assembly) {
      path = client.scratch(`sub földer/${name}`, foreign);
      await client.enter(assembly);
      client.lines = foreign.split('\n');
    }
    const breakOn = async (breakpoint) =>
      (await client.ask('setBreakpoints', { source: { path }, breakpoints: [breakpoint] })).breakpoints[0];
    async function walk(...commands) {
      const stops = [];
      for (const command of commands) stops.push((await client.go(command)).replace('step: ', ''));
      return stops;
    }
    const [LOOP, BODY] = ['DO 10 I=1,N', '10 TOTAL=TOTAL+V(I)'];

    it('steps by statement, forward and back, and names the routines', async () => {
      await enter('sum.for', FOREIGN, COMPILED);
      assert.deepEqual(await walk('stepIn', 'next', 'next'), [LOOP, BODY, BODY]);
      const frames = await client.frames();
      assert.deepEqual(
        frames.map(({ name, line, source }) => [name, line, source.path]),
        [
          ['ADD', 11, path],
          ['MAIN', 4, path],
        ],
      );
      assert.deepEqual(await walk('stepOut'), ['STOP']);
      await breakOn({ line: 12 });
      assert.deepEqual(await walk('reverseContinue', 'stepBack'), ['breakpoint: RETURN', BODY]);
    });

    it('steps over a call, and by instruction within a statement', async () => {
      await enter('sum.for', FOREIGN, COMPILED);
      assert.equal(await client.go('next', { granularity: 'instruction' }), 'step: CALL ADD(K,');
      assert.deepEqual(await walk('next'), ['STOP']);
    });

    it('moves a breakpoint from a continuation card or a comment to its statement', async () => {
      await enter('sum.for', FOREIGN, COMPILED);
      assert.equal((await breakOn({ line: 5 })).line, 4);
      assert.equal((await breakOn({ line: 8 })).line, 10);
      // The rest of the DO, at the foot of the loop, is no new arrival at it.
      assert.deepEqual(await walk('continue', 'continue'), [`breakpoint: ${LOOP}`, 'halt: STOP']);
    });

    it('shows arguments, arrays, registers and common blocks in their types, and edits them', async () => {
      await enter('sum.for', FOREIGN, COMPILED);
      assert.deepEqual(await client.variables('Locals'), { K: 'integer(1:2,1:2)', X: '1.5' });
      assert.deepEqual(await client.variables('Locals', 'K'), {
        'K(1,1)': '1',
        'K(2,1)': '2',
        'K(1,2)': '3',
        'K(2,2)': '4',
      });
      assert.equal(await client.edit(['Locals'], 'X', '-0.25'), '-0.25');
      assert.equal(await client.edit(['Locals', 'K'], 'K(1,2)', '-30'), '-30');
      await assert.rejects(
        client.edit(['Locals', 'K'], 'K(1,1)', '40000'),
        /is integer, and cannot hold 40000/,
      );
      await breakOn({ line: 11, condition: 'I == N' });
      await client.go('continue');
      assert.deepEqual(await client.variables('Arguments'), { N: '4', V: 'integer(1:4)' });
      assert.deepEqual(await client.variables('Locals'), { I: '4' });
      assert.deepEqual(await client.variables('Common TALLY'), { TOTAL: '-27' });
      assert.equal(await client.value('V(I-1)'), '-30');
      assert.equal(await client.value('TOTAL+1'), '-26');
      await assert.rejects(client.value('V(5)'), /subscript of V is 5, but its bounds are 1 to 4/);
      const [top, caller] = await client.frames();
      assert.equal((await client.ask('evaluate', { expression: 'X', frameId: caller.id })).result, '-0.25');
      const view = { frameId: top.id, path, first: 10, last: 10, current: 10 };
      assert.deepEqual((await client.ask('modcomp/inlineValues', view)).values, [
        { line: 10, text: 'TOTAL=-27 I=4' },
      ]);
    });

    it('follows the line that an interpreter is executing', async () => {
      const interpreter = `
        SOURCE  "count.bas","BASIC"
NEXT    ABMM,15 CURRENT
        LINEIN  CURRENT
        LDI,R2  3
        CRMB,R2 CURRENT,DONE,DONE
        BRU     NEXT
DONE    HLT
CURRENT DFC     0`;
      await enter('count.bas', '10 LET A=1\n20 LET B=2\n30 END', interpreter);
      await breakOn({ line: 2 });
      assert.equal(await client.go('continue'), 'breakpoint: 20 LET B=2');
      assert.equal(await client.go('continue'), 'halt: 30 END');
    });
  });

  it('gives the profile and the coverage in its lines', () => {
    const program = build(COMPILED);
    const machine = new Machine();
    machine.load(program.words, program.start);
    const [info, [computer]] = [debugInfoOf(program), machine.computers];
    const [profiler, meter] = [new Profiler(info, computer), new CoverageMeter(info)];
    meter.watch(computer);
    machine.run();
    assert.deepEqual(
      meter.lines.map(({ file, line, count }) => `${file}:${line} ${count}`),
      ['sum.for:4 1', 'sum.for:6 1', 'sum.for:10 1', 'sum.for:11 4', 'sum.for:12 1'],
    );
    const body = profileOf([profiler], machine.time).lines.find(({ line }) => line === 11);
    // LDX takes 1.6 µs and ADMM 3.4.
    assert.deepEqual([body.file, body.count, body.nanoseconds], ['sum.for', 4, 4 * 5000]);
  });

  it('assembles the same words without its source, and leaves its names free', () => {
    const lost = build(COMPILED.replace('sum.for', 'gone.for'));
    assert.deepEqual(lost.diagnostics, []);
    assert.deepEqual(lost.words, build(COMPILED).words);
    const own = build('LINE MACRO N\n DFC N\n ENDM\nSOURCE LINE 7\nBOUNDS\n DFC SOURCE,BOUNDS');
    assert.deepEqual([...own.words.slice(0x100)], [7, 0x100, 0x101]);
  });

  const FAULTS = {
    ' LINE 3': 'LINE needs a SOURCE above it.',
    ' SOURCE "sum.for","F"\n LINE 3,2': 'The line number is at least 3, not 2.',
    ' VARIABLE "X","real",2,0': 'VARIABLE belongs between ROUTINE and ENDROUTINE.',
    ' ROUTINE "A"\n VARIABLE "X","float",2,0':
      'The types are integer, real, complex, logical, text, byte, not "float".',
    ' ROUTINE "A"\n VARIABLE "X","integer",3,0': 'The length of "integer" is 1 or 2, not 3.',
    ' ROUTINE "A"\n VARIABLE "X","real",2,0\n BOUNDS 1,"N"': 'This routine has no variable N.',
    ' ROUTINE "A"\n BOUNDS 1,2': 'BOUNDS needs a VARIABLE or an ARGUMENT above it.',
    ' ENDROUTINE': 'No ROUTINE is open here.',
  };
  for (const [text, message] of Object.entries(FAULTS))
    it(`says: ${message}`, () => {
      assert.deepEqual(
        build(text).diagnostics.map((each) => each.message),
        [message],
      );
    });
});
