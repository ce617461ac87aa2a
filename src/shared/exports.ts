/** A file that a table was exported to. */
export interface ExportRecord {
  path: string;
  /** The table's id. */
  table: string;
  /** A hash of the table as it was written. */
  fingerprint: string;
}

export interface ExportState {
  path: string;
  table: string;
  title: string;
  status: 'current' | 'stale' | 'missing' | 'blocked';
  /** Why a blocked file cannot be rewritten. */
  reason?: string;
}
