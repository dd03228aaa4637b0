// The faults that a control card has by itself: an unknown verb, and operands that the monitor would refuse.
import type { Problem } from '../../core/assembler/syntax';
import { NAME_LENGTH } from '../../core/media/volume/layout';
import { faultInName, FILE_TYPES } from '../../core/media/volume/volume';
import { type Command, COMMANDS, DEVICES, MOST_LIMIT, MOST_UNIT, type Operand, syntaxOf } from './commands';
import type { ControlCard, Field } from './deck';

/** The monitor reads a number with SCANINT. */
function isFromOneTo(most: number, text: string): boolean {
  const value = /^(\+?\d+|#[\dA-F]+)$/.test(text) ? Number(text.replace('#', '0x')) : 0;
  return value >= 1 && value <= most;
}

function faultInFile({ devices }: Operand, text: string, { verb }: Command): string | undefined {
  if (devices && DEVICES.has(text) && !devices.includes(text))
    return `$${verb} cannot use the device ${text} here.`;
  const fault = faultInName(text);
  return fault && `This cannot name a file: ${fault}.`;
}

function faultIn(operand: Operand, text: string, command: Command): string | undefined {
  if (text.length > NAME_LENGTH) return `An operand has at most ${NAME_LENGTH} characters.`;
  switch (operand.kind) {
    case 'title':
      return undefined;
    case 'limit':
      return text === '' || isFromOneTo(MOST_LIMIT, text)
        ? undefined
        : `A limit is a number from 1 to ${MOST_LIMIT}.`;
    case 'unit':
      return isFromOneTo(MOST_UNIT, text) ? undefined : `A unit is a number from 1 to ${MOST_UNIT}.`;
    case 'type':
      return ['', ...FILE_TYPES].includes(text) ? undefined : `The types are ${FILE_TYPES.join(', ')}.`;
    case 'file':
      return text === ''
        ? `An operand is missing from ${syntaxOf(command)}.`
        : faultInFile(operand, text, command);
  }
}

/** A step that reads the old version while it writes the new one needs two devices. */
function sharedDevice({ operands }: Command, [old, result = old]: readonly Field[]): Problem[] {
  const isShared =
    operands[1]?.name === 'new' && result && result.text === old?.text && DEVICES.has(old.text);
  return isShared ? [{ ...result, message: 'The old and the new cannot be on one device.' }] : [];
}

export function faultsInCard({ verb, command, operands }: ControlCard): Problem[] {
  if (!command) {
    const verbs = COMMANDS.map((each) => `$${each.verb}`).join(', ');
    return [{ ...verb, message: `There is no command $${verb.text}. The commands are ${verbs}.` }];
  }
  if (command.verb === 'FORTRAN') {
    const message = 'The system has no FORTRAN compiler on it. Compile on the host, and $INCLUDE the object.';
    return [{ ...verb, message }];
  }
  if (operands.length < command.fewest)
    return [{ ...verb, message: `An operand is missing from ${syntaxOf(command)}.` }];
  const faults = operands.slice(0, command.operands.length + 1).flatMap((field, at) => {
    const operand = command.operands[at];
    const message = operand
      ? faultIn(operand, field.text, command)
      : `There are too many operands for ${syntaxOf(command)}.`;
    // An empty operand is marked at its comma.
    const start = field.text === '' ? field.start - 1 : field.start;
    return message === undefined ? [] : { start, end: field.end, message };
  });
  return faults.length > 0 ? faults : sharedDevice(command, operands);
}
