// The boards that firmware can be put on. Sizes and rates are those of the Arduino core's boards.txt and PJRC's loader.
import type { FirmwareBoard } from '../ports/port-info';

export type InstallBoardKey = FirmwareBoard;
export type ShippedFirmware = 'burner' | 'lights';

export interface InstallBoard {
  key: InstallBoardKey;
  name: string;
  /** Each is the file FIRMWARE-KEY.hex. */
  firmware: ShippedFirmware[];
  /** The Teensy's bootloader is a HID device, and has no port. */
  needsPort: boolean;
  processor: string;
  flashSize: number;
  /** The bootloader fills the flash from here on. */
  bootloaderStart: number;
  pageSize: number;
}

export const INSTALL_BOARDS: Record<InstallBoardKey, InstallBoard> = {
  teensy: {
    key: 'teensy',
    name: 'Teensy++ 2.0',
    firmware: ['burner'],
    needsPort: false,
    processor: 'AT90USB1286',
    flashSize: 0x20000,
    bootloaderStart: 0x1fc00,
    pageSize: 256,
  },
  mega: {
    key: 'mega',
    name: 'Arduino Mega 2560',
    firmware: ['burner', 'lights'],
    needsPort: true,
    processor: 'ATmega2560',
    flashSize: 0x40000,
    bootloaderStart: 0x3e000,
    pageSize: 256,
  },
  uno: {
    key: 'uno',
    name: 'Arduino Uno',
    firmware: ['lights'],
    needsPort: true,
    processor: 'ATmega328P',
    flashSize: 0x8000,
    bootloaderStart: 0x7e00,
    pageSize: 128,
  },
};

export const BOOTLOADER_BAUD = 115_200;

export const FIRMWARE_NAMES: Record<ShippedFirmware, string> = {
  burner: 'burner firmware',
  lights: 'lights receiver',
};
