// Explains how the processor came to a word that was never meant to be executed. It looks at the instruction that
// ran before: either the code runs off its end there, or that instruction branched or returned to the word.
import {
  branchTargets,
  type Code,
  ControlFlow,
  firstWord,
  isCall,
  writtenLine,
} from '../../assembler/flow/control-flow';
import { fallThroughsOf, HOW_TO_END_CODE } from '../../assembler/flow/fall-through';
import { returnsFromInterrupt } from '../../assembler/flow/handlers';
import type { Program } from '../../assembler/program';
import { isIndirect, Mode } from '../../isa/instructions';
import { hex } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import type { Computer } from '../../machine/computer';
import type { Explanation } from './mistake';

/** Says nothing unless the machine, as it stands, confirms that the instruction leads to the address. */
function transferText(line: Code, address: number, { processor, memory }: Computer): string | undefined {
  const { instruction, words } = line;
  const { mnemonic, operation, mode } = instruction;
  const word = firstWord(line);
  if (returnsFromInterrupt(line)) {
    return address === memory.words[0]
      ? `This ${mnemonic} sent it there. With no level active it returns through word 0, so only a handler may reach it.`
      : undefined;
  }
  if (branchTargets(line).includes(address)) return 'This line branched there.';
  if (operation !== Operation.Branch && !isCall(line)) return undefined;
  if (mode === Mode.ShortIndexed) {
    const register = `R${word & 15}`;
    return processor.registers.get(word & 15) === address
      ? `This BRX went there because ${register} holds ${hex(address)}. The call may have put its link in another register, or something has changed ${register} since.`
      : undefined;
  }
  const indexed = ((words[1] ?? 0) + (word & 7 ? processor.registers.get(word & 7) : 0)) & 0xffff;
  const target = isIndirect(instruction, word) ? memory.words[indexed] : indexed;
  return target === address ? 'This line branched there.' : undefined;
}

export function causeOfStrayHalt(
  program: Program,
  computer: Computer,
  address: number,
): Omit<Explanation, 'title'> | undefined {
  const flow = new ControlFlow(program);
  const last = flow.codeAt(computer.processor.previousSite);
  const ranOff = fallThroughsOf(flow).find(
    ({ from, to }) => to === address && (from === last || isCall(from)),
  );
  if (ranOff)
    return {
      text: `The code ran off its end after this line. ${HOW_TO_END_CODE}`,
      line: writtenLine(ranOff.from),
    };
  const text = last && transferText(last, address, computer);
  return text === undefined ? undefined : { text, line: last };
}
