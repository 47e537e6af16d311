import type { Answer, Argument, Bridge, CallName, ErrorReport } from '../../src-main/app/contract';

const { wirebench: bridge } = window as unknown as { wirebench: Bridge };

/** The latest call that the main process refused. */
export const refusal = $state<{ error: ErrorReport | null }>({ error: null });

export const on: Bridge['on'] = (name, listener) => bridge.on(name, listener);

/** Gives undefined if the call is refused; the window then shows why. */
export async function call<Name extends CallName>(
  name: Name,
  ...[argument]: Argument<Name> extends undefined ? [] : [Argument<Name>]
): Promise<Answer<Name> | undefined> {
  const result = await bridge.call(name, argument as Argument<Name>);
  if (result.ok) return result.value;
  refusal.error = result.error;
  return undefined;
}
