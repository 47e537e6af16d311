export const CALL_CHANNEL = 'wirebench:call';
export const EVENT_CHANNEL = 'wirebench:event';
