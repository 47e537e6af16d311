import * as v from 'valibot';
import { lineSettingsSchema } from '../../ports/line-settings';
import { buttonSchema, messageSchema } from '../../terminal/typed-input';
import { nothing, text, wholeUpTo } from '../calls';
import { PACKETS_ARGUMENTS, type PacketsAnswers } from './packets-contract';
import { choicesSchema } from './terminal-settings';
import type { TerminalState, TypingProblem } from './terminal-state';

const place = wholeUpTo(Number.MAX_SAFE_INTEGER);

export const TERMINAL_ARGUMENTS = {
  ...PACKETS_ARGUMENTS,
  'terminal.state': nothing,
  'terminal.choose': v.partial(choicesSchema),
  'terminal.port.choose': text,
  'terminal.port.setLine': v.partial(lineSettingsSchema),
  'terminal.port.connect': nothing,
  'terminal.port.disconnect': nothing,
  'terminal.port.tryVirtual': v.picklist(['loopback', 'sensor']),
  'terminal.port.setOutputs': v.strictObject({ dtr: v.optional(v.boolean()), rts: v.optional(v.boolean()) }),
  'terminal.port.sendBreak': nothing,
  'terminal.port.watch': v.boolean(),
  'terminal.input.send': messageSchema,
  'terminal.input.key': v.strictObject({ key: text, ctrl: v.boolean() }),
  'terminal.input.type': v.string(),
  'terminal.input.history': nothing,
  'terminal.input.forgetHistory': nothing,
  'terminal.input.press': place,
  'terminal.input.saveButton': v.strictObject({ index: v.nullable(place), button: buttonSchema }),
  'terminal.input.removeButton': place,
};

export interface TerminalAnswers extends PacketsAnswers {
  'terminal.state': TerminalState;
  /** Both give null if all is well. */
  'terminal.input.send': TypingProblem | null;
  'terminal.input.saveButton': TypingProblem | null;
  /** The newest first. */
  'terminal.input.history': v.InferOutput<typeof messageSchema>[];
}
