// What the modules of an object file declare, as text.
import { hexDigits } from '../../isa/numbers';
import { externalsOf, type ObjectModule, type Relocatable } from './module';

const valueText = ({ base, offset }: Relocatable): string =>
  `${hexDigits(offset)}  ${base.kind === 'module' ? 'relocatable' : 'absolute'}`;

const row = (kind: string, name: string, detail = ''): string =>
  `  ${kind.padEnd(8)}  ${name.padEnd(6)}  ${detail}`.trimEnd();

export function modulesMap(modules: readonly ObjectModule[]): string {
  const textOf = (module: ObjectModule) =>
    [
      `Module ${module.name}`.trimEnd(),
      ...Array.from(module.commons, ([name, length]) => row('Common', name, `${length} words`)),
      ...Array.from(module.offers, ([name, value]) => row('Offers', name, valueText(value))),
      ...Array.from(externalsOf(module), (name) => row('Uses', name)),
      ...(module.start ? [row('Start', '', valueText(module.start))] : []),
      row('End', '', valueText(module.end)),
      '',
    ].join('\n');
  return modules.map(textOf).join('\n');
}
