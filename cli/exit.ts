import { FAILURE_STATUS } from '../host/run-end';

export const ExitStatus = {
  done: 0,
  badInput: 1,
  limit: 2,
  cannotGoOn: 3,
  programFailed: FAILURE_STATUS,
  interrupted: 130,
} as const;
