import type { SerialPort } from 'serialport';
import type { PortInfo } from './port-info';

/** serialport's own type for this does not resolve through its package's exports. */
type Listed = Pick<PortInfo, 'path' | 'vendorId' | 'productId'> & { manufacturer?: string };

/** Loaded on first use, so that what needs no port does not wait for the native module. */
export async function loadSerialPort(): Promise<typeof SerialPort> {
  return (await import('serialport')).SerialPort;
}

/** USB devices first: a PC's built-in ports are seldom what the user wants. */
export async function listSystemPorts(): Promise<PortInfo[]> {
  const ports = (await (await loadSerialPort()).list()) as Listed[];
  return ports
    .map(({ path, manufacturer, vendorId, productId }) => ({
      path,
      label: manufacturer ? `${path} (${manufacturer})` : path,
      virtual: false,
      vendorId: vendorId?.toLowerCase(),
      productId: productId?.toLowerCase(),
    }))
    .sort((a, b) => Number(!a.vendorId) - Number(!b.vendorId) || a.path.localeCompare(b.path, 'en', { numeric: true }));
}
