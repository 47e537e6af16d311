// Every call and event between the window and the main process, declared once.
import * as v from 'valibot';
import type { ErrorReport } from '../common/user-error';
import { MAX_ROM_FILE } from '../rom/image/rom-file';
import type { Wiring } from '../rom/wiring';
import { FAULT_NAMES } from '../virtual/burner-faults';
import type { BurnState } from './burn/burn-state';
import type { ComparedBytes } from './burn/chip-view';

export type { ErrorReport } from '../common/user-error';
export type { SectorState } from '../rom/rom-job';
export type { Wire, Wiring } from '../rom/wiring';
export type { BurnState, Outcome, SectorView } from './burn/burn-state';
export type { ComparedBytes } from './burn/chip-view';
export type { Progress } from './progress';

const nothing = v.undefined();
const text = v.pipe(v.string(), v.nonEmpty(), v.maxLength(4096));
const wholeUpTo = (max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(max));
const address = wholeUpTo(2 ** 32);

/** No call names a file to read or write: a path comes from a dialog, or must be one that the main process offered. */
export const ARGUMENTS = {
  'burn.state': nothing,
  'burn.wiring': nothing,
  'burn.chooseFile': nothing,
  'burn.openRecent': text,
  'burn.openDropped': v.strictObject({
    name: text,
    bytes: v.pipe(
      v.instance(Uint8Array),
      v.check((bytes) => bytes.length <= MAX_ROM_FILE + 1),
    ),
  }),
  'burn.openBackup': nothing,
  'burn.showBackup': nothing,
  'burn.trySample': nothing,
  'burn.setRaw': v.boolean(),
  'burn.setBackup': v.boolean(),
  'burn.setPort': text,
  'burn.setFault': v.strictObject({ name: v.picklist(FAULT_NAMES), on: v.boolean() }),
  'burn.start': v.picklist(['check', 'burn', 'verify', 'read', 'erase', 'blank']),
  'burn.cancel': nothing,
  'burn.bytes': v.strictObject({ address, length: wholeUpTo(0x4000) }),
  'burn.nextDifference': address,
};

interface Answers {
  'burn.state': BurnState;
  'burn.wiring': Wiring[];
  'burn.bytes': ComparedBytes;
  'burn.nextDifference': number | null;
}

export interface Events {
  'burn.state': BurnState;
}

export type CallName = keyof typeof ARGUMENTS;
export type Argument<Name extends CallName> = v.InferOutput<(typeof ARGUMENTS)[Name]>;
export type Answer<Name extends CallName> = Name extends keyof Answers ? Answers[Name] : void;
export type Handlers = { [Name in CallName]: (argument: Argument<Name>) => Answer<Name> | Promise<Answer<Name>> };

/** A thrown error would lose its fields on the way. */
export type Result<Value> = { ok: true; value: Value } | { ok: false; error: ErrorReport };

/** What the preload gives the page, as `window.wirebench`. */
export interface Bridge {
  call<Name extends CallName>(name: Name, argument: Argument<Name>): Promise<Result<Answer<Name>>>;
  on<Name extends keyof Events>(name: Name, listener: (payload: Events[Name]) => void): () => void;
}
