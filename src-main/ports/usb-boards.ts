// Boards and serial adapters by their USB IDs. Sources: boards.txt of the Arduino AVR core; the usb.ids list, as
// systemd's hwdb has it; WCH's ch343 driver for the CH9102; the RP2040 and RP2350 boot ROMs and MicroPython for the Pico;
// mikroC's USB example. A Nano has no IDs of its own: it shows as its FT232 or CH340.
import type { FirmwareBoard, PortInfo } from './port-info';

export interface UsbBoard {
  name: string;
  /** VID:PID in lower case, with spaces between. */
  ids: string;
  /** The Linux module that gives it a serial port. Without one, it has no port on any system. */
  driver?: string;
  board?: FirmwareBoard;
  bootloader?: boolean;
}

const ACM = 'cdc_acm';

export const USB_BOARDS: UsbBoard[] = [
  { name: 'Teensy', ids: '16c0:047a 16c0:047b 16c0:0483 16c0:0487', driver: ACM, board: 'teensy' },
  { name: 'Teensy', ids: '16c0:0478', board: 'teensy', bootloader: true },
  {
    name: 'Teensy',
    ids: '16c0:0479 16c0:047c 16c0:047d 16c0:047e 16c0:047f 16c0:0480 16c0:0481 16c0:0482 16c0:0484 16c0:0485 16c0:0486 16c0:0488',
    board: 'teensy',
  },
  {
    name: 'Arduino Mega 2560',
    ids: '2341:0010 2341:0042 2341:0210 2341:0242 2a03:0010 2a03:0042',
    driver: ACM,
    board: 'mega',
  },
  { name: 'Arduino Mega ADK', ids: '2341:003f 2341:0044 2a03:003f 2a03:0044', driver: ACM, board: 'mega' },
  { name: 'Arduino Uno', ids: '2341:0001 2341:0043 2341:006a 2341:0243 2a03:0043', driver: ACM, board: 'uno' },
  { name: 'Arduino Uno Mini', ids: '2341:0062', driver: ACM, board: 'uno' },
  { name: 'Arduino Leonardo', ids: '2341:0036 2341:8036 2a03:0036 2a03:8036', driver: ACM },
  { name: 'Arduino Micro', ids: '2341:0037 2341:0237 2341:8037 2341:8237 2a03:0037 2a03:8037', driver: ACM },
  { name: 'Arduino Due', ids: '2341:003d 2341:003e', driver: ACM },
  { name: 'CH340 adapter', ids: '1a86:7522 1a86:7523', driver: 'ch341' },
  { name: 'CH341 adapter', ids: '1a86:5523', driver: 'ch341' },
  { name: 'CH9102 adapter', ids: '1a86:55d4', driver: ACM },
  { name: 'FTDI adapter', ids: '0403:6001 0403:6010 0403:6011 0403:6014 0403:6015', driver: 'ftdi_sio' },
  { name: 'CP210x adapter', ids: '10c4:ea60 10c4:ea61 10c4:ea63 10c4:ea70 10c4:ea71', driver: 'cp210x' },
  { name: 'PL2303 adapter', ids: '067b:2303 067b:23a3', driver: 'pl2303' },
  { name: 'Raspberry Pi Pico', ids: '2e8a:0005 2e8a:000a', driver: ACM },
  { name: 'Raspberry Pi Pico', ids: '2e8a:0003 2e8a:000f', bootloader: true },
  { name: 'mikroC HID example', ids: '1234:0001' },
];

type UsbIds = Pick<PortInfo, 'vendorId' | 'productId'>;

export function usbIdOf({ vendorId, productId = '' }: UsbIds): string {
  return vendorId ? `${vendorId}:${productId}`.toLowerCase() : '';
}

export function usbBoardOf(device: UsbIds): UsbBoard | undefined {
  const id = usbIdOf(device);
  return USB_BOARDS.find(({ ids }) => ids.split(' ').includes(id));
}

/** What the system says of a port. */
export type ListedPort = UsbIds & { path: string; manufacturer?: string; product?: string; serialNumber?: string };

/** Windows makes one up from the socket, with "&" in it. Every CP2102 comes as 0001, and every AVR Teensy as 12345. */
const NO_SERIAL_NUMBER = /&|^(0*1?|12345)$/;

export function describePort(listed: ListedPort): PortInfo {
  const { path, vendorId, productId, serialNumber = '' } = listed;
  const known = usbBoardOf(listed);
  const name = known?.name || listed.product || listed.manufacturer;
  return {
    path,
    label: name ? `${name} (${path})` : path,
    virtual: false,
    vendorId: vendorId?.toLowerCase(),
    productId: productId?.toLowerCase(),
    serialNumber: NO_SERIAL_NUMBER.test(serialNumber) ? undefined : serialNumber,
    board: known?.board,
  };
}
