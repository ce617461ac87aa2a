/** XML cannot hold control characters, and Word and Excel refuse a file that has one. */
export const writable = (text: string) => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, ' ');

/** Plain text as the content or an attribute of HTML or XML. */
export const escapeMarkup = (text: string) =>
  writable(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
