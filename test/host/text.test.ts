import assert from 'node:assert/strict';
import { decodeText } from '../../host/text';

const TEXT = '* café\r\n\tHLT\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('text files', () => {
  const SAVED = {
    'UTF-8': Buffer.from(TEXT),
    'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
    'Latin-1': Buffer.from(TEXT, 'latin1'),
    'UTF-16 little-endian': utf16(`\ufeff${TEXT}`),
    'UTF-16 big-endian': utf16(`\ufeff${TEXT}`).swap16(),
    'UTF-16 without a mark': utf16(TEXT),
  };
  for (const [name, bytes] of Object.entries(SAVED))
    it(`read from ${name}`, () => assert.equal(decodeText(bytes), TEXT));

  it('are told from binary files', () => {
    assert.equal(decodeText(Buffer.alloc(512)), undefined);
    assert.equal(decodeText(Buffer.from([0xed, 0x20, 0x01, 0x05, 0x40, 0x2a])), undefined);
  });
});
