import { NANOS_PER_CYCLE, type Machine } from '../avr/machine';
import { CE, DESELECTED, OE, WE, type FlashPins } from './flash-pins';

/** Ports are given by the address of their PIN register; DDR and PORT follow it. */
export interface PortWiring {
  address: [low: number, middle: number, high: number];
  data: number;
  control: number;
  controlBits: { ce: number; oe: number; we: number };
  /** The port of which JTAG holds the upper four pins at reset, if the fuses enable it. */
  jtagPort?: number;
}

export interface WiringFaults {
  emptySocket?: boolean;
  brokenWe?: boolean;
  stuckDataLine?: { line: number; high: boolean };
}

const MCUCR = 0x55;
const JTD = 0x80;
const JTAG_PINS = 0xf0;
/** An output changes as its instruction ends. An input is latched up to 1.5 cycles before its instruction ends. */
const OUTPUT_DELAY = NANOS_PER_CYCLE;
const INPUT_DELAY = -0.5 * NANOS_PER_CYCLE;

/** Joins the AVR's ports to the chip's pins. Lines that the AVR does not drive count as high. */
export function wireSocket(
  { cpu }: Machine,
  wiring: PortWiring,
  pins: FlashPins,
  board: { nanos(): number; faults(): WiringFaults },
): void {
  const { data } = cpu;
  const [low, middle, high] = wiring.address;
  const { ce, oe, we } = wiring.controlBits;
  let jtagPort = wiring.jtagPort;
  let jtdWrittenAt = -Infinity;

  const level = (port: number): number =>
    (data[port + 2] | ~data[port + 1] | (port === jtagPort ? JTAG_PINS : 0)) & 0xff;
  const throughDataLines = (value: number): number => {
    const stuck = board.faults().stuckDataLine;
    if (!stuck) return value;
    return stuck.high ? value | (1 << stuck.line) : value & ~(1 << stuck.line);
  };
  const onChange = (port: number, changed: (now: number) => void): void => {
    cpu.writeHooks[port + 1] = cpu.writeHooks[port + 2] = (value, _, register) => {
      data[register] = value;
      changed(board.nanos() + OUTPUT_DELAY);
      return true;
    };
  };

  for (const port of wiring.address)
    onChange(port, (now) => pins.setAddress(level(low) | (level(middle) << 8) | (level(high) << 16), now));
  onChange(wiring.data, (now) => pins.setData(throughDataLines(level(wiring.data)), data[wiring.data + 1], now));
  onChange(wiring.control, (now) => {
    const { emptySocket, brokenWe } = board.faults();
    const lines = level(wiring.control);
    const control =
      ((lines >> ce) & 1 ? CE : 0) | ((lines >> oe) & 1 ? OE : 0) | ((lines >> we) & 1 || brokenWe ? WE : 0);
    pins.setControl(emptySocket ? DESELECTED : control, now);
  });
  cpu.readHooks[wiring.data] = () => {
    const fromChip = pins.sample(board.nanos() + INPUT_DELAY);
    // Without the chip, only a line that is driven or pulled up reads high.
    return throughDataLines(fromChip < 0 ? data[wiring.data + 2] : fromChip);
  };
  cpu.writeHooks[MCUCR] = (value) => {
    if (value & JTD && cpu.cycles - jtdWrittenAt <= 4) jtagPort = undefined;
    if (value & JTD) jtdWrittenAt = cpu.cycles;
  };
}
