// A server for each test of FORTRAN, with files in a scratch folder. In a source, ¦ marks the cursor.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { modcomp, useScratch } from '../../support/command';
import { FULL_CAPABILITIES, startLanguageServer } from '../../support/language-client';
import { lay } from '../../support/project-server';

export const MAIN = 'main.mcfor';
const LANGUAGE_IDS = { mcasm: 'modcomp', mcjob: 'modcomp-job' };

/** Lines that start with a blank, a C or a tab are as written. Others are put in their columns. */
export const cards = (...lines) =>
  lines
    .map((line) => {
      if (/^(C |C$|[\s*]|$)/.test(line)) return line;
      const [, label = '', text] = /^(?:([\d¦]+) )?(.*)/s.exec(line);
      return `${label.padStart(label.includes('¦') ? 6 : 5)} ${text}`;
    })
    .join('\n') + '\n';

export const listing = (...modules) => JSON.stringify({ programs: [{ modules }] });

/** One server serves the suite, and each `load` gives it a fresh folder of files. */
export function useEditor(capabilities: object = FULL_CAPABILITIES) {
  const scratch = useScratch();
  let server, offered, cursor, folder;
  let [version, folders] = [0, 0];
  const texts = new Map();
  const opened = new Map();
  before(async () => {
    server = startLanguageServer();
    offered = await server.initialize(undefined, capabilities);
  });
  after(() => server.stop());

  const pathOf = (name) => scratch(`${folder}/${name}`);
  const uriOf = (name) => URI.file(pathOf(name)).toString();
  const nameOf = (uri) => uri.replace(uriOf('x').slice(0, -1), '');

  function unmarked(name, text) {
    const before = text.split('¦')[0].split('\n');
    if (text.includes('¦'))
      cursor = { name, position: { line: before.length - 1, character: before.at(-1).length } };
    texts.set(name, text.replace('¦', ''));
    return texts.get(name);
  }

  async function open(name, languageId = LANGUAGE_IDS[name.split('.').at(-1)] ?? 'modcomp-fortran') {
    opened.set(uriOf(name), ++version);
    const textDocument = { uri: uriOf(name), languageId, version, text: texts.get(name) };
    await server.notify('textDocument/didOpen', { textDocument });
  }

  /** Takes one source or files by name, and opens the one with the cursor, or else the first. */
  async function load(given) {
    for (const uri of opened.keys()) await server.notify('textDocument/didClose', { textDocument: { uri } });
    opened.clear();
    texts.clear();
    folder = `case${++folders}`;
    const files = Object.entries(typeof given === 'string' ? { [MAIN]: given } : given);
    cursor = { name: files[0][0], position: { line: 0, character: 0 } };
    lay(
      scratch,
      Object.fromEntries(files.map(([name, text]) => [`${folder}/${name}`, unmarked(name, text)])),
    );
    await open(cursor.name);
  }

  const ask = (method, more = {}) =>
    server.request(
      method.includes('/') && !method.startsWith('semantic') ? method : `textDocument/${method}`,
      {
        textDocument: { uri: uriOf(cursor.name) },
        position: cursor.position,
        ...more,
      },
    );

  /** For an open document, only what was published for its latest version. */
  const published = (name) =>
    server
      .sent('textDocument/publishDiagnostics')
      .findLast((each) => each.uri === uriOf(name) && each.version === opened.get(each.uri));

  const edited = (name, edits) =>
    TextDocument.applyEdits(TextDocument.create('', '', 0, texts.get(name)), edits);

  return {
    open,
    load,
    ask,
    uriOf,
    nameOf,
    pathOf,
    edited,
    capabilities: () => offered,
    sent: (method) => server.sent(method),
    async askOf(given, method, more = {}) {
      await load(given);
      return ask(method, more);
    },
    change(name, text) {
      opened.set(uriOf(name), ++version);
      return server.notify('textDocument/didChange', {
        textDocument: { uri: uriOf(name), version },
        contentChanges: [{ text: unmarked(name, text) }],
      });
    },
    /** Waits until the diagnostics published for a file satisfy the test. */
    diagnostics: (name = MAIN, isAwaited: (list) => unknown = () => true) =>
      new Promise<{ range; message; code; severity; tags }[]>((resolve) => {
        const look = () =>
          published(name) && isAwaited(published(name).diagnostics) && resolve(published(name).diagnostics);
        server.onMessage(look);
        look();
      }),
    /** The texts of all the files after a workspace edit. */
    applied: ({ changes }) =>
      Object.fromEntries([...texts.keys()].map((name) => [name, edited(name, changes[uriOf(name)] ?? [])])),
    /** A location as "file:line:text", with lines counted from 1. */
    shown: ({ uri, range }) =>
      `${nameOf(uri)}:${range.start.line + 1}:${TextDocument.create('', '', 0, texts.get(nameOf(uri))).getText(range)}`,
    /** The words that the command builds from a source. */
    wordsOf(text) {
      const { status, stderr } = modcomp(['asm', scratch('words.mcfor', text), '-o', scratch('words.bin')]);
      assert.equal(status, 0, stderr);
      return fs.readFileSync(scratch('words.bin'));
    },
  };
}
