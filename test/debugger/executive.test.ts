import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';
import { eventually } from '../support/eventually';
import { systemOf } from '../support/executive';

const SYSTEM = systemOf(`TTY     FILE    DV$CONSOLE
GO      EVENT
MAIN    TASK    1
        DELAY   1
        LDI,R9  1
        REX,REX$TIME
        LDI,R9  2
        DELAY   2
        LDI,R9  3
        ACTIVATE ROGUE
        DELAY   3
        HLT
WAITER  TASK    2
        LDI,R9  77
        CALL    OUTER
        EXIT
READER  TASK    3
        READ    TTY,LINE,2
        EXIT
SPARE   TASK    4,EX$DORMANT
        EXIT
BUSY    TASK    9
.LOOP   DELAY   0
        BRU     .LOOP
OUTER   ENTER
        CALL    INNER
        LEAVE
INNER   AWAIT   GO,100
        BRX,R15
LINE    DFC     0
        UNPROTECTED
ROGUE   TASK    5
        BLM,R8  MISDEED
MISDEED STM,R2  LINE
        EXIT`);

describe("the executive's tasks in the debugger", () => {
  let client;
  useDebugger((made) => (client = made));

  async function runTo(text) {
    await client.load(SYSTEM, { machine: { protectKey: true } });
    await client.breakAt(text);
    await client.go('configurationDone');
    await client.breakAt();
  }
  const threads = async () => (await client.ask('threads')).threads;
  const framesOf = async (name) => {
    const { id } = (await threads()).find((thread) => thread.name.startsWith(name));
    return (await client.ask('stackTrace', { threadId: id })).stackFrames;
  };
  const linesOf = async (name) =>
    (await framesOf(name))
      .filter(({ source }) => source?.path === client.program)
      .map(({ line }) => client.lines[line - 1].trim());

  it('lists each with its state', async () => {
    await runTo('LDI,R9  1');
    const states = {
      MAIN: 'running',
      WAITER: 'waiting for GO',
      READER: 'waiting for READ TTY',
      SPARE: 'dormant',
      BUSY: 'ready',
      ROGUE: 'aborted: protect violation',
    };
    assert.deepEqual(await client.variables('Tasks'), { ...states, events: '3', time: '1 tick' });
    const names = (await threads()).map(({ name }) => name);
    for (const [task, state] of Object.entries(states))
      assert.ok(
        names.some((name) => name.includes(task) && name.includes(state)),
        `${task} in ${names}`,
      );
  });

  it('shows the calls, registers and stack of one that waits', async () => {
    await runTo('LDI,R9  1');
    assert.deepEqual(await linesOf('WAITER'), ['INNER   AWAIT   GO,100', 'CALL    INNER', 'CALL    OUTER']);
    const [{ id: frameId }] = await framesOf('WAITER');
    const [{ variablesReference }] = (await client.ask('scopes', { frameId })).scopes;
    const { variables } = await client.ask('variables', { variablesReference });
    assert.equal(variables.find(({ name }) => name === 'R9').value, '#004D (77)');
    assert.equal((await client.ask('evaluate', { expression: 'R9+1', frameId })).result, '#004E (78)');
    await assert.rejects(
      client.ask('setExpression', { expression: 'R9', value: '1', frameId }),
      /while it runs/,
    );
    const { at, ...details } = await client.variables('Tasks', 'WAITER');
    assert.match(at, /INNER\+4$/);
    assert.deepEqual(details, {
      priority: '2',
      memory: 'protected',
      'wait ends in': '99 ticks',
      starts: '1',
      stack: '14 of 160 words in use',
    });
    assert.equal((await client.variables('Tasks', 'WAITER', 'stack'))['R1+7'], '#004D (77)');
  });

  it('shows where one was aborted, with the calls of its last life only', async () => {
    await runTo('HLT');
    assert.deepEqual(await linesOf('ROGUE'), ['MISDEED STM,R2  LINE', 'BLM,R8  MISDEED']);
    const details = await client.variables('Tasks', 'ROGUE');
    assert.equal(details.starts, '2');
    assert.match(details['last abort'], /^protect violation at #\w+ MISDEED$/);
  });

  it('steps over a service within its task, while others run', async () => {
    await runTo('LDI,R9  1');
    for (const line of ['REX,REX$TIME', 'LDI,R9  2', 'DELAY   2', 'LDI,R9  3'])
      assert.equal(await client.go('next'), `step: ${line}`);
    assert.equal((await client.variables('Tasks')).time, '3 ticks');
  });

  it('steps into a service, and on to its task again', async () => {
    await runTo('REX,REX$TIME');
    const names = [];
    do {
      await client.go('stepIn');
      names.push((await client.frames())[0].name);
    } while (!names.at(-1).startsWith('MAIN') && names.length < 200);
    assert.ok(names.includes('X$READTIME'), names.join());
    assert.deepEqual(await linesOf('MAIN'), ['LDI,R9  2']);
  });

  it('steps back to its own call of a service', async () => {
    await runTo('LDI,R9  3');
    await client.go('stepBack');
    assert.deepEqual(await linesOf('MAIN'), ['DELAY   2']);
    assert.equal((await client.variables('Tasks')).time, '1 tick');
  });

  it('leaves no call of the restart on the stack of a task that a power failure cut into', async () => {
    const stimulus = client.scratch('power.csv', '0.1,power,,0\n0.2,power,,1');
    await client.load(
      systemOf(`TTY     FILE    DV$CONSOLE
READER  TASK    1
        READ    TTY,LINE,2
        EXIT
WORKER  TASK    2
        LDI,R3  4
.WAIT   SBRB,R2,15 .WAIT
        SBRB,R3,15 .WAIT
        HLT
LINE    DFC     0`),
      { attach: { stimulus } },
    );
    await client.go('configurationDone');
    assert.equal((await client.frames()).length, 1);
  });

  it('has the workbench read the states again while the machine runs', async () => {
    const source = systemOf('NAPPER  TASK    1\n        DELAY   2\n        EXIT');
    await client.load(source, { inWorkbench: true });
    const refreshed = client.waitForEvent('thread');
    await client.ask('configurationDone');
    await refreshed;
    await eventually(async () => assert.equal((await threads()).at(-1).name, 'NAPPER: dormant'));
  });

  it('adds nothing to a program without the executive', async () => {
    await client.enter(' NOP\n HLT');
    assert.equal((await threads()).length, 1);
    const { scopes } = await client.ask('scopes', { frameId: (await client.frames())[0].id });
    assert.ok(!scopes.some(({ name }) => name === 'Tasks'));
  });
});
