// Why an object cannot hold a value, and how to write it so that it can.
import { causeOf, type Dependence } from './dependence';

function causeText(dependence: Dependence): string {
  const base = causeOf(dependence);
  if (base?.kind === 'external') return `the external ${base.name}`;
  return base?.kind === 'common' ? `the address of the common block ${base.name}` : 'the load address';
}

const isExternal = (dependence: Dependence): boolean => causeOf(dependence)?.kind === 'external';

export function offsetRefusal(external: string, offset: number): string {
  const target = `${external}${offset < 0 ? '' : '+'}${offset}`;
  return `An object cannot hold ${target}, because an external takes no offset. Put ${external} in an index register (LDI,R2 ${external}) and use the address ${offset},R2; or give ${target} a name of its own with INT in the module that has it.`;
}

export function wordRefusal(dependence: Dependence): string {
  const advice = isExternal(dependence)
    ? 'Load it with LDI and work the value out at run time, or offer the result with INT from the module that has it.'
    : `Load the address with LDI and work the value out at run time${causeOf(dependence)?.kind === 'module' ? ', or give the module an ORG' : ''}.`;
  return `An object cannot hold this use of ${causeText(dependence)}: a loader only adds one address to a word. ${advice}`;
}

/** `field` is a noun, such as "shift count". */
export function fieldRefusal(field: string, dependence: Dependence): string {
  return `An object cannot hold ${causeText(dependence)} in the ${field}: a loader only sets whole words. Use a constant, which modules can share by an EQU in an included file.`;
}

export function hopRefusal(dependence: Dependence): string {
  return `An object cannot hold this HOP, whose distance depends on ${causeText(dependence)}. Use BRU.`;
}

export function layoutRefusal(mnemonic: string, dependence: Dependence): string {
  const advice = causeOf(dependence)?.kind === 'module' ? ', or give the module an ORG' : '';
  return `This ${mnemonic} depends on ${causeText(dependence)}, which is not known until the module is linked. Use a constant or the difference of two labels${advice}.`;
}

export function startRefusal(dependence: Dependence): string {
  return `An object's start address cannot depend on ${causeText(dependence)} in this way. Start at a label of this module, and put a BRU there.`;
}

export function offerRefusal(name: string, dependence: Dependence): string {
  const advice =
    causeOf(dependence)?.kind === 'common'
      ? 'Declare the block with COMMON in each module that uses it.'
      : 'Offer a label or a constant, such as the label of a word or a BRU that holds this value.';
  return `An object cannot offer ${name}, which depends on ${causeText(dependence)} in a way that a loader cannot follow. ${advice}`;
}
