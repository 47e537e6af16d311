// The standard descriptors (USB 2.0, section 9.6) and the HID descriptor (HID 1.11, section 6.2.1).
import { hex, plural } from '../../common/format';

export const TYPE = {
  device: 0x01,
  configuration: 0x02,
  string: 0x03,
  interface: 0x04,
  endpoint: 0x05,
  qualifier: 0x06,
  otherSpeed: 0x07,
  association: 0x0b,
  bos: 0x0f,
  hid: 0x21,
  report: 0x22,
};
export const HID_CLASS = 3;
export const INTERRUPT = 3;

export interface FieldLayout {
  name: string;
  length: number;
  meaning: (value: number) => string;
}

const TITLES: Record<number, string> = {
  0x01: 'Device',
  0x02: 'Configuration',
  0x03: 'String',
  0x04: 'Interface',
  0x05: 'Endpoint',
  0x06: 'Device qualifier',
  0x07: 'Other-speed configuration',
  0x0b: 'Interface association',
  0x0f: 'Binary object store',
  0x10: 'Device capability',
  0x21: 'HID',
  0x22: 'Report',
  0x23: 'Physical',
  0x24: 'Class-specific interface',
  0x25: 'Class-specific endpoint',
  0x30: 'Endpoint companion',
};
const CLASSES: Record<number, string> = {
  0x00: 'given by each interface',
  0x01: 'audio',
  0x02: 'communications',
  0x03: 'HID',
  0x06: 'still image',
  0x07: 'printer',
  0x08: 'mass storage',
  0x09: 'hub',
  0x0a: 'communications data',
  0x0b: 'smart card',
  0x0e: 'video',
  0xe0: 'wireless controller',
  0xef: 'miscellaneous',
  0xfe: 'application-specific',
  0xff: 'vendor-specific',
};
const TRANSFERS = ['control', 'isochronous', 'bulk', 'interrupt'];

export const titleOf = (type: number): string => TITLES[type] ?? `Type 0x${hex(type, 2)}`;

const nothing = (): string => '';
const byte = (name: string, meaning: FieldLayout['meaning'] = nothing): FieldLayout => ({ name, length: 1, meaning });
const word = (name: string, meaning: FieldLayout['meaning']): FieldLayout => ({ name, length: 2, meaning });
const bytes = (value: number): string => plural(value, 'byte');
const version = (value: number): string => `${hex(value >> 8, 1)}.${hex(value & 0xff, 2)}`;
const identifier = (value: number): string => hex(value, 4);
const className = (value: number): string => CLASSES[value] ?? '';
const stringIndex = (value: number): string => (value ? `string ${value}` : 'none');
const power = (value: number): string =>
  `${value & 0x40 ? 'self' : 'bus'}-powered${value & 0x20 ? ', remote wake-up' : ''}`;

export const HEADER = [byte('bLength', bytes), byte('bDescriptorType', titleOf)];
const DEVICE_START = [
  ...HEADER,
  word('bcdUSB', (value) => `USB ${version(value)}`),
  byte('bDeviceClass', className),
  byte('bDeviceSubClass'),
  byte('bDeviceProtocol'),
  byte('bMaxPacketSize0', (value) => bytes(value === 9 ? 512 : value)),
];
export const DEVICE_FIELDS = [
  ...DEVICE_START,
  word('idVendor', identifier),
  word('idProduct', identifier),
  word('bcdDevice', version),
  byte('iManufacturer', stringIndex),
  byte('iProduct', stringIndex),
  byte('iSerialNumber', stringIndex),
  byte('bNumConfigurations'),
];
const CONFIGURATION_FIELDS = [
  ...HEADER,
  word('wTotalLength', bytes),
  byte('bNumInterfaces'),
  byte('bConfigurationValue'),
  byte('iConfiguration', stringIndex),
  byte('bmAttributes', power),
  byte('bMaxPower', (value) => `${2 * value} mA`),
];
/** A HID descriptor ends with one of these for each descriptor that it lists. */
export const HID_ENTRY = [byte('bDescriptorType', titleOf), word('wDescriptorLength', bytes)];

export const LAYOUTS: Partial<Record<number, FieldLayout[]>> = {
  [TYPE.device]: DEVICE_FIELDS,
  [TYPE.qualifier]: [...DEVICE_START, byte('bNumConfigurations'), byte('bReserved')],
  [TYPE.configuration]: CONFIGURATION_FIELDS,
  [TYPE.otherSpeed]: CONFIGURATION_FIELDS,
  [TYPE.interface]: [
    ...HEADER,
    byte('bInterfaceNumber'),
    byte('bAlternateSetting'),
    byte('bNumEndpoints'),
    byte('bInterfaceClass', (value) => (value ? className(value) : 'reserved')),
    byte('bInterfaceSubClass'),
    byte('bInterfaceProtocol'),
    byte('iInterface', stringIndex),
  ],
  [TYPE.endpoint]: [
    ...HEADER,
    byte('bEndpointAddress', (value) => `endpoint ${value & 0x0f} ${value & 0x80 ? 'IN' : 'OUT'}`),
    byte('bmAttributes', (value) => TRANSFERS[value & 3]),
    word(
      'wMaxPacketSize',
      (value) => bytes(value & 0x7ff) + (value & 0x1800 ? `, ${1 + ((value >> 11) & 3)} times` : ''),
    ),
    byte('bInterval'),
  ],
  [TYPE.association]: [
    ...HEADER,
    byte('bFirstInterface'),
    byte('bInterfaceCount'),
    byte('bFunctionClass', className),
    byte('bFunctionSubClass'),
    byte('bFunctionProtocol'),
    byte('iFunction', stringIndex),
  ],
  [TYPE.hid]: [
    ...HEADER,
    word('bcdHID', (value) => `HID ${version(value)}`),
    byte('bCountryCode', (value) => (value ? '' : 'not localised')),
    byte('bNumDescriptors'),
    ...HID_ENTRY,
  ],
};

export const lengthOf = (fields: FieldLayout[]): number => fields.reduce((sum, { length }) => sum + length, 0);
