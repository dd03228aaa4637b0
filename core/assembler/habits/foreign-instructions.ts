// The instructions of other machines, and what does their work here.
import { Operation } from '../../isa/operation';
import type { Habit } from './habit';
import { rewriteAs } from './rewrite';
import {
  and,
  betweenRegisters,
  binary,
  call,
  increment,
  jump,
  loadValue,
  onRegister,
  onRegisterAndTarget,
  returnFrom,
  shift,
  store,
} from './rewriters';

const always = (code: string): Pick<Habit, 'rewrite' | 'takesNothing'> => ({
  rewrite: () => rewriteAs(code),
  takesNothing: true,
});

const LOADS =
  'LDI,R2 5 loads a value, LDM,R2 COUNT loads a word, STM,R2 COUNT stores one, and TRR,R2,R3 copies R3 to R2';
const NO_FLAGS = 'There are no condition flags: one instruction both tests and branches.';
const COMPARES =
  'CRMB,R2 LIMIT,EQUAL,LESS compares R2 with the word at LIMIT, and goes on to the next line if R2 is greater';
const WORTH_ONE = 'Bit 15 is worth 1.';
const SOFTWARE_STACK = 'The machine has no stack, but the STACK macro of "library.mcasm" sets one up at R1.';

export const FOREIGN_INSTRUCTIONS: readonly Habit[] = [
  {
    names: 'MOV MOVE MOVW MOVL MV LD LDR LW LOAD',
    rule: 'The destination comes first.',
    example: LOADS,
    rewrite: binary(Operation.Load, Operation.Store),
  },
  {
    names: 'LDA LDY LDAA LDB LDD STA STY STAA',
    rule: 'There is no accumulator, so name a register.',
    example: LOADS,
  },
  { names: 'ST STR SW STORE', example: 'STM,R2 COUNT stores R2 at COUNT', rewrite: store },
  {
    names: 'LI MVI MOVI MOVEQ LXI LA LEA',
    example: 'LDI,R2 TABLE loads a value or an address',
    rewrite: loadValue,
  },
  {
    names: 'LDRB STRB LB SB MOVB',
    example: 'LBX,R2,R4 loads and SBX,R2,R4 stores byte number R5 of the text at the address in R4',
  },
  {
    names: 'ADD ADDI ADDQ',
    example: 'ADI,R2 5 adds a value, ADM,R2 COUNT a word, and ADR,R2,R3 a register',
    rewrite: binary(Operation.Add, Operation.AddToMemory),
  },
  {
    names: 'SUB SUBI SUBQ',
    example: 'SUI,R2 5 subtracts a value, SUM,R2 COUNT a word, and SUR,R2,R3 a register',
    rewrite: binary(Operation.Subtract),
  },
  {
    names: 'MUL IMUL MULS MULT MPY',
    example: 'MPR,R3,R4 multiplies R3 by R4, and MPR,R2,R4 leaves all 32 bits of that product in R2 and R3',
  },
  {
    names: 'DIV IDIV DIVS MOD REM',
    example:
      'DVR,R2,R4 divides the 32 bits in R2 and R3 by R4, and leaves the quotient in R3 and the remainder in R2',
  },
  {
    names: 'INC INR INCR INX INY',
    rule: WORTH_ONE,
    example: 'ABR,R2,15 adds 1 to R2, and ABMM,15 COUNT to a word',
    rewrite: increment,
  },
  {
    names: 'DEC DCR DECR DEX DEY',
    rule: WORTH_ONE,
    example: 'SBR,R2,15 subtracts 1 from R2, and LDI,R2 -1 and then ADMM,R2 COUNT from a word',
    rewrite: onRegister('SBR,_,15'),
  },
  {
    names: 'CLR CLRA CLEAR STZ',
    example: 'ZRR,R2 clears R2, and STM,R2 COUNT then clears a word',
    rewrite: onRegister('ZRR,_'),
  },
  { names: 'NEG', example: 'TTR,R2,R3 sets R2 to minus R3', rewrite: betweenRegisters('TTR') },
  {
    names: 'NOT COM CPL MVN',
    example: 'TOR,R2,R3 sets R2 to R3 with every bit inverted',
    rewrite: betweenRegisters('TOR'),
  },
  {
    names: 'AND ANDI ANI ANA',
    rule: 'The extract instructions clear the bits of a mask, so AND needs the mask inverted.',
    example:
      'ETI,R2 ~#FF keeps the low byte of R2, and TOR,R4,R3 and then ETR,R2,R4 keeps the bits that are set in R3',
    rewrite: and,
  },
  {
    names: 'BIC',
    example: 'ETI,R2 #FF clears the low byte of R2',
    rewrite: binary(Operation.Extract, Operation.ExtractInMemory),
  },
  {
    names: 'OR ORA BIS',
    example: 'ORI,R2 5 takes a value, ORM,R2 MASK a word, and ORR,R2,R3 a register',
    rewrite: binary(Operation.Or, Operation.OrToMemory),
  },
  {
    names: 'EOR XORI XRA XRI',
    example: 'XOI,R2 5 takes a value, XOM,R2 MASK a word, and XOR,R2,R3 a register',
    rewrite: binary(Operation.ExclusiveOr),
  },
  { names: 'SHL SAL LSL ASL SLL SLA', example: 'LLS,R2,3 shifts R2 left by 3 bits', rewrite: shift('LLS') },
  { names: 'SHR LSR SRL', example: 'RLS,R2,3 shifts R2 right by 3 bits', rewrite: shift('RLS') },
  {
    names: 'SAR ASR SRA',
    example: 'RAS,R2,3 shifts R2 right by 3 bits and keeps its sign',
    rewrite: shift('RAS'),
  },
  { names: 'ROL ROR RLC RRC', example: 'LRS,R2,R2 rotates R2 left by one bit' },
  { names: 'SWAB', example: 'IBR,R2,R2 exchanges the bytes of R2', rewrite: onRegister('IBR,_,_') },
  { names: 'JMP JUMP JP JR J B BR BRA GOTO', example: 'BRU LOOP branches to LOOP', rewrite: jump },
  {
    names: 'JSR BSR BL JAL JMS GOSUB',
    rule: 'A call leaves its return address in a register.',
    example: 'BLM,R15 SUB calls SUB, and BRX,R15 returns',
    rewrite: call,
  },
  {
    names: 'CALL PRINT',
    rule: 'The shipped library has a macro of this name: write INCLUDE "library.mcasm" above.',
  },
  {
    names: 'RET RTS RETURN RETN',
    rule: 'A subroutine returns through the register that BLM linked in.',
    rewrite: returnFrom,
    takesNothing: true,
  },
  { names: 'RTI IRET RETI RTE', ...always('CIR') },
  { names: 'HALT STOP', ...always('HLT') },
  { names: 'NOOP', ...always('NOP') },
  {
    names: 'CMP CMPI CP CPI CPX CPY JL JLE JG JGE JLT JGT JA JAE JB JBE BLT BLE BGT BGE BHI BLO BLS BHS',
    rule: NO_FLAGS,
    example: COMPARES,
  },
  {
    names: 'JNZ JNE BNE BNZ BNEZ CBNZ',
    rule: NO_FLAGS,
    example: `TRRB,R2,R2 LOOP branches if R2 is not zero, and ${COMPARES}`,
    rewrite: onRegisterAndTarget((register, target) => [`TRRB,${register},${register} ${target}`]),
  },
  {
    names: 'JZ JE JEQ BEQ BZ BEQZ CBZ',
    rule: NO_FLAGS,
    example: `TRRB,R2,R2 $+4 and then BRU DONE branches if R2 is zero, and ${COMPARES}`,
    rewrite: onRegisterAndTarget((register, target) => [`TRRB,${register},${register} $+4`, `BRU ${target}`]),
  },
  {
    names: 'TST BIT BTST BMI BPL JS JNS',
    rule: NO_FLAGS,
    example: 'TBRB,R2,0 MINUS branches if bit 0 of R2, the sign, is 1',
  },
  {
    names: 'ADC SBC SBB JC JNC JO JNO BCC BCS BVC BVS',
    rule: 'There is no carry flag.',
    example: 'TRO,R2 and then TRRB,R2,R2 TOOBIG branches if there has been an overflow',
  },
  {
    names: 'DJNZ SOB LOOP',
    rule: WORTH_ONE,
    example: 'SBRB,R2,15 AGAIN subtracts 1 from R2 and branches if it is not zero',
    rewrite: onRegisterAndTarget((register, target) => [`SBRB,${register},15 ${target}`]),
  },
  {
    names: 'PUSH PHA PSH',
    rule: SOFTWARE_STACK,
    example: 'SBR,R1,15 and then STS,R2,0 pushes R2',
    rewrite: onRegister('SBR,R1,15', 'STS,_,0'),
  },
  {
    names: 'POP PLA PULL',
    rule: SOFTWARE_STACK,
    example: 'LDS,R2,0 and then ABR,R1,15 pops R2',
    rewrite: onRegister('LDS,_,0', 'ABR,R1,15'),
  },
  {
    names: 'EI DI CLI SEI ION IOF',
    rule: 'Each interrupt level has its own switch.',
    example: 'SIE,6 enables level 6, and RIE,6 disables it',
  },
  {
    names: 'IN OUT',
    example:
      'IDA,R2,#A reads data from device #A, ODA,R2,#A writes data, ISA reads its status, and OCA sends it a command',
  },
  { names: 'SVC SWI TRAP SYSCALL ECALL', example: 'REX,5 calls service 5 of an executive' },
];
