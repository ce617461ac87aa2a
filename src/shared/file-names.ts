/** What Windows allows in no file name. Both slashes are among them. */
const RESERVED_SIGNS = /[\p{Cc}<>:"/\\|?*]/gu;
/** Windows takes these for devices, whatever extension follows. */
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i;

/** A name that every system accepts, and that leads to no other folder. */
export const portableName = (name: string): string =>
  name.replace(RESERVED_SIGNS, ' ').trim().replace(DEVICE, '$1_');

export const windowsAllows = (name: string): boolean => portableName(name) === name.trim();
