// What a program needs in order to assemble for, and run, a MODCOMP III.
export { assemble } from './assembler/assembler';
export { listing } from './assembler/listing';
export * from './assembler/program';
export { disassembleAt, disassembleImage } from './isa/disassemble';
export { type Instruction, instructionNamed, instructionOf, INSTRUCTIONS } from './isa/instructions';
export * from './machine/machine';
export { describeFault, type Fault, isFault, type Stop } from './machine/stop';
