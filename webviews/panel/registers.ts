// The names of the registers that Register Select reaches (Table 6-1).

const numbered = (first: number, count: number, name: (n: number) => string) =>
  Array.from({ length: count }, (_, n): [number, string] => [first + n, name(n)]);

export const REGISTER_NAMES: ReadonlyMap<number, string> = new Map([
  [0x00, 'Switches'],
  ...numbered(0x01, 15, (n) => `R${n + 1}`),
  [0x11, 'Program register'],
  [0x13, 'Memory address'],
  [0x17, 'Memory data'],
  ...numbered(0x20, 8, (n) => `DMP ${n >> 1} ${n % 2 === 0 ? 'count' : 'address'}`),
  [0x29, 'Transfer B'],
  [0x2a, 'Transfer A'],
  [0x30, 'Active, 0 to #F'],
  [0x31, 'Active, #10 to #1F'],
  [0x34, 'Enable, 0 to #F'],
  [0x35, 'Enable, #10 to #1F'],
  [0x37, 'Overflow'],
  [0x38, 'Request, 0 to #F'],
  [0x39, 'Request, #10 to #1F'],
  [0x3c, 'Interrupt queue'],
  [0x3d, 'I/O bus'],
  [0x3e, 'I/O transfer A'],
  [0x3f, 'I/O transfer B'],
]);
