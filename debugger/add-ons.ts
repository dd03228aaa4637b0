import type { MakeAddOn } from './add-on';

export const ADD_ONS: readonly MakeAddOn[] = [];
