import type { ImportNotice } from '@shared/import';
import { countInWords } from '@shared/wording';

const MOST_NOTICES = 100;

/** A wide file can have a notice for every column, which would take the window many seconds to draw. */
export function firstNotices(notices: ImportNotice[]): ImportNotice[] {
  if (notices.length <= MOST_NOTICES) return notices;
  const rest = countInWords(notices.length - MOST_NOTICES, 'further note');
  const message = `Not shown: ${rest}. The command “clusterwise describe” prints them all.`;
  return [...notices.slice(0, MOST_NOTICES), { code: 'further-notices', message }];
}
