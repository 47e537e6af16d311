import { watch } from 'node:fs';

const SETTLE_MS = 400;
const POLL_MS = 2000;

function pollPorts(changed: () => void): () => void {
  changed();
  const poll = setInterval(changed, POLL_MS);
  return () => clearInterval(poll);
}

/** Calls back at the start, and when ports may have come or gone. Returns a function that stops it. */
export function watchPorts(changed: () => void, { poll = false } = {}): () => void {
  if (poll) return pollPorts(changed);
  // Listing is too costly to poll where /dev can tell; the delay lets udev finish with a new device.
  const settle = setTimeout(changed, SETTLE_MS);
  try {
    const watcher = watch('/dev', () => settle.refresh()).on('error', changed);
    return () => {
      clearTimeout(settle);
      watcher.close();
    };
  } catch {
    clearTimeout(settle);
    return pollPorts(changed);
  }
}
