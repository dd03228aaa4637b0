/** What an instruction does, apart from where its operands come from and whether it then branches. */
export enum Operation {
  Load,
  Store,
  LoadByte,
  StoreByte,
  LoadFile,
  StoreFile,
  Add,
  AddToMemory,
  AddPair,
  Subtract,
  Multiply,
  Divide,
  Compare,
  TakeOverflow,
  Negate,
  Extract,
  ExtractInMemory,
  Or,
  OrToMemory,
  ExclusiveOr,
  Complement,
  Test,
  FloatAdd,
  FloatSubtract,
  FloatMultiply,
  FloatDivide,
  DoubleAdd,
  DoubleSubtract,
  DoubleMultiply,
  DoubleDivide,
  ScaleLeft,
  ScaleRight,
  ScalePairLeft,
  ScalePairRight,
  ShiftLeft,
  ShiftRight,
  ShiftPairLeft,
  ShiftPairRight,
  Rotate,
  Mask,
  UpperByte,
  LowerByte,
  ByteRight,
  ByteLeft,
  SwapBytes,
  Call,
  Link,
  Branch,
  Nothing,
  CallExecutive,
  // From Halt to OutputData the operations are privileged.
  Halt,
  SetProtect,
  SetEnable,
  ResetEnable,
  SetRequest,
  ResetRequest,
  SetActive,
  ResetActive,
  SignalProcessor,
  ReturnKeeping,
  ReturnClearing,
  InputStatus,
  InputData,
  OutputCommand,
  OutputData,
  // Codes without a mnemonic.
  Unimplemented,
  Undefined,
}

export type InstructionOption = 'multiplyDivide' | 'floatingPoint';

export function isPrivileged(operation: Operation): boolean {
  return operation >= Operation.Halt && operation <= Operation.OutputData;
}

/** The hardware option that an operation needs, if any. */
export function optionOf(operation: Operation): InstructionOption | undefined {
  if (operation === Operation.Multiply || operation === Operation.Divide) return 'multiplyDivide';
  if (operation >= Operation.FloatAdd && operation <= Operation.DoubleDivide) return 'floatingPoint';
  return undefined;
}
