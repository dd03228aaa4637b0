// Names that the manifest and the code share.

export const BROWSE_VOLUME = 'modcomp.browseVolume';
export const CLOSE_VOLUME = 'modcomp.closeVolume';
export const VOLUME_TREE = 'modcomp.volumes';
export const VOLUME_SCHEME = 'modcomp-volume';
/** A context key: a volume is being browsed. */
export const HAS_VOLUMES = 'modcomp.hasVolumes';
/** The `viewItem` of a volume's own row. */
export const VOLUME_ITEM = 'volume';
/** The Explorer offers to browse a file with one of these. The command takes any. */
export const IMAGE_ENDINGS = ['disc', 'disk', 'dsk', 'img'];
