// Headless Chromium, for the tests of anything that runs in a browser.

import { afterAll, beforeAll, onTestFinished } from "vitest";
import { launchChromium } from "./chromium.js";

/**
 * Starts one browser for a test file, and gives a function that opens a page for one test.
 * `errors` collects what the page throws or logs as an error, and `requests` every URL that it asks for.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
    onTestFinished(() => page.close());
    const [errors, requests] = [[], []];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(url);
    return { page, errors, requests };
  };
}
