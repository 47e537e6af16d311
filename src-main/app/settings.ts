import { join } from 'node:path';
import * as v from 'valibot';
import { loadStored, saveStored } from '../common/stored-json';
import { messageOf } from '../common/user-error';

// Loose, so that a key which a later release added survives a run of this one.
const SettingsSchema = v.looseObject({
  version: v.literal(1),
  window: v.optional(v.object({ width: v.number(), height: v.number(), maximized: v.boolean() })),
  lastFolder: v.optional(v.string()),
  recentRoms: v.optional(v.array(v.string()), []),
  burnerPort: v.optional(v.string()),
  backup: v.optional(v.boolean(), true),
  workspace: v.optional(v.string()),
  recentHidFiles: v.optional(v.array(v.string()), []),
  recentLightsFiles: v.optional(v.array(v.string()), []),
  hidDevice: v.optional(v.string()),
});
type Values = v.InferOutput<typeof SettingsSchema>;

export class Settings {
  private saving = Promise.resolve();

  private constructor(
    private readonly path: string,
    public values: Values,
    /** What went wrong with the file, for the window to show. */
    readonly problems: string[],
  ) {}

  static async load(home: string): Promise<Settings> {
    const path = join(home, 'settings.json');
    const problems: string[] = [];
    const stored = await loadStored(path, SettingsSchema, (text) => problems.push(text));
    return new Settings(path, stored ?? v.parse(SettingsSchema, { version: 1 }), problems);
  }

  /** Resolves when the file is written. A failure is noted, and does not stop what the user was doing. */
  update(changes: Partial<Values>): Promise<void> {
    this.values = { ...this.values, ...changes };
    this.saving = this.saving
      .then(() => saveStored(this.path, this.values))
      .catch((error: unknown) => {
        if (!this.problems.includes(messageOf(error))) this.problems.push(messageOf(error));
      });
    return this.saving;
  }
}
