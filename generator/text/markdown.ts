import { escapeInvisible } from "./naming.js";

/** A user's text on one line of Markdown. It cannot start markup, a link or a mention, nor end a table's cell. */
export function markdownText(text: string): string {
  return escapeInvisible(text.replace(/\s+/g, " ").trim())
    .replace(
      /[\\`*[\]|~$#{}]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])|(?<=\])\(|^[-+=]|(?<=^\d+)[.)]|:(?=\/\/|\w+:)|(?<=www)\./gi,
      "\\$&",
    )
    .replace(/[&<>]/g, (character) => ({ "&": "&amp;", "<": "&lt;" })[character] ?? "&gt;")
    .replaceAll("@", "@&#8203;");
}
