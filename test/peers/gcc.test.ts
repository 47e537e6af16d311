import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseReportDescriptor } from '../../src-main/hid/descriptor/parse';
import { membersOf } from '../../src-main/hid/generate/members';
import { generateStructs } from '../../src-main/hid/generate/structs';
import { generateUsbdsc, USBDSC_DEFAULTS } from '../../src-main/hid/generate/usbdsc';
import { readBits } from '../../src-main/hid/reports/bits';
import { readControl } from '../../src-main/hid/reports/decode';
import { readDescriptorSource } from '../../src-main/hid/source/read-source';
import { noise, scratch } from '../support/helpers';
import { descriptorOf, realDescriptors } from '../support/hid';
import { describeWith, SHARED_DATA } from '../support/needs';

const C = ['gcc', '-std=c99'];
const CPP = ['g++', '-x', 'c++'];

/** Compiles without a word from the compiler, and gives the lines that the program prints. */
function run([compiler, ...flags], declarations, statements) {
  const path = scratch();
  writeFileSync(
    path('main.c'),
    `#include <stdio.h>\n#include <string.h>\n${declarations}\nint main(void) {\n${statements.join('\n')}\n}\n`,
  );
  const { stderr } = spawnSync(
    compiler,
    [...flags, '-Wall', '-Wextra', '-pedantic', path('main.c'), '-o', path('main')],
    { encoding: 'utf8' },
  );
  expect(stderr).toBe('');
  return execFileSync(path('main'), { encoding: 'utf8' }).trim().split(/\r?\n/);
}

const headers = (descriptors) =>
  descriptors.map((descriptor, index) => generateStructs(descriptor, { prefix: `d${index}` })).join('');
const structs = (descriptors) =>
  descriptors.flatMap(({ reports }, index) =>
    reports
      .filter(({ bits }) => bits)
      .map((report) => ({ report, type: `d${index}_${report.kind}_report${report.id ? `_${report.id}` : ''}_t` })),
  );

function expectSizes(compiler, descriptors) {
  const all = structs(descriptors);
  const printed = run(
    compiler,
    headers(descriptors),
    all.map(({ type }) => `printf("${type} %d\\n", (int)sizeof(${type}));`),
  );
  expect(printed).toEqual(all.map(({ type, report }) => `${type} ${Math.ceil(report.bits / 8) + (report.id ? 1 : 0)}`));
}

function expectValues(descriptors) {
  const [statements, expected] = [[], []];
  for (const [seed, { type, report }] of structs(descriptors).entries()) {
    const payload = noise(Math.ceil(report.bits / 8), seed + 1);
    const bytes = [...(report.id ? [report.id] : []), ...payload];
    statements.push(`{ static const unsigned char b[] = {${bytes}}; ${type} r; memcpy(&r, b, sizeof r);`);
    for (const { name, offset, size, count, signed, control } of membersOf(report)) {
      if (!control || size > 48) continue;
      const [element, at] = [count > 1 ? `${name}[${count - 1}]` : name, offset + (count - 1) * size];
      const ours = count === 1 ? readControl(control, payload) : undefined;
      statements.push(`printf("${type}.${element} %lld\\n", (long long)r.${element});`);
      expected.push(`${type}.${element} ${typeof ours === 'number' ? ours : readBits(payload, at, size, signed)}`);
    }
    statements.push('}');
  }
  expect(run(C, headers(descriptors), statements)).toEqual(expected);
}

describeWith(['gcc', 'g++'], 'generated C', () => {
  test('holds elements of any width at any offset', () => {
    const byte = (value) => value.toString(16).padStart(2, '0');
    const descriptors = [0, 1, 7].flatMap((lead) =>
      [1, 3, 8, 12, 16, 24, 31, 32, 33, 48, 64, 65, 200].map((size) =>
        descriptorOf(
          `0501 0904 a101 7501 95${byte(lead)} 8103 15ff 2501 75${byte(size)} 9503 0930 8102 1500 0507 1900 2965 8100 c0`,
        ),
      ),
    );
    expectSizes(CPP, descriptors);
    expectValues(descriptors);
  });

  test("a USBdsc.c compiles to the bytes that we read, given mikroC's 16-bit int", () => {
    const text = generateUsbdsc({ ...USBDSC_DEFAULTS, product: 'Pad "é" */\n\\' });
    const { blocks } = readDescriptorSource(text);
    // GCC wants macros where mikroC takes constants.
    const portable = text
      .replace(/^const (?:char|unsigned int) (\w+) = (\w+);/gm, '#define $1 $2')
      .replaceAll('unsigned int', 'unsigned short');
    const statements = blocks.map(
      ({ name }) =>
        `for (size_t i = 0; i < sizeof ${name}; i++) { printf("%02x", ((const unsigned char *)&${name})[i]); } puts("");`,
    );
    expect(run([...C, '-funsigned-char'], portable, statements)).toEqual(
      blocks.map(({ bytes }) => Buffer.from(bytes).toString('hex')),
    );
  });
});

describeWith(['gcc', 'g++', SHARED_DATA], "structs of real devices' reports", () => {
  const corpus = () => realDescriptors().map(({ bytes }) => parseReportDescriptor(bytes));

  test("have their reports' sizes in C", () => expectSizes(C, corpus()));
  test("have their reports' sizes in C++", () => expectSizes(CPP, corpus()));
  test('give the values that we decode', () => expectValues(corpus().filter((_, index) => index % 3 === 0)));
});
