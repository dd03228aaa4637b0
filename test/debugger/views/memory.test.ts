import assert from 'node:assert/strict';
import { useViews } from '../../support/view-client';

const PROGRAM = `
START   ABMM,15 COUNT
        NOP
        HLT
COUNT   DFC     -2
TEXT    DFC     "<b"
ONE     DFF     1.0
        END     START`;
const [COUNT, TEXT, ONE] = [0x104, 0x105, 0x106];

describe('the memory view', () => {
  let client;
  useViews((each) => (client = each));
  const word = async (first) => (await client.view('memory', { first, count: 1 })).words[0];
  const store = (address, reading, text) => client.view('store', { address, reading, text });
  const locate = async (text) => (await client.view('locate', { text })).address;

  it('names words and reads them in each way', async () => {
    await client.enter(PROGRAM);
    const { label, hex, unsigned, signed } = await word(COUNT);
    assert.deepEqual([label, hex, unsigned, signed], ['COUNT', '#FFFE', '65534', '-2']);
    assert.equal((await word(TEXT)).text, '<b');
    assert.equal(Number((await word(ONE)).float), 1);
    assert.equal((await word(0x100)).meaning, 'ABMM,15 COUNT');
    assert.match((await word(0x2d)).meaning, /clock/i);
  });

  it('marks what the last run changed, through an edit and back in time', async () => {
    await client.enter(PROGRAM);
    await client.go('next');
    assert.deepEqual([(await word(COUNT)).before, (await word(TEXT)).before], ['#FFFE', undefined]);
    await store(TEXT, 'hex', '0');
    assert.equal((await word(COUNT)).before, '#FFFE');
    await client.go('next');
    assert.equal((await word(COUNT)).before, undefined);
    await client.go('reverseContinue');
    assert.deepEqual([(await word(COUNT)).hex, (await word(COUNT)).before], ['#FFFE', '#FFFF']);
  });

  it('stores each reading', async () => {
    await client.enter(PROGRAM);
    for (const [reading, text, hex] of [
      ['hex', '10', '#0010'],
      ['unsigned', '10', '#000A'],
      ['signed', '-10', '#FFF6'],
      ['hex', 'TEXT+1', '#0106'],
      ['text', 'AB', '#4142'],
    ]) {
      await store(COUNT, reading, text);
      assert.equal((await word(COUNT)).hex, hex, text);
    }
    await store(COUNT, 'float', '1');
    assert.deepEqual(
      [(await word(COUNT)).hex, (await word(COUNT + 1)).hex],
      [(await word(ONE)).hex, '#0000'],
    );
  });

  it('refuses what does not fit, and changes nothing', async () => {
    await client.enter(PROGRAM, { machine: { memory: 4096 } });
    await assert.rejects(store(COUNT, 'unsigned', '65536'), /65536/);
    await assert.rejects(store(COUNT, 'text', 'ABC'), /one or two/);
    await assert.rejects(store(COUNT, 'float', '1e99'), /range/);
    await assert.rejects(store(COUNT, 'float', 'many'), /not a decimal number/);
    await assert.rejects(store(0xfff, 'float', '1'), /no memory at #1000/);
    assert.deepEqual([(await word(COUNT)).hex, (await word(0xfff)).hex], ['#FFFE', '#0000']);
    assert.equal((await client.view('memory', { first: 0xffe, count: 8 })).words.length, 2);
  });

  it('finds labels, expressions and dedicated areas', async () => {
    await client.enter(PROGRAM);
    assert.deepEqual(
      [await locate('count'), await locate('PR+1'), await locate('#21+2*6')],
      [COUNT, 0x101, 0x2d],
    );
    for (const label of (await client.view('labels')).labels) assert.ok((await locate(label)) < 0x108, label);
    await assert.rejects(locate('NOWHERE'), /NOWHERE/);
  });
});
