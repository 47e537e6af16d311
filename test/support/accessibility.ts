// Checks what a window shows now with axe-core, and for content that does not fit it.
import axe from 'axe-core';

/** Runs in the page. Only a box for typing or for code may scroll sideways. */
function overflows() {
  return [...document.querySelectorAll('html, body :not(textarea, input, select)')]
    .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth + 1)
    .filter((element) => element.matches('html') || /auto|scroll/.test(getComputedStyle(element).overflowX))
    .map(
      (element) => `overflow: ${element.cloneNode().outerHTML} is ${element.scrollWidth} px in ${element.clientWidth}`,
    );
}

/** Runs in the page. */
async function seriousViolations() {
  const { violations } = await globalThis.axe.run({ resultTypes: ['violations'], preload: false });
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** One line for each serious or critical fault and each sideways overflow, in light and in dark. */
export async function accessibilityFaults(page) {
  // The content policy forbids a script tag.
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  const faults = await page.evaluate(overflows);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    faults.push(...(await page.evaluate(seriousViolations)).map((fault) => `${colorScheme} ${fault}`));
  }
  return faults;
}

/** The faults of each tab of the workspace on screen, each behind its tab's name. It ends on the tab that it began on. */
export async function faultsInEveryTab(page) {
  const first = await page.getByRole('tab', { selected: true }).innerText();
  const faults = [];
  for (const name of await page.getByRole('tab').allInnerTexts()) {
    await page.getByRole('tab', { name, exact: true }).click();
    await page.getByRole('tabpanel').getByText(/\S/).filter({ visible: true }).first().waitFor();
    faults.push(...(await accessibilityFaults(page)).map((fault) => `${name}: ${fault}`));
  }
  await page.getByRole('tab', { name: first, exact: true }).click();
  return faults;
}

export function hasFocus(locator) {
  return locator.evaluate((element) => element === document.activeElement);
}

const MOST_STOPS = 80;

/** Presses Tab until `target` has the focus, and fails if a stop on the way does not show it. */
export async function tabTo(page, target) {
  for (let stop = 0; stop < MOST_STOPS; stop++) {
    if (await hasFocus(target)) return;
    await page.keyboard.press('Tab');
    const unmarked = await page.evaluate(() => {
      const focused = document.activeElement;
      return focused !== document.body && getComputedStyle(focused).outlineStyle === 'none' && focused.outerHTML;
    });
    if (unmarked) throw new Error(`The focus cannot be seen on ${unmarked}`);
  }
  throw new Error(`Tab does not reach ${target}`);
}
