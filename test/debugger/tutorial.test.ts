// Follows docs/tutorial.md, taking what it tells the reader to type from the page itself.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useDebugger } from '../support/debug-client';

describe('the tutorial', () => {
  let client;
  useDebugger((made) => (client = made));
  const page = fs.readFileSync('docs/tutorial.md', 'utf8');
  const source = fs.readFileSync('examples/race.mcasm', 'utf8');
  const prose = page.replace(/\s+/g, ' ');
  const shows = (text) => assert.ok(prose.includes(text), `The tutorial lacks: ${text}`);

  it('finds the race by running backward', async () => {
    await client.load(source);
    assert.match(await client.go('configurationDone'), /^halt: WRONG/);
    const [, total] = /Add `(.*?)` to Watch/.exec(prose);
    assert.ok((await client.number(total)) > 10_000);
    shows(`${await client.number(total)}`);

    const [, condition] = /the condition `(.*?)`/.exec(prose);
    await client.breakIf('MAKE    LDI', { condition });
    assert.match(await client.go('reverseContinue'), /^breakpoint: MAKE/);
    shows(`${await client.number('MADE')}`);

    await client.watch(['Symbols', 'WAITING']);
    await client.go('continue');
    shows(client.stop.text);
    const [top, heading, interrupted] = await client.frames();
    assert.match(top.name, /^TICK/);
    shows(heading.name);
    // The main loop has loaded the count, and not yet stored it.
    assert.ok([client.lineOf('ABR,R2,15'), client.lineOf('ABR,R2,15') + 1].includes(interrupted.line));
    await client.go('continue');
    shows(client.stop.text);
    assert.ok((await client.number('[WAITING]')) > 1);
  });

  it('mends it', async () => {
    const [, mend] = /```\n([^`]*)```/.exec(page);
    await client.load(source.replace(/(?<=^WORK.*\n).*\n.*\n.*\n/m, mend), { speed: 'unthrottled' });
    assert.match(await client.go('configurationDone'), /^halt: RIGHT/);
  });
});
