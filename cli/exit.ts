export const ExitStatus = { done: 0, badInput: 1, limit: 2, cannotGoOn: 3, interrupted: 130 } as const;
