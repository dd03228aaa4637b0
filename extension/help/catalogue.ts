// Names that the scripts and the extension share.

/** The environment variable by which `npm start` asks for the walkthrough in a browser. */
export const SHOW_WALKTHROUGH = 'MODCOMP_SHOW_WALKTHROUGH';

export const MANUAL_VIEW_TYPE = 'modcomp.manual';
