// Runs inside VS Code's extension host, on the vscode API. api.test.ts starts it.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';

const uriOf = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
const execute = (command, ...args) => vscode.commands.executeCommand<never>(command, ...args);

async function show(name, text?) {
  if (text !== undefined) await vscode.workspace.fs.writeFile(uriOf(name), Buffer.from(text));
  return (await vscode.window.showTextDocument(uriOf(name))).document;
}

function positionOf(document, text) {
  return document.positionAt(document.getText().indexOf(text));
}

describe('in VS Code', () => {
  let events, tracker;
  const bodyOf = (name) => eventually(() => events.find(({ event }) => event === name).body);
  const printed = () =>
    events.flatMap(({ event, body }) => (event === 'modcomp/print' ? body.text : [])).join('');

  beforeEach(() => {
    const own = (events = []);
    tracker = vscode.debug.registerDebugAdapterTrackerFactory('modcomp', {
      createDebugAdapterTracker: () => ({ onDidSendMessage: (message) => own.push(message) }),
    });
  });
  afterEach(async () => {
    tracker.dispose();
    vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
    if (vscode.debug.activeDebugSession) await vscode.debug.stopDebugging();
    await eventually(() => assert.equal(vscode.debug.activeDebugSession, undefined));
  });

  it('a .mcasm file gets hover, definitions, an outline, completion and signature help', async () => {
    const document = await show('hello.mcasm');
    const at = (command, text) =>
      execute(`vscode.execute${command}Provider`, document.uri, positionOf(document, text));
    assert.equal(document.languageId, 'modcomp');
    await eventually(async () =>
      assert.match((await at('Hover', 'LBX'))[0].contents[0].value, /Load byte from memory/),
    );
    assert.equal(
      (await at('Definition', 'TEXT  '))[0].range.start.line,
      positionOf(document, 'TEXT    DFC').line,
    );
    assert.deepEqual(
      (await at('DocumentSymbol', '')).map(({ name }) => name),
      ['TTY', 'START', 'WAIT', 'TEXT'],
    );
    assert.ok(
      (await at('CompletionItem', 'R2  #8000')).items.some(({ label }) => (label.label ?? label) === 'R15'),
    );
    assert.equal((await at('SignatureHelp', '#8000')).activeParameter, 1);
  });

  it('an error is marked, and its quick fix clears it', async () => {
    const { uri } = await show('typo.mcasm', '        HTL\n');
    const { range } = await eventually(() => vscode.languages.getDiagnostics(uri)[0] ?? assert.fail());
    const [fix] = await execute('vscode.executeCodeActionProvider', uri, range);
    await vscode.workspace.applyEdit(fix.edit);
    await eventually(() => assert.deepEqual(vscode.languages.getDiagnostics(uri), []));
  });

  it('the Debug command stops at a breakpoint and opens the console terminal', async () => {
    const document = await show('hello.mcasm');
    const position = positionOf(document, 'ODA');
    vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(new vscode.Location(document.uri, position))]);
    await execute('modcomp.debug');
    assert.equal((await bodyOf('stopped')).reason, 'breakpoint');
    const { result } = await vscode.debug.activeDebugSession.customRequest('evaluate', { expression: 'R3' });
    assert.equal(result, '#0048 (72)');
    assert.deepEqual(
      vscode.window.terminals.map(({ name }) => name),
      ['MODCOMP console'],
    );
  });

  it('the Run command prints and ends, in the same terminal', async () => {
    await show('float.mcasm');
    await execute('modcomp.run');
    assert.equal((await bodyOf('exited')).exitCode, 0);
    assert.equal(printed(), '1.41421\r\n');
    assert.equal(vscode.window.terminals.length, 1);
  });

  it('keys sent to the terminal reach the program', async () => {
    await show('echo.mcasm');
    await execute('modcomp.run');
    await bodyOf('modcomp/listen');
    vscode.window.terminals[0].sendText('up\x1b[A\r\r', false);
    await bodyOf('exited');
    assert.equal(printed(), 'up\r\n');
  });

  it('errors in a file that is not open stop the launch and show in Problems', async () => {
    await vscode.workspace.fs.writeFile(uriOf('broken.asm'), Buffer.from(' NOP\n BRU NOWHERE\n'));
    const configuration = { type: 'modcomp', request: 'launch', name: 'broken', program: 'broken.asm' };
    assert.equal(
      await vscode.debug.startDebugging(vscode.workspace.workspaceFolders[0], configuration),
      false,
    );
    await eventually(() =>
      assert.match(vscode.languages.getDiagnostics(uriOf('broken.asm'))[0].message, /NOWHERE/),
    );
  });
});
