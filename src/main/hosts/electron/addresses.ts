export const SCHEME = 'clusterwise';
export const APP_URL = `${SCHEME}://app/`;

/** Whether the window may load this: its own pages, what they make, and the developer tools. */
export const isOwnAddress = (url: string): boolean =>
  [APP_URL, 'blob:', 'data:', 'devtools:'].some((start) => url.startsWith(start));

/** Whether a link may go to the system's browser. Any other scheme could start a program. */
export const isWebLink = (url: string): boolean => URL.parse(url)?.protocol === 'https:';
