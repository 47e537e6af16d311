import { expect, test } from 'vitest';
import { ChosenFile } from '../../src-main/app/burn/chosen-file';
import { failureOf } from '../support/helpers';

test('the image follows the size of the chip that a job finds', async () => {
  const source = { name: 'a.bin', bytes: Buffer.from('abc') };
  const file = await ChosenFile.load({ source, patches: [], choices: { fill: 'mirror' } });
  expect([8, 4].map((size) => Buffer.from(file.imageFor(size)[0].data).toString())).toEqual(['abccabcc', 'abcc']);
  expect((await failureOf(() => file.imageFor(2))).code).toBe('too-large');
});
