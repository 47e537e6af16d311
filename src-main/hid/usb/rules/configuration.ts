import { formatByte, formatRuns, plural } from '../../../common/format';
import { TYPE } from '../layouts';
import { fieldOf, type Configuration, type UsbDescriptor } from '../tree';
import { asWord, differs, eachField, type Device, type UsbRule } from './rule';

const MOST_POWER = 250;

/** A configuration descriptor alone is what a host asks for first, and says nothing of what is missing. */
function withInterfaces({ configurations }: Device): (Configuration & { at: UsbDescriptor; numbers: number[] })[] {
  return configurations.flatMap((configuration) => {
    const { descriptor: at, interfaces } = configuration;
    const numbers = [...new Set(interfaces.map(({ descriptor }) => descriptor.bytes[2] ?? 0))].sort((a, b) => a - b);
    return at && interfaces.length ? { ...configuration, at, numbers } : [];
  });
}

export const CONFIGURATION_RULES: UsbRule[] = [
  {
    rule: 'usb-total-length',
    severity: 'error',
    *find(device) {
      const field = 'wTotalLength';
      for (const { at, length } of withInterfaces(device).filter(({ at, length }) => differs(at, field, length))) {
        const message = `${field} is ${fieldOf(at, field)}, but the configuration and what belongs to it take ${length} bytes.`;
        yield { at, field, message, fix: `Set ${field} to ${asWord(length)}.` };
      }
    },
  },
  {
    rule: 'usb-interface-count',
    severity: 'error',
    *find(device) {
      const field = 'bNumInterfaces';
      for (const { at, numbers } of withInterfaces(device).filter(({ at, numbers }) =>
        differs(at, field, numbers.length),
      )) {
        const message = `${field} is ${fieldOf(at, field)}, but the configuration has ${plural(numbers.length, 'interface')}.`;
        yield { at, field, message, fix: `Set ${field} to ${numbers.length}.` };
      }
    },
  },
  {
    rule: 'usb-interface-numbers',
    severity: 'warning',
    *find(device) {
      for (const { interfaces, numbers } of withInterfaces(device)) {
        const beyond = interfaces.find(({ descriptor }) => fieldOf(descriptor, 'bInterfaceNumber') >= numbers.length);
        if (!beyond) continue;
        const message = `Interfaces must be numbered from 0 without gaps, and these are ${formatRuns(numbers)}.`;
        yield {
          at: beyond.descriptor,
          field: 'bInterfaceNumber',
          message,
          fix: `Number them from 0 to ${numbers.length - 1}.`,
        };
      }
    },
  },
  {
    rule: 'usb-interface-repeated',
    severity: 'error',
    *find({ configurations }) {
      for (const { interfaces } of configurations) {
        const seen = new Set<string>();
        for (const { descriptor: at } of interfaces.filter(({ descriptor }) => descriptor.bytes.length > 3)) {
          const name = `Interface ${at.bytes[2]}, alternate setting ${at.bytes[3]},`;
          if (seen.has(name))
            yield {
              at,
              field: 'bInterfaceNumber',
              message: `${name} is described twice.`,
              fix: 'Give each interface its own bInterfaceNumber.',
            };
          seen.add(name);
        }
      }
    },
  },
  {
    rule: 'usb-configuration-value',
    severity: 'error',
    find: eachField(
      TYPE.configuration,
      'bConfigurationValue',
      (value) =>
        value === 0 && ['bConfigurationValue is 0, which a host sends to unconfigure a device.', 'Set it to 1.'],
    ),
  },
  {
    rule: 'usb-attributes',
    severity: 'warning',
    find: eachField(
      TYPE.configuration,
      'bmAttributes',
      (value, _, usbVersion) =>
        (value & 0x9f) !== 0x80 &&
        usbVersion !== 0x100 && [
          `bmAttributes is ${formatByte(value)}, but bit 7 must be set and bits 0 to 4 clear.`,
          `Set it to ${formatByte(0x80 | (value & 0x60))}.`,
        ],
    ),
  },
  {
    rule: 'usb-power',
    severity: 'error',
    find: eachField(
      TYPE.configuration,
      'bMaxPower',
      (value) =>
        value > MOST_POWER && [
          `bMaxPower asks for ${2 * value} mA, and a USB 2 port gives at most 500.`,
          `It counts in steps of 2 mA: set it to ${MOST_POWER} or less.`,
        ],
    ),
  },
  {
    rule: 'usb-no-power',
    severity: 'note',
    find: eachField(
      TYPE.configuration,
      'bMaxPower',
      (value, configuration) =>
        value === 0 &&
        !(fieldOf(configuration, 'bmAttributes') & 0x40) && [
          'The device is bus-powered, yet asks for no current.',
          'Set bMaxPower to half the milliamps that it draws: 50 for 100 mA.',
        ],
    ),
  },
];
