// What every kind of breakpoint may have: a condition, a hit count and a message to log.
import { parseNumber } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import type { Language, ParsedExpression } from '../languages/language';

export interface TriggerSettings {
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

/** One pass of a breakpoint with its condition true. */
export interface Hit {
  readonly trigger: Trigger;
  readonly processor: number;
  /** The protocol's reason for the stop. */
  readonly reason: string;
  /** Macro calls deep, for a breakpoint on a line. */
  readonly depth?: number;
  /** What happened, told after it or, by a reverse run that stops before the cause, ahead of it. */
  readonly text?: (isAhead: boolean) => string;
  /** A heading for that text. */
  readonly title?: string;
  /** A reverse run stops before the step that caused it, and not after. */
  readonly showsCause?: boolean;
  /** How many steps that cause took, if it stored a value word by word. */
  readonly steps?: number;
  /** The address of the instruction that caused it, for a data breakpoint. */
  readonly site?: number;
  /** What it logs in place of stopping. */
  readonly log?: string;
  /** Why the condition has no value. This always stops the machine. */
  readonly failure?: string;
}

const PASS_TESTS: Readonly<Record<string, (pass: number, given: number) => boolean>> = {
  '': (pass, given) => pass === given,
  '=': (pass, given) => pass === given,
  '==': (pass, given) => pass === given,
  '>': (pass, given) => pass > given,
  '>=': (pass, given) => pass >= given,
  '<': (pass, given) => pass < given,
  '<=': (pass, given) => pass <= given,
  '%': (pass, given) => pass % given === 0,
};

function parseHitCount(text: string): (pass: number) => boolean {
  const [, operator = '', digits = ''] = /^([<>=%]*)\s*(\S+)$/.exec(text) ?? [];
  const [test, given] = [PASS_TESTS[operator], parseNumber(digits)];
  if (!test || given === undefined || (given === 0 && !operator.startsWith('>')))
    throw new UserError(`Write a hit count as 5 (the fifth pass), >=5, <5 or %5, not "${text}".`);
  return (pass) => test(pass, given);
}

function parsePart(what: string, text: string, language: Language): ParsedExpression {
  try {
    return language.parse(text);
  } catch (error) {
    throw error instanceof UserError ? new UserError(`In ${what}: ${error.message}`) : error;
  }
}

export class Trigger {
  /**
   * Hits between the moment at which it was set and now; negative when now is the earlier. It is kept
   * true through a jump in time only if it `isCounted`.
   */
  passes = 0;
  private readonly condition?: ParsedExpression;
  private readonly wantsPass?: (pass: number) => boolean;
  private readonly message?: readonly (string | ParsedExpression)[];

  /** Throws a UserError for settings that cannot be read. */
  constructor(
    readonly id: number,
    { condition = '', hitCondition = '', logMessage = '' }: TriggerSettings,
    language: Language,
  ) {
    if (condition.trim() !== '') this.condition = parsePart('the condition', condition, language);
    if (hitCondition.trim() !== '') this.wantsPass = parseHitCount(hitCondition.trim());
    if (logMessage !== '')
      this.message = logMessage
        .split(/\{([^{}]+)\}/)
        .map((part, index) => (index % 2 === 0 ? part : parsePart(`{${part}}`, part, language)));
  }

  get isCounted(): boolean {
    return this.wantsPass !== undefined;
  }

  /** Passes are numbered from 1, both ways from where the breakpoint was set. */
  wants(passes: number): boolean {
    return this.wantsPass?.(passes > 0 ? passes : 1 - passes) ?? true;
  }

  /** Gives nothing if the condition is false. */
  test(debuggee: Debuggee, details: Omit<Hit, 'trigger' | 'processor' | 'log' | 'failure'>): Hit | undefined {
    let failure: string | undefined;
    try {
      if (this.condition?.isTrue(debuggee) === false) return undefined;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      failure = `The breakpoint's condition has no value: ${error.message}`;
    }
    const log = failure === undefined ? this.messageFor(debuggee) : undefined;
    return { ...details, trigger: this, processor: debuggee.index, log, failure };
  }

  private messageFor(debuggee: Debuggee): string | undefined {
    const textOf = (part: string | ParsedExpression) => {
      try {
        return typeof part === 'string' ? part : part.text(debuggee);
      } catch (error) {
        if (error instanceof UserError) return `{${error.message}}`;
        throw error;
      }
    };
    return this.message?.map(textOf).join('');
  }
}

/** Whether a hit that is the given pass of its breakpoint stops the machine. */
export function stops({ trigger, log, failure }: Hit, pass: number): boolean {
  return failure !== undefined || (log === undefined && trigger.wants(pass));
}
