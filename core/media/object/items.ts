// The items of the vendor's standard binary format; docs/objects.md has the table.

export const Item = {
  /** Plus the count of words times #100, plus a relocation mask. */
  data: 0x0000,
  declareCommon: 0x1000,
  commonAddress: 0x2000,
  offer: 0x3000,
  offerRelocated: 0x3400,
  declareExternal: 0x4000,
  locate: 0x5000,
  fill: 0x5100,
  enterCommon: 0x6000,
  storeInCommon: 0x6800,
  fillCommon: 0x6c00,
  end: 0x7000,
  endAndStart: 0x7800,
  endDeclarations: 0x8000,
  externalAddress: 0x9000,
  name: 0xf000,
} as const;

/** The low ten bits of an item number a common block or an external, from 1. */
export const MAX_NUMBER = 0x3ff;
/** The bit of a relocation mask for the first word after the item. */
export const FIRST_RELOCATED = 0x80;
/** A mask reaches this many words. */
export const MASKED_WORDS = 8;
