// Loads a file of standard binary by itself, linking its modules to each other.
import { assemble } from '../assembler';
import { ObjectUnit } from '../linking/object-unit';
import { errorsOf, type Image, objectFile, type Segment, segmentsOf } from '../program';
import { MediumError } from '../../media/medium';

export interface LoadedObject extends Image {
  readonly segments: readonly Segment[];
}

export function loadObject(bytes: Uint8Array): LoadedObject {
  const program = assemble(objectFile('the object', bytes));
  const [error] = errorsOf(program);
  if (error) throw new MediumError(error.message.replace(/\.$/, ''));
  const hasStart = program.modules.some(
    (module) => module instanceof ObjectUnit && module.start !== undefined,
  );
  return { words: program.words, start: hasStart ? program.start : undefined, segments: segmentsOf(program) };
}
