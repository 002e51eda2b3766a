// States, calibrations and limits, from a field's own row or from sheets of their own.

import { quote } from "../../../generator/diagnostics.js";
import { addErratum, joinDocs, keepRaw, lineOf, type Job, type Row } from "../draft.js";
import { setStates } from "../enums.js";
import { attempt, Fault } from "../findings.js";
import { applyFormula, parseFormula } from "../formula.js";
import { ITEM_SIZE } from "../size-budget.js";
import { codesOf, jsonEntries, numberOf, refuse, statesIn, type StateText } from "./cells.js";
import type { Role } from "./options.js";
import { fold, type Cell, type Line, type Table } from "./tables.js";

export const COEFFICIENTS: readonly Role[] = Array.from({ length: 10 }, (_, i) => `c${i}` as const);
export const LIMITS = ["min", "warnMin", "warnMax", "max"] as const;

/** A row that says something of a field. */
interface Mention {
  readonly table: Table;
  readonly line: Line;
}

/** The rows of the sheets of states, conversions and limits, by the field or the set of states that they name. */
export class SideTables {
  readonly #byName = new Map<string, Mention[]>();
  readonly #used = new Set<Mention[]>();

  add(table: Table): void {
    let [packet, name] = ["", ""];
    for (const line of table.lines) {
      const own = table.cell(line, "name") ?? table.cell(line, "states");
      packet = table.cell(line, "packet")?.text ?? packet;
      name = own?.text ?? name;
      const key = `${fold(packet)}\n${name.toLowerCase()}`;
      if (!this.#byName.has(key)) this.#byName.set(key, []);
      this.#byName.get(key)!.push({ table, line });
    }
  }

  find(packet: string, name: string): Mention[] {
    const found = [...new Set([fold(packet), ""])].flatMap((each) => [
      this.#byName.get(`${each}\n${name.toLowerCase()}`) ?? [],
    ]);
    for (const each of found) this.#used.add(each);
    return found.flat();
  }

  reportUnused({ findings }: Job): void {
    for (const [key, mentions] of this.#byName) {
      const { table, line } = mentions[0]!;
      if (!this.#used.has(mentions))
        findings.warn("not-carried", table.rowPlace(line), `no packet has the field ${quote(key.split("\n")[1]!)}`);
    }
  }
}

/** Words that say how a value is shown, or that there is no conversion. */
const NO_CONVERSION = /^(none|no|raw|iden(tity)?|hex|dec(imal)?|bin(ary)?|x|dn)$/i;

/** The coefficients of a list such as `0 0.5`, `[0, 0.5]` or `{"0": 0, "1": 0.5}`, lowest power first. */
function listedCoefficients(cell: Cell): number[] | undefined {
  const number = (text: string): number => numberOf({ ...cell, text });
  const powers = jsonEntries(cell);
  if (powers !== undefined) {
    if (!powers.every(([power]) => /^\d\d?$/.test(power)))
      refuse(cell, "is not a polynomial; give each power its coefficient");
    const byPower = new Map(powers.map(([power, term]) => [Number(power), Number(term)]));
    const terms = Array.from({ length: Math.max(...byPower.keys()) + 1 }, (_, power) => byPower.get(power) ?? 0);
    return terms.every(Number.isFinite) ? terms : refuse(cell, "has a coefficient that is not a number");
  }
  const terms = cell.text
    .replace(/^\[(.*)\]$/s, "$1")
    .trim()
    .split(cell.table.decimalComma ? /\s*;\s*|,?\s+/ : /\s*[,;]\s*|\s+/);
  if (!terms.every((term) => /^[-+]?[\d.,]+(e[-+]?\d+)?$/i.test(term))) return undefined;
  if (terms.length === 1 || /^[-+]?\d+,\d+$/.test(cell.text))
    refuse(cell, "may be a factor, a constant or a list; write a formula such as 0.5*x");
  return terms.map(number);
}

/** The polynomial that a row gives in columns of numbers. */
function coefficientsIn({ table, line }: Mention): number[] | undefined {
  const terms = COEFFICIENTS.map((role) => table.cell(line, role));
  const [lsb, bias] = [table.cell(line, "lsb"), table.cell(line, "bias")];
  if (terms.some(Boolean)) {
    if (lsb ?? bias) refuse((lsb ?? bias)!, "stands beside coefficients; keep one calibration");
    return terms.map((cell) => (cell ? numberOf(cell) : 0));
  }
  const straight = [bias ? numberOf(bias) : 0, lsb ? numberOf(lsb) : 1];
  if (straight[1] === 0) refuse(lsb!, "would make every value the same; give the factor, or leave the cell empty");
  return straight[0] === 0 && straight[1] === 1 ? undefined : straight;
}

function rangeIn({ table, line }: Mention): string | undefined {
  const [low, high] = [table.cell(line, "low"), table.cell(line, "high")].map((cell) => cell && numberOf(cell));
  const unsegmented = /^unseg/i.test(table.cell(line, "calibrationType")?.text ?? "");
  return unsegmented || (low ?? high) === undefined ? undefined : `${low ?? ""}..${high ?? ""}`;
}

function readLimits(row: Row, { table, line }: Mention, { findings }: Job): void {
  const given = LIMITS.flatMap((role) => {
    const cell = table.cell(line, role);
    return cell === undefined ? [] : [[role, numberOf(cell)] as const];
  });
  if (given.length === 0) return;
  let fault: string | undefined;
  if (given.some(([, value], i) => i > 0 && value < given[i - 1]![1])) fault = "are out of order";
  else if (row.limits !== undefined) fault = "are a second set";
  else if (/^(raw|dn)/i.test(table.cell(line, "applyTo")?.text ?? "")) fault = "are on the raw value";
  if (fault === undefined) row.limits = Object.fromEntries(given);
  else findings.warn("not-carried", table.rowPlace(line), `the limits of ${row.name} ${fault}, and are left out`);
}

/** What converting a field needs to know. */
interface Subject {
  readonly row: Row;
  readonly sizeBits: number;
  readonly packet: string;
  readonly taken: Set<string>;
}

function statesOf(
  { row, packet }: Subject,
  mentions: readonly Mention[],
  sides: SideTables,
  job: Job,
): { states: StateText[]; name?: string } {
  const listed = ({ table, line }: Mention): StateText[] => {
    const [code, label] = [table.cell(line, "value"), table.cellAt(line, table.columns("label")[0])];
    const text = label?.text ?? line.cells[table.columns("label")[0] ?? -1] ?? "";
    if (code === undefined || !table.has("label")) return [];
    return [{ code, label: text, doc: joinDocs(...table.cells(line, "doc").map((cell) => cell.text)) }];
  };
  const { table, line } = mentions[0]!;
  const isDiscrete = /^(disc|state|enum)/i.test(table.cell(line, "calibrationType")?.text ?? "");
  const formula = table.cell(line, "formula");
  const inFormula = formula && (isDiscrete || /^\d\w*\s*[=:]/.test(formula.text)) ? formula : undefined;
  const cell = table.cell(line, "states") ?? inFormula;
  if (cell === undefined) return { states: mentions.slice(table.cell(line, "label") ? 0 : 1).flatMap(listed) };
  const states = statesIn(cell);
  if (states !== undefined) return { states };
  const named = sides.find(packet, cell.text).flatMap(listed);
  if (named.length > 0) return { states: named, name: cell.text };
  if (/[=:]/.test(cell.text)) refuse(cell, "is not a list of states; write it as 0=OFF, 1=ON");
  addErratum(row, `the source names the states ${quote(cell.text)} and does not list them`);
  job.findings.warn("not-carried", cell.at, "no table lists the states that this cell names; the field stays a number");
  return { states: [] };
}

/** Gives a row its states, calibration and limits. `mentions` has its own row first. The result is any derived row. */
export function convert(subject: Subject, mentions: readonly Mention[], sides: SideTables, job: Job): Row[] {
  const { row, sizeBits, taken } = subject;
  const { findings } = job;
  for (const mention of mentions) readLimits(row, mention, job);
  const { states, name } = statesOf(subject, mentions, sides, job);
  // The rows of other sheets are read again for each field that they describe.
  const texts = [
    ...mentions.slice(1).flatMap(({ line }) => line.cells),
    ...states.map(({ label, doc = "" }) => label + doc),
  ];
  job.budget.add(
    row.at,
    texts.reduce((sum, text) => sum + ITEM_SIZE + text.length, 0),
  );
  const pieces: { range: string | undefined; coefficients: number[]; mention: Mention }[] = [];
  let formula: Cell | undefined;
  for (const mention of mentions) {
    const given = mention.table.cell(mention.line, "formula");
    const isStates =
      given !== undefined && given.at.column === states[0]?.code.at.column && given.table === states[0]?.code.table;
    const cell = given === undefined || isStates || NO_CONVERSION.test(given.text) ? undefined : given;
    const [inColumns, inList] = [coefficientsIn(mention), cell && listedCoefficients(cell)];
    if (inColumns && cell && !/^[a-z ]+$/i.test(cell.text)) refuse(cell, "stands beside another calibration; keep one");
    const coefficients = inColumns ?? inList;
    if (coefficients !== undefined) pieces.push({ range: rangeIn(mention), coefficients, mention });
    else formula ??= cell;
  }

  const declared = mentions[0]!.table.cell(mentions[0]!.line, "calibrationType");
  if (states.length > 0) {
    if (pieces.length > 0 || formula)
      findings.warn("not-carried", row.at, `${row.name} has both states and a calibration; the states are kept`);
    setStates(row, { codes: codesOf(states, sizeBits), name }, states[0]!.code.at, findings);
    return [];
  }
  const calibrate = (): Row[] => {
    if (formula !== undefined) {
      if (pieces.length > 0) throw new Fault(formula.at, `${row.name} has two calibrations`);
      const text =
        formula.table.decimalComma && !/[a-z]\s*\([^;]*$/i.test(formula.text)
          ? formula.text.replace(/(?<=\d),(?=\d)/g, ".")
          : formula.text;
      return applyFormula(row, parseFormula(text.replaceAll(";", ","), formula.at), formula.at, taken);
    }
    const [first] = pieces;
    if (first === undefined) {
      if (declared && !NO_CONVERSION.test(declared.text))
        throw new Fault(declared.at, `the conversion ${quote(declared.text)} is named but not given`);
    } else if (declared && /table|spline|interp|^log|^exp/i.test(declared.text))
      throw new Fault(declared.at, `the conversion ${quote(declared.text)} is not a polynomial`);
    else if (pieces.length === 1 && (first.range === undefined || first.range === "0..0"))
      Object.assign(row, lineOf(first.coefficients));
    else if (pieces.every(({ range }) => range !== undefined))
      row.piecewise = pieces.map(({ range, coefficients }) => ({ range: range!, ...lineOf(coefficients) }));
    else
      throw new Fault(
        first.mention.table.rowPlace(first.mention.line),
        `${row.name} has several calibrations, and no ranges that tell them apart`,
      );
    return [];
  };
  return attempt(calibrate, ({ at, message }) => {
    keepRaw(row, at, message, findings);
    return [];
  });
}
