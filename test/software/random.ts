import { createHash } from 'node:crypto';

/** Numbers from 0 up to 1 with 48 random bits, the same for one seed on every host. */
export function seeded(seed) {
  let block = Buffer.from(seed);
  let at = Infinity;
  const random = () => {
    if (at > block.length - 6) [block, at] = [createHash('sha512').update(block).digest(), 0];
    return block.readUIntBE((at += 6) - 6, 6) / 2 ** 48;
  };
  return Object.assign(random, {
    between: (low, high) => low + random() * (high - low),
    below: (count) => Math.floor(random() * count),
    oneOf: (choices) => choices[Math.floor(random() * choices.length)],
  });
}
