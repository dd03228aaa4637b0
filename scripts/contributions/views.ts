// What the manifest declares for the views of the machine.
export const VIEWS = {};
