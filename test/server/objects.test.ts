import assert from 'node:assert/strict';
import { eventually } from '../support/eventually';
import { file, MAI_SOURCE, SUB, tapeFrom } from '../support/objects';
import { useProjectServer } from '../support/project-server';

describe('the language server, with objects in modcomp.json', () => {
  const project = useProjectServer();
  const errorsBecome = (name, expected) =>
    eventually(() => assert.deepEqual(project.errorsOf(name), expected));

  async function start(settings) {
    project.scratch('sub.obj', file(SUB));
    const server = await project.start(
      { 'modcomp.json': JSON.stringify(settings), 'main.mcasm': MAI_SOURCE },
      '.',
    );
    project.open('main.mcasm');
    await errorsBecome('main.mcasm', []);
    return server;
  }

  it('knows the names that a module offers, and keeps a rename from breaking the link', async () => {
    await start({ programs: [{ modules: ['sub.obj', 'main.mcasm'] }] });
    const { contents } = await project.at('main.mcasm', 7, 8, 'hover');
    assert.match(contents.value, /Offered by module SUB of sub\.obj[^]*#0102/);
    await assert.rejects(
      project.at('main.mcasm', 7, 8, 'rename', { newName: 'PLUS' }),
      /No module offers PLUS/,
    );
  });

  it('follows a library as it changes on disk', async () => {
    const server = await start({ libraries: ['sub.obj'] });
    const replace = (bytes) => {
      project.scratch('sub.obj', bytes);
      server.notify('workspace/didChangeWatchedFiles', {
        changes: [{ uri: project.uriOf('sub.obj'), type: 2 }],
      });
    };
    replace(tapeFrom(' INT OTHER\nOTHER HLT'));
    await errorsBecome('main.mcasm', [
      'No module offers ADD with INT. List the module that has it in modcomp.json.',
    ]);
    replace(file(SUB.with(30, 9)));
    await errorsBecome('sub.obj', ['byte 0: record 0 has a wrong checksum (module SUB).']);
  });
});
