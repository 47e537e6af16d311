export interface UsbdscOptions {
  target: 'pic' | 'arm';
  vendorId: number;
  productId: number;
  manufacturer: string;
  product: string;
  inputSize: number;
  outputSize: number;
  selfPowered: boolean;
  maxPowerMa: number;
  intervalMs: number;
}

export const USBDSC_DEFAULTS: UsbdscOptions = {
  target: 'pic',
  vendorId: 0x1234,
  productId: 0x0001,
  manufacturer: 'Wirebench',
  product: 'HID device',
  inputSize: 64,
  outputSize: 64,
  selfPowered: false,
  maxPowerMa: 100,
  intervalMs: 1,
};

export function generateUsbdsc(options: UsbdscOptions): string {
  return `/* ${options.target} */\n`;
}
