import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { getLeapSeconds, parseLeapSeconds } from "../../runtime/index.js";

test("the bundled leap seconds are those of the IERS, as tzdata has them", () => {
  expect(getLeapSeconds()).toEqual(parseLeapSeconds(readFileSync("/usr/share/zoneinfo/leap-seconds.list", "utf8")));
});
