import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EFFECT_NAMES, effectSource } from '../../src-main/lights/effects';
import { Renderer } from '../../src-main/lights/render';
import { completeShow } from '../../src-main/lights/show/show';

const showOf = (outputs, settings = {}) =>
  completeShow({ version: 1, ...settings, controllers: [{ baud: 9600, protocol: 'vixen', outputs }] });
const strip = (more) => ({ type: 'strip', channel: 1, pixels: 2, ...more });
const relays = (more) => ({ type: 'relays', channel: 1, count: 2, ...more });

test.each([
  ['a colour order', [strip({ order: 'BRG' })], {}, [1, 2, 3, 4, 5, 6], [3, 1, 2, 6, 4, 5]],
  [
    'RGBW, reversed',
    [strip({ order: 'GRBW', reversed: true })],
    {},
    [1, 2, 3, 4, 5, 6, 7, 8],
    [6, 5, 7, 8, 2, 1, 3, 4],
  ],
  [
    'a start channel, and channels that the sequence lacks',
    [strip({ channel: 3 })],
    {},
    [9, 9, 1, 2],
    [1, 2, 0, 0, 0, 0],
  ],
  ['a threshold', [relays({ threshold: 100 })], {}, [99, 100], [0, 255]],
  ['active-low', [relays({ activeLow: true })], {}, [0, 255], [255, 0]],
  ['eight relays to a byte', [relays({ count: 9, packed: true })], {}, [255, 0, 255, 0, 0, 0, 0, 0, 255], [0b101, 1]],
  [
    'brightness and gamma, which leave relays alone',
    [{ type: 'dimmers', channel: 1, count: 2 }, relays()],
    { brightness: 50, gamma: 2 },
    [128, 255],
    [32, 128, 255, 255],
  ],
])('%s', (_, outputs, settings, levels, payload) => {
  expect([...new Renderer(showOf(outputs, settings)).render(Uint8Array.from(levels), 0).payloads[0]]).toEqual(payload);
});

test('a relay holds for its least time, except against a blackout', () => {
  const renderer = new Renderer(showOf([relays({ count: 1, minSwitchMs: 100 })]));
  const pinAt = ([ms, level]) => renderer.render(Uint8Array.of(level), ms).payloads[0][0];
  expect(
    [
      [0, 255],
      [99, 0],
      [100, 0],
      [150, 255],
      [200, 255],
    ].map(pinAt),
  ).toEqual([255, 255, 0, 0, 255]);
  expect(renderer.blackout(201).payloads[0][0]).toBe(0);
});

test('a change of brightness does not let a relay switch early', () => {
  const show = showOf([relays({ count: 1, minSwitchMs: 100 })]);
  const first = new Renderer(show);
  first.render(Uint8Array.of(255), 0);
  expect(new Renderer({ ...show, brightness: 50 }, first).render(Uint8Array.of(0), 50).payloads[0][0]).toBe(255);
});

test('the current limit holds for the bytes that go out, and dims no more than it must', () => {
  fc.assert(
    fc.property(
      fc.uint8Array({ minLength: 150, maxLength: 150 }),
      fc.integer({ min: 100, max: 3000 }).map((milliamps) => milliamps / 1000),
      (levels, currentLimitAmps) => {
        const ampsOf = (bytes) => 0.05 + (bytes.reduce((sum, byte) => sum + byte, 0) / 255) * 0.02;
        const { payloads, amps } = new Renderer(showOf([strip({ pixels: 50 })], { currentLimitAmps })).render(
          levels,
          0,
        );
        expect(amps).toBeCloseTo(ampsOf(payloads[0]));
        expect(amps).toBeLessThanOrEqual(currentLimitAmps + 1e-9);
        expect(amps).toBeGreaterThan(Math.min(currentLimitAmps, ampsOf(levels)) - 0.02);
      },
    ),
  );
});

const EFFECT_SHOW = showOf([strip({ pixels: 25, order: 'BRG' }), relays({ channel: 76 })]);
const effect = (name, more) => effectSource(EFFECT_SHOW, { name, colour: [255, 128, 0], speed: 1, ...more });

test.each(EFFECT_NAMES)('%s lights the strip, moves unless solid, and spares the relays', (name) => {
  const frames = Array.from({ length: 200 }, (_, index) => effect(name).frame(index));
  expect(frames.some((levels) => levels.subarray(0, 75).some(Boolean))).toBe(true);
  expect(new Set(frames.map((levels) => levels.subarray(0, 75).join())).size > 1).toBe(name !== 'solid');
  expect(frames.filter((levels, index) => index && levels[75] !== frames[index - 1][75]).length).toBeLessThanOrEqual(4);
});

test('the order test lights one byte on the wire, whatever order is set; the count test marks tens', () => {
  const wire = (source) => new Renderer(EFFECT_SHOW).render(source.frame(0), 0).payloads[0];
  for (const place of [0, 1, 2])
    expect([...wire(effect('order', { place })).subarray(0, 3)].map(Boolean)).toEqual(
      [0, 1, 2].map((at) => at === place),
    );
  const bytes = wire(effect('count'));
  expect([...Array(25).keys()].filter((pixel) => bytes[3 * pixel] > 50)).toEqual([9, 19, 24]);
});
