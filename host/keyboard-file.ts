// `keyboard=FILE`: a file's bytes, unchanged, in place of a typist.
import { readBytes } from './files';
import { UserError } from './user-error';

const MAX_KEYBOARD_BYTES = 16 * 1024 * 1024;

/** Reads the keyboard's file out of a device-to-path map, refusing devices that the machine lacks. */
export function attachedKeys(attachments: Readonly<Record<string, string>>): Uint8Array | undefined {
  const { keyboard, ...others } = attachments;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) throw new UserError(`Cannot attach "${unknown}": the devices are keyboard.`);
  return keyboard === undefined ? undefined : readBytes(keyboard, 'a keyboard file', MAX_KEYBOARD_BYTES);
}
