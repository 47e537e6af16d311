import { watch } from 'node:fs';

const SETTLE_MS = 400;
const POLL_MS = 2000;

/** Calls back when ports may have come or gone. Returns a function that stops it. */
export function watchPorts(changed: () => void): () => void {
  try {
    // Listing runs udevadm on Linux, too costly to poll; the delay lets udev finish with a new device.
    const settle = setTimeout(changed, SETTLE_MS);
    const watcher = watch('/dev', () => settle.refresh()).on('error', changed);
    return () => {
      clearTimeout(settle);
      watcher.close();
    };
  } catch {
    const poll = setInterval(changed, POLL_MS);
    return () => clearInterval(poll);
  }
}
