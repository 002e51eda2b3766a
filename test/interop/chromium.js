// Starts headless Chromium. It is plain JavaScript, so that scripts can use it too.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";

function chromiumPath() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const path = process.env.DECOM_CHROMIUM ?? found.find((each) => existsSync(each));
  if (path === undefined) throw new Error("This needs Chromium on PATH, or its path in DECOM_CHROMIUM.");
  return path;
}

export function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath(), args: ["--disable-gpu", "--disable-quic"] });
}
