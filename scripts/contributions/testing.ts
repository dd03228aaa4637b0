// What the manifest declares for tests, profiles and getting started.
export const TESTING = {};
