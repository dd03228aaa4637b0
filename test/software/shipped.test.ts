// All that lies under software/.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { sourcesUnder } from '../../host/testing/find-tests';
import { DEVICE_MANNERS, modcomp } from '../support/command';
import { useLanguageServer } from '../support/language-client';

const FOLDER = path.resolve('software');
const files = sourcesUnder(FOLDER);

describe('shipped software', () => {
  for (const file of files.filter((each) => each.endsWith('.test.mcasm'))) {
    for (const [manner, options] of Object.entries(DEVICE_MANNERS)) {
      it(`passes ${path.relative(FOLDER, file)} with ${manner}`, () => {
        const { status, stdout, stderr } = modcomp(['test', file, ...options]);
        assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
        assert.match(stdout, /\n[1-9]\d* passed, 0 failed\n$/);
      });
    }
  }

  it('keeps its tests in files that are named as such', () => {
    const hasTests = (file) =>
      /^\s+ENDT\b/m.test(fs.readFileSync(file, 'utf8').replace(/\bMACRO\b.*?\bENDM\b/gs, ''));
    assert.deepEqual(
      files.filter((file) => hasTests(file) && !file.endsWith('.test.mcasm')),
      [],
    );
  });

  describe('in the editor', () => {
    const { notify, nextDiagnostics } = useLanguageServer(FOLDER);

    it('draws no error or warning', async function () {
      this.timeout(180_000);
      const complaints = [];
      for (const file of files) {
        const uri = URI.file(file).toString();
        const published = nextDiagnostics(uri);
        const text = fs.readFileSync(file, 'utf8');
        await notify('didOpen', { textDocument: { uri, languageId: 'modcomp', version: 1, text } });
        for (const { range, message } of await published)
          complaints.push(`${path.relative(FOLDER, file)}:${range.start.line + 1}: ${message}`);
        await notify('didClose', { textDocument: { uri } });
      }
      assert.deepEqual(complaints, []);
    });
  });
});
