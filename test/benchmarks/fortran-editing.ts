// The built language server on a large FORTRAN source, and on one a tenth its size.
import fs from 'node:fs';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { startModcomp } from '../support/command';
import { middle, rounded, timed } from './measuring';

const ROUNDS = 15;
const ROUTINE_LINES = 20;

function programOf(lines) {
  const routine = (n) => `C     Routine ${n} scales an array and reports on it.
      SUBROUTINE S${n}(A,N)
      DIMENSION A(N)
      COMMON /STATE/ KOUNT,LIMIT,TOP
      TOTAL=0.0
      DO 10 I=1,N
        IF (A(I).GT.TOP) KOUNT=KOUNT+1
        A(I)=A(I)*2.0+FLOAT(LIMIT)
        TOTAL=TOTAL+SQRT(ABS(A(I)))
   10 CONTINUE
C     Too many go to the next routine.
      IF (KOUNT-LIMIT) 30,20,20
   20 CALL S${(n + 1) % (lines / ROUTINE_LINES)}(A,N)
      KOUNT=0
   30 WRITE (6,40) KOUNT,TOTAL,
     1  (A(I),I=1,N)
   40 FORMAT (7H COUNT=,I5,F10.2/(1X,8F9.3))
      TOP=AMAX1(TOP,TOTAL/FLOAT(N))
      RETURN
      END`;
  return Array.from({ length: lines / ROUTINE_LINES }, (_, n) => routine(n)).join('\n');
}

/** Milliseconds for which a process's main thread has run, which other work on the machine does not add to. Only Linux tells. */
function processorTime(pid) {
  const file = `/proc/${pid}/schedstat`;
  return fs.existsSync(file) ? parseInt(fs.readFileSync(file, 'utf8')) / 1e6 : NaN;
}

async function measure(lines) {
  const child = startModcomp('lsp', '--stdio');
  const connection = createProtocolConnection(child.stdout, child.stdin);
  let published;
  connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => published(diagnostics));
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const textDocument = {
    uri: 'untitled:large',
    languageId: 'modcomp-fortran',
    version: 1,
    text: programOf(lines),
  };
  const untilDiagnostics = (method, params) =>
    new Promise<unknown[]>((resolve) => {
      published = resolve;
      connection.sendNotification(method, params);
    });
  /** Each edit adds an error, which shows that the source was read. */
  const insert = (start, text) => async () => {
    const { length } = await untilDiagnostics('textDocument/didChange', {
      textDocument: { uri: textDocument.uri, version: ++textDocument.version },
      contentChanges: [{ range: { start: start(), end: start() }, text }],
    });
    if (length !== textDocument.version - 1) throw new Error(`There are ${length} diagnostics`);
  };
  const typeInLine = insert(() => ({ line: ROUTINE_LINES * textDocument.version + 4, character: 15 }), '+');
  // A new line near the top moves every line below it.
  const addLine = insert(() => ({ line: 5, character: 0 }), '      GO TO 99\n');
  const ask = (method) => () =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: textDocument.uri },
      position: { line: 4, character: 8 },
    });
  async function median(work) {
    const [waits, costs] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      const before = processorTime(child.pid);
      waits.push(await timed(work));
      costs.push(processorTime(child.pid) - before);
    }
    return { wait: middle(waits), cost: middle(costs) };
  }
  await untilDiagnostics('textDocument/didOpen', { textDocument });
  const results = {
    'diagnostics after an edit within a line': await median(typeInLine),
    'diagnostics after a new line': await median(addLine),
    completion: await median(ask('completion')),
    'semantic tokens': await median(ask('semanticTokens/full')),
  };
  connection.dispose();
  child.stdin.end();
  return results;
}

export async function fortranEditing() {
  const [small, large] = [await measure(1000), await measure(10_000)];
  const row = (name) => [
    name,
    {
      '1,000 lines, ms': Math.round(small[name].wait),
      '10,000 lines, ms': Math.round(large[name].wait),
      ratio: rounded(large[name].wait / small[name].wait, 1),
      '10,000 lines, processor ms': Math.round(large[name].cost),
    },
  ];
  console.table(Object.fromEntries(Object.keys(small).map(row)));
}
