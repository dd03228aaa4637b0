// Names that the manifest and the code share.

export const PROFILE_VIEW = 'modcomp.profileView';
/** Context keys: a profile has been asked for in this window, and one is on show. */
export const PROFILING = 'modcomp.profiling';
export const HAS_PROFILE = 'modcomp.hasProfile';

/** A line is marked by the first of these that its share of the time reaches. */
export const HEATS = [
  { color: 'modcomp.profile.hot', least: 0.2, tint: '#f0503055' },
  { color: 'modcomp.profile.warm', least: 0.02, tint: '#f0a02040' },
  { color: 'modcomp.profile.cool', least: 0, tint: '#8080801c' },
] as const;

/** The endings that a build task gives its output. */
export const BUILD_ENDINGS = { bin: '.bin', object: '.obj', module: '.obj', fill: '.fill' } as const;
export const PROBLEM_MATCHER = 'modcomp';
