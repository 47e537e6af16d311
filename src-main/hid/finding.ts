export type Severity = 'error' | 'warning' | 'note';

/** Something wrong or doubtful in a descriptor. */
export interface Finding {
  /** Stable, for scripts. */
  rule: string;
  severity: Severity;
  /** The byte that it is about, from the start of its descriptor. */
  offset: number;
  message: string;
  fix: string;
}
