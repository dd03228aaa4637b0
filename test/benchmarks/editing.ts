// The built language server and command on a large program, and on one a tenth its size.
import { createProtocolConnection } from 'vscode-languageserver/node';
import { assemble } from '../../core/assembler/assembler';
import { startModcomp } from '../support/command';
import { medianTime, modcomp, scratch } from './measuring';

const ROUNDS = 15;

/** Routines of ten lines, with a macro call, a local label, data and comments. */
function programOf(lines) {
  const routine = (n) => `* Routine ${n} adds to its counter.
R${n}X   LDM,R2  C${n}            fetch it
.LOOP   BUMP    R2,${n % 7}
        TBRB,R2,15 .LOOP
        STM,R2  C${n}
        BLM,R8  R${Math.max(n - 1, 0)}X
        TRR,R3,R2               keep a copy
        BRX,R9
C${n}    DFC     K${n}+1
K${n}    EQU     ${n}*2`;
  return [
    'BUMP    MACRO   REG,BY',
    '        ADI,REG BY',
    '        ENDM',
    ...Array.from({ length: lines / 10 }, (_, n) => routine(n)),
  ].join('\n');
}

const median = (work) => medianTime(ROUNDS, work);

async function measure(lines) {
  const text = programOf(lines);
  const assembleFile = (content) => {
    const source = scratch('p.s', content);
    return median(() => modcomp(0, 'asm', source, '-o', scratch('p.bin')));
  };
  const cold = (await assembleFile(text)) - (await assembleFile(' HLT'));

  const warm = await median(() => assemble({ path: 'p.s', text }));

  const child = startModcomp('lsp', '--stdio');
  const connection = createProtocolConnection(child.stdout, child.stdin);
  let published;
  connection.onNotification('textDocument/publishDiagnostics', () => published());
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const textDocument = { uri: 'untitled:large', languageId: 'modcomp', version: 1, text };
  const untilDiagnostics = (method, params) =>
    new Promise((resolve) => {
      published = resolve;
      connection.sendNotification(method, params);
    });
  const start = { line: 4, character: 0 };
  // A new line near the top moves every line and address below it.
  const edit = () =>
    untilDiagnostics('textDocument/didChange', {
      textDocument: { uri: textDocument.uri, version: ++textDocument.version },
      contentChanges: [{ range: { start, end: start }, text: ' NOP\n' }],
    });
  await untilDiagnostics('textDocument/didOpen', { textDocument });
  const diagnostics = await median(edit);
  // After the operand "C0", which few symbols match, so that all of them are looked at.
  const completion = await median(async () => {
    const { items } = await connection.sendRequest('textDocument/completion', {
      textDocument: { uri: textDocument.uri },
      position: { line: 4 + ROUNDS, character: 16 },
    });
    if (!items.some(({ label }) => label === 'C0')) throw new Error('Completion did not offer C0');
  });
  connection.dispose();
  child.stdin.end();
  return {
    'assemble, in a running process': warm,
    'modcomp asm, less start-up': cold,
    'diagnostics after an edit': diagnostics,
    completion,
  };
}

export async function editing() {
  const [small, large] = [await measure(3000), await measure(30_000)];
  const row = (name) => [
    name,
    {
      '3,000 lines, ms': Math.round(small[name]),
      '30,000 lines, ms': Math.round(large[name]),
      ratio: Number((large[name] / small[name]).toFixed(1)),
    },
  ];
  console.table(Object.fromEntries(Object.keys(small).map(row)));
}
