// The kinds of name, and the regions in which each is looked up.
import type { Slot } from '../../isa/slots';
import { isLocal } from '../scope';
import type { Statement } from '../syntax';
import { TestDirective } from '../test-directives';
import type { Body, Written } from './body';
import type { Survey } from './findings';
import type { Region } from './region';

/** How a line uses a name. `tested` is by IFDEF, which looks at both symbols and macros. */
export type Kind = 'symbol' | 'macro' | 'tested' | 'target' | 'common' | 'keyword';

const KINDS_OF_LABEL: Readonly<Record<string, Kind>> = { MACRO: 'macro', ANOP: 'target' };
const KINDS_OF_NAME: Readonly<Record<string, Kind>> = {
  IFDEF: 'tested',
  IFNDEF: 'tested',
  AGO: 'target',
  AIF: 'target',
  COMMON: 'common',
  PGM: 'keyword',
};

export const kindOfLabel = ({ signature }: Statement): Kind =>
  KINDS_OF_LABEL[signature?.mnemonic ?? ''] ?? 'symbol';

/** For an argument that is a name and nothing more. */
export function kindOfArgument({ signature }: Statement, slot: Slot, key: string): Kind {
  if (signature === TestDirective.UNTIL && key === 'HALT') return 'keyword';
  return (slot.kind === 'name' ? KINDS_OF_NAME[signature?.mnemonic ?? ''] : undefined) ?? 'symbol';
}

export function regionsOf(
  { term, locals }: Written,
  kind: Kind,
  { targets }: Body,
  module: Pick<Survey, 'symbols' | 'macros' | 'commons'>,
): Region[] {
  if (term.kind !== 'symbol') return [];
  const symbols = isLocal(term.key) ? locals : module.symbols;
  switch (kind) {
    case 'symbol':
      return [symbols];
    case 'macro':
      return [module.macros];
    case 'tested': {
      // Above a REPT's own definition of a name, the one outside is found.
      const regions = new Set([symbols, module.macros]);
      for (const region of regions) if (region.isRepeat) for (const outer of region.outer) regions.add(outer);
      return [...regions];
    }
    case 'target':
      return [targets];
    case 'common':
      return [module.commons];
    case 'keyword':
      return [];
  }
}
