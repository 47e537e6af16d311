// Writes resources/samples/ups.pcapng: a made-up usbmon capture of a UPS through a power cut, beside a hub and a disk.
import { writeFileSync } from 'node:fs';

/** @typedef {Buffer | number[]} Bytes */
/** @param {string} text */
const fromHex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
/** @param {number} value */
const word = (value) => [value & 0xff, value >> 8];
/** @param {number} value */
const long = (value) => [...word(value & 0xffff), ...word(value >>> 16)];

const UPS_REPORTS = fromHex(
  [
    '0584 0904 a101 0924 a102', //                    UPS, Power Summary
    '8501 0585 0966 1500 2564 7508 9501 8102 0966 b102', // 1: Remaining Capacity
    '8502 0968 27ffff0000 660110 7510 8102 0968 b102', //   2: Run Time To Empty, in seconds
    '8503 0584 0902 a102 0585 6500 2501 7501 9504', //      3: Present Status
    '09d0 0944 0945 0942 8102 8103 09d0 0944 0945 0942 b102 b103 c0',
    '8504 0584 095a 1501 2503 7508 9501 b102 c0', //        4: Audible Alarm Control
    '091a a100 8505 0930 1500 26b80b 6721d1f000 5506 7510 b102 c0 c0', // 5: the input's Voltage, in tenths
  ].join(''),
);
const [ROOT_HUB, HUB, DISK, UPS] = [1, 2, 3, 4];
const [INTERRUPT, CONTROL, BULK] = [1, 2, 3];
const [IN_PROGRESS, STALL] = [-115, -32];
const STATUS = { mains: 1, charging: 2, discharging: 4, low: 8 };

/** @param {number} type @param {Bytes} body */
function block(type, body) {
  const padded = [...body, ...Buffer.alloc(-body.length & 3)];
  return Buffer.from([...long(type), ...long(padded.length + 12), ...padded, ...long(padded.length + 12)]);
}

const blocks = [
  block(0x0a0d0d0a, fromHex('4d3c2b1a 0100 0000 ffffffffffffffff')),
  block(1, [...long(220), ...long(0x40000)]),
];
let microseconds = Date.UTC(2026, 0, 1) * 1000;
let transfers = 0;

/**
 * A submission and its completion.
 * @param {number} address @param {number} pipe @param {number} endpoint @param {Bytes} data
 * @param {{ setup?: Bytes, status?: number }} [options]
 */
function transfer(address, pipe, endpoint, data, { setup, status = 0 } = {}) {
  const inbound = endpoint >= 0x80;
  transfers++;
  for (const submit of [true, false]) {
    const carried = inbound === submit || (inbound && status) ? [] : data;
    const header = Buffer.alloc(64);
    microseconds += submit ? 1500 : 400;
    header.writeBigUInt64LE(0xffff888000000000n + BigInt(transfers * 0xc0));
    header.write(submit ? 'S' : 'C', 8);
    header.set([pipe, endpoint, address, 1, 0], 9);
    header.write(submit && setup ? '\0' : '-', 14);
    header.write(inbound !== submit ? '\0' : inbound ? '<' : '>', 15);
    header.writeUInt32LE(Math.floor(microseconds / 1e6), 16);
    header.writeUInt32LE(microseconds % 1e6, 24);
    header.writeInt32LE(submit ? IN_PROGRESS : status, 28);
    header.writeUInt32LE(status && !submit ? 0 : data.length, 32);
    header.writeUInt32LE(carried.length, 36);
    if (submit && setup) header.set(setup, 40);
    const time = [...long(Math.floor(microseconds / 2 ** 32)), ...long(microseconds % 2 ** 32)];
    const length = long(header.length + carried.length);
    blocks.push(block(6, [...long(0), ...time, ...length, ...length, ...header, ...carried]));
  }
}

/** @param {number} address @param {string} request The setup packet but for its length. @param {Bytes} data */
function control(address, request, data = [], status = 0) {
  const setup = [...fromHex(request), ...word(data.length)];
  transfer(address, CONTROL, setup[0] & 0x80, data, { setup, status });
}

/** @param {number} address @param {number} deviceClass @param {number} product @param {string} name @param {Buffer} rest */
function enumerate(address, deviceClass, product, name, rest) {
  const ids = [...word(0x1209), ...word(product)];
  control(address, '8006 0001 0000', [18, 1, 0, 2, deviceClass, 0, 0, 64, ...ids, 0, 1, 0, 1, 0, 1]);
  const configuration = [9, 2, ...word(9 + rest.length), 1, 1, 0, 0x80, 50, ...rest];
  control(address, '8006 0002 0000', configuration.slice(0, 9));
  control(address, '8006 0002 0000', configuration);
  control(address, '8006 0103 0904', [2 + 2 * name.length, 3, ...Buffer.from(name, 'utf16le')]);
  control(address, '0009 0100 0000');
}

/** @param {number} hub @param {number} port */
function plugInto(hub, port) {
  transfer(hub, INTERRUPT, 0x81, [1 << port]);
  control(hub, `a300 0000 0${port}00`, [1, 1, 1, 0]);
  control(hub, `2303 0400 0${port}00`);
}

/** @param {number} tag */
function askDiskIfReady(tag) {
  transfer(DISK, BULK, 0x02, [...Buffer.from('USBC'), ...long(tag), ...long(0), 0, 0, 6, ...Buffer.alloc(16)]);
  transfer(DISK, BULK, 0x81, [...Buffer.from('USBS'), ...long(tag), ...long(0), 0]);
}

/** @param {number} id @param {number[]} payload */
const getFeature = (id, payload, status = 0) => control(UPS, `a101 0${id}03 0000`, [id, ...payload], status);

plugInto(ROOT_HUB, 1);
enumerate(HUB, 9, 1, 'Sample hub', fromHex('0904 0000 01 090000 00  0705 81 03 0100 0c'));
plugInto(HUB, 1);
enumerate(DISK, 0, 2, 'Sample disk', fromHex('0904 0000 02 080650 00  0705 81 02 4000 00  0705 02 02 4000 00'));
control(DISK, 'a1fe 0000 0000', [0]);
plugInto(HUB, 2);
const reportsLength = Buffer.from(word(UPS_REPORTS.length)).toString('hex');
const upsInterface = `0904 0000 01 030000 00  0921 1101 00 01 22 ${reportsLength}  0705 81 03 0800 0a`;
enumerate(UPS, 0, 3, 'Sample UPS', fromHex(upsInterface));
control(UPS, '210a 0000 0000');
control(UPS, '8106 0022 0000', UPS_REPORTS);
getFeature(4, [2]);
// Monitoring programs try reports that a UPS does not have.
getFeature(9, [0], STALL);

let [charge, lastStatus] = [100, 0];
for (let poll = 0; poll < 16; poll++) {
  microseconds += 30_000_000;
  const cut = poll >= 3 && poll < 12;
  charge = cut ? charge - 9 : Math.min(100, charge + 2);
  const supply = cut ? STATUS.discharging : STATUS.mains | (charge < 100 ? STATUS.charging : 0);
  const status = supply | (charge < 25 ? STATUS.low : 0);
  if (status !== lastStatus) transfer(UPS, INTERRUPT, 0x81, [3, status]);
  lastStatus = status;
  if (charge < 100) transfer(UPS, INTERRUPT, 0x81, [1, charge]);
  getFeature(2, word(Math.round((charge * 30) / 9)));
  getFeature(5, word(cut ? 0 : 2296 + ((poll * 7) % 11)));
  // Someone mutes the alarm.
  if (poll === 4) control(UPS, '2109 0403 0000', [4, 3]);
  if (poll % 4 === 0) askDiskIfReady(poll + 1);
}

writeFileSync(process.argv[2] ?? new URL('../resources/samples/ups.pcapng', import.meta.url), Buffer.concat(blocks));
