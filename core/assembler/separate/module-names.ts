// The names that a separately assembled module shares with others, cut to what an object keeps of them.
import { MAX_NUMBER } from '../../media/object/items';
import { NAME_LENGTH, objectName } from '../../media/object/names';
import type { ShortNames } from '../linking/name-index';
import { OBJECT_LINK } from '../linking/object-unit';
import type { Diagnostic } from '../program';
import { diagnosticAt } from '../reporter';
import type { Closure } from '../scope';

type Kind = 'offered name' | 'external' | 'common block';

export class ModuleNames {
  readonly diagnostics: Diagnostic[] = [];
  /** The whole name behind each short one. Common blocks have names apart from symbols. */
  private readonly symbols = new Map<string, string>();
  private readonly commons = new Map<string, string>();
  private readonly known = {
    'offered name': new Set<string>(),
    external: new Set<string>(),
    'common block': new Set<string>(),
  };

  constructor(
    private readonly module: string,
    private readonly shortNames: ShortNames,
  ) {}

  /** Gives the object's name for it, and reports any fault at the declaration. */
  shorten(kind: Kind, key: string, declaration: Closure | undefined): string {
    const short = key.slice(0, NAME_LENGTH);
    if (this.known[kind].has(key) || !declaration) return short;
    this.known[kind].add(key);
    const { expression, line } = declaration;
    const report = (severity: Diagnostic['severity'], message: string, code?: string) =>
      this.diagnostics.push(
        diagnosticAt(line, { start: expression.start, end: expression.end, message }, severity, code),
      );
    const fault = this.faultOf(kind, key, short);
    const [shipped] = kind === 'common block' || key === short ? [] : this.shortNames.shippedAlike(short);
    if (fault !== undefined) report('error', fault);
    else if (shipped !== undefined && shipped !== key)
      report(
        'warning',
        `An object cuts ${key} to ${short}, so that it cannot be told from the shipped ${shipped}.`,
        OBJECT_LINK,
      );
    return short;
  }

  private faultOf(kind: Kind, key: string, short: string): string | undefined {
    if (objectName(key) === undefined)
      return `An object cannot hold the name ${key}: CAN code has no "_". Keep its first six characters to letters, digits and "$".`;
    const taken = kind === 'common block' ? this.commons : this.symbols;
    const other = taken.get(short) ?? key;
    taken.set(short, other);
    if (other !== key)
      return `${key} and ${other} are alike in their first six characters, which is all that the object of module ${this.module} would keep. Rename one.`;
    if (kind !== 'common block' && this.shortNames.of(key) === undefined) {
      const alike = this.shortNames.shippedAlike(short).find((name) => name !== key);
      return `${key} and the shipped ${alike ?? short} are alike in their first six characters, which is all that an object keeps. Give it a shorter name with EQU and INT in a module that is linked as source.`;
    }
    if (kind !== 'offered name' && this.known[kind].size === MAX_NUMBER + 1)
      return `An object has at most ${MAX_NUMBER} ${kind}s. Split the module.`;
    return undefined;
  }
}
