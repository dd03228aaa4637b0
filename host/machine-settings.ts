import { ConfigurationError } from '../core/system/configuration';
import { UserError } from './user-error';

/** For work on settings that the user gave, so that a fault in them is reported as the user's. */
export function withUsersSettings<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof ConfigurationError ? new UserError(error.message) : error;
  }
}
