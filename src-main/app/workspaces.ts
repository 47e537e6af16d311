export const WORKSPACES = ['burn', 'hid'] as const;
export type WorkspaceName = (typeof WORKSPACES)[number];

/** What the window as a whole needs of each workspace. */
export interface Workspace {
  /** File > Open. */
  chooseFile(): Promise<void>;
  /** What to ask before closing, if that would cut something short. */
  readonly closeWarning: { message: string; detail: string } | null;
  /** Stops all work and lets go of every device. */
  close(): Promise<void>;
}
