import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parseReportDescriptor } from '../../src-main/hid/descriptor/parse';
import { SHARED_DATA } from './needs';

export const fromHex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
export const descriptorOf = (text) => parseReportDescriptor(fromHex(text));

/** Real devices' descriptors, each with the layout that hid-tools gives it. */
export function realDescriptors() {
  const expected = JSON.parse(gunzipSync(readFileSync(`${SHARED_DATA}/descriptors/expected.json.gz`)));
  return Object.entries(expected).map(([name, layout]) => ({
    name,
    bytes: readFileSync(`${SHARED_DATA}/descriptors/${name}`),
    ...layout,
  }));
}

/** Descriptors as hobby projects wrote them, faults included. */
export const HOBBY = {
  keyboardAndMouse:
    '05010906a101854b050719e029e7250175019508810275089501810326ff0019002aff0081007501950305081901290325019102750595019103c005010902a1010901a100854d09301581257f750895018106c0c0',
  vendorPipe: '0600ff0901a101150026ff007508954009028100954009029100c0',
  dancePad: '05010905a1010509190129061500250135004501750195068102950281010600ff0901150026ff00750895019100c0',
  joystick:
    '05010904a101050209bb09c51600fe26ff0175109502810205010901a100093009311581257f750895028102c00939150025033500460e01651475049501810205091901290c150025017501950c550065008102c0',
  gamepad: '05010905a101a10085030509190129081500250195047501810205010930093115ff2501950275028102c0c0',
  mouse: '05010902a1010901a100050919012903150025019503750181029501750581010501093009311581257f750895028106c0c0',
};
