// Checks what a window shows now with axe-core, and for content that does not fit it.
import axe from 'axe-core';

/** Runs in the page. Only a box for typing or for code may scroll sideways. */
function overflows() {
  return [...document.querySelectorAll('html, body :not(textarea, input, select)')]
    .filter(({scrollWidth, clientWidth}) => scrollWidth > clientWidth + 1)
.filter((element) => element.matches('html') || /auto|scroll/.test(getComputedStyle(element).overflowX))
    .map((element) => `overflow: ${element.cloneNode().outerHTML} is ${element.scrollWidth} px in ${element.clientWidth}`);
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
