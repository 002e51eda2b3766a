import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { createProgram } from "../../cli/program.js";
import * as library from "../../library/index.js";
import { ROOT } from "../support/cli.js";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((file) => file.endsWith(".md"))
    .map((file) => join("docs", file)),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

test("every call in the manual names a command, and options that it has", () => {
  const { commands } = createProgram();
  const calls = pages.flatMap((page) =>
    [
      ...read(page).matchAll(/(?:^|`|\| |npx |exec |\$ )decom ([a-z]+)((?:[^`|\n\\]|\\\n)* -(?:[^`|\n\\]|\\\n)*)/gm),
    ].map(([, name, rest]) => ({ page, name, flags: rest.match(/(?<=[ [])--?[a-z][\w-]*/g) ?? [] })),
  );
  const wrong = calls.filter(({ name, flags }) => {
    const known = commands.find((each) => each.name() === name)?.options.flatMap(({ short, long }) => [short, long]);
    return known === undefined || flags.some((flag) => !known.includes(flag));
  });
  expect(calls.length).toBeGreaterThan(30);
  expect(wrong).toEqual([]);
});

test("every link in the manual leads to a file, and to a heading in it", () => {
  const anchors = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path === "" ? page : join(dirname(page), path),
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(broken).toEqual([]);
});

test("the contents lead to every page", () => {
  const listed = [...read("docs/README.md").matchAll(/\]\(([^)#]+)/g)].map(([, path]) => join("docs", path));
  expect(pages.filter((page) => !listed.includes(page))).toEqual(["README.md", "docs/README.md"]);
});

test("the library's page names all that the library exports", () => {
  const names = Object.keys(library);
  expect(names).toContain("generate");
  expect(names.filter((name) => !read("docs/library.md").includes(`\`${name}\``))).toEqual([]);
});

test("every path in the architecture exists", () => {
  const source = /`((?:cli|dictionary|generated|generator|library|pipeline|products|runtime|test|tools)\/[^`]*)`/g;
  const paths = [...read("docs/architecture.md").matchAll(source)].map(([, path]) => path);
  expect(paths.length).toBeGreaterThan(30);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
