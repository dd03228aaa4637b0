import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useViews } from '../../support/view-client';

const COPY = fs.readFileSync('examples/disc-copy.mcasm', 'utf8');
const SECTOR = Buffer.alloc(256, 0x5a);

describe('changing media in a session', () => {
  let client, from, to;
  useViews((each) => (client = each));
  const mount = (drive, args = {}) => client.view('mount', { drive, ...args });
  const pathIn = async (name) =>
    (await client.view('devices')).drives.find(({ drive }) => drive === name).path;
  const hasCopy = (file) => fs.readFileSync(file).subarray(0, 256).equals(SECTOR);

  beforeEach(async () => {
    [from, to] = [client.scratch('from.disc', SECTOR), client.scratch('to.disc')];
    await client.enter(COPY, { switches: 1, attach: { disc0: from } });
  });

  it('lists the drives that are fitted', async () => {
    assert.deepEqual(
      (await client.view('devices')).drives.map(({ drive, path }) => [drive, path]),
      [
        ['reader', undefined],
        ['disc', from],
        ['disc1', undefined],
        ['disc2', undefined],
        ['disc3', undefined],
      ],
    );
  });

  it('gives a new pack what the program writes, and leaves it alone once another is in the drive', async () => {
    const other = client.scratch('other.disc');
    await mount('disc1', { path: to, isNew: true });
    await client.go('continue');
    await mount('disc1', { path: other, isNew: true });
    await client.send('terminate');
    assert.deepEqual([hasCopy(to), fs.statSync(other).size], [true, 0]);
  });

  it('does not save the machine over a medium', async () => {
    await mount('disc1', { path: to, isNew: true });
    await assert.rejects(client.value(`save ${to}`, 'repl'), /Will not overwrite/);
  });

  it("never saves one pack in another's file when stepping through a change", async () => {
    const other = client.scratch('other.disc', Buffer.alloc(256, 1));
    await mount('disc1', { path: to, isNew: true });
    await client.go('continue');
    await mount('disc1', { path: other, writable: true });
    await client.viewAndStop('goTo', { time: 1000 });
    assert.deepEqual([await pathIn('disc1'), hasCopy(to)], [to, false]);
    for (let stops = 0; stops < 3 && (await pathIn('disc1')) === to; stops++) await client.go('continue');
    assert.deepEqual(
      [await pathIn('disc1'), hasCopy(to), fs.readFileSync(other)],
      [other, true, Buffer.alloc(256, 1)],
    );
  });

  it('empties a drive, which the program then finds', async () => {
    await mount('disc1', { path: to, isNew: true });
    await mount('disc');
    await client.go('continue');
    assert.deepEqual([await pathIn('disc'), hasCopy(to)], [undefined, false]);
  });

  it('refuses a bad file or drive, and keeps what was there', async () => {
    const refuses = (args, reason) =>
      assert.rejects(client.view('mount', { drive: 'disc', ...args }), reason);
    await refuses({ path: client.scratch('short.disc', 'abc') }, /short\.disc/);
    await refuses({ path: client.scratch('absent.disc') }, /absent\.disc/);
    await refuses({ path: client.program, isNew: true }, /Will not overwrite/);
    await refuses({ drive: 'disc1', path: from, isNew: true }, /Will not overwrite/);
    await refuses({ drive: 'reader', path: to, writable: true }, /only tapes and discs/);
    await refuses({ drive: 'tape', path: from }, /no drive "tape"/);
    assert.deepEqual(
      [await pathIn('disc'), hasCopy(from), fs.readFileSync(client.program, 'utf8')],
      [from, true, COPY],
    );
  });
});
