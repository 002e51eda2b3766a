import { zipSync } from "fflate";

/** An xlsx file with the given rows in each sheet. `edit` can change the XML of its sheets. */
export function workbook(sheets, edit = (xml) => xml) {
  const names = Object.keys(sheets);
  const cell = (value, row, i) =>
    `<c r="${String.fromCharCode(65 + i)}${row}"${typeof value === "number" ? `><v>${value}</v>` : ` t="inlineStr"><is><t>${value}</t></is>`}</c>`;
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((cells, i) => (cells.length === 0 ? "" : `<row r="${i + 1}">${cells.map((value, j) => cell(value, i + 1, j)).join("")}</row>`)).join("")}</sheetData></worksheet>`;
  const relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="${relations}"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Type="${relations}/worksheet" Target="worksheets/sheet${i}.xml"/>`).join("")}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i}.xml`, edit(sheet(sheets[name]))])),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])));
}
