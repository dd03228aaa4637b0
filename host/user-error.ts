/** A failure that the user can mend. Its message names the cause and place, and needs no stack trace. */
export class UserError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
