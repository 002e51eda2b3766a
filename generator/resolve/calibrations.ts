import type { Piece } from "../../runtime/calibration.js";
import { note, quote, type Reporter } from "../diagnostics.js";
import type { PlainConversion } from "../model/model.js";
import { child, flag, isDamaged, items, present, scalar, text, type Node, type Scalar } from "../source/tree.js";
import { gcd, ratioOf, toNumber, type Ratio } from "./numbers.js";

const ONE: Ratio = { numerator: 1n, denominator: 1n };
const ZERO: Ratio = { numerator: 0n, denominator: 1n };

function readLine(node: Node, reporter: Reporter): [lsb: Ratio, bias: Ratio] | undefined {
  const [lsbNode, biasNode] = [scalar(node, "lsb"), scalar(node, "bias")];
  const [lsb, bias] = [lsbNode ? ratioOf(lsbNode, reporter) : ONE, biasNode ? ratioOf(biasNode, reporter) : ZERO];
  if (lsb !== undefined && toNumber(lsb) === 0)
    return reporter.error(
      "bad-calibration",
      lsbNode!.at,
      "an `lsb` of 0 would lose the value; give the ICD's LSB, or leave it out",
    );
  return lsb && bias && [lsb, bias];
}

export function resolveLinear(node: Node, reporter: Reporter): PlainConversion | undefined {
  const line = readLine(node, reporter);
  if (line === undefined) return undefined;
  const [lsb, bias] = line;
  const words = present(node, ["lsb", "bias"]).map((key) => `${key === "lsb" ? "LSB" : key} ${text(node, key)}`);
  const divisor = (lsb.denominator * bias.denominator) / gcd(lsb.denominator, bias.denominator);
  const exact = [(lsb.numerator * divisor) / lsb.denominator, (bias.numerator * divisor) / bias.denominator, divisor];
  const [factor = 1, offset = 0, by = 1] = exact.every((term) => Number.isSafeInteger(Number(term)))
    ? exact.map(Number)
    : line.map(toNumber);
  return { kind: "linear", factor, offset, divisor: by, text: words.join(", ") };
}

function coefficientsOf(node: Node, reporter: Reporter): number[] | undefined {
  const polynomial = child(node, "polynomial");
  const terms = polynomial
    ? items(polynomial).map((item) => ratioOf(item as Scalar, reporter))
    : readLine(node, reporter)?.toReversed();
  return terms?.every((term) => term !== undefined) ? terms.map(toNumber) : undefined;
}

export function resolvePolynomial(node: Node, reporter: Reporter): PlainConversion | undefined {
  const coefficients = coefficientsOf(node, reporter);
  if (coefficients === undefined) return undefined;
  return {
    kind: "curve",
    pieces: [{ min: -Infinity, max: Infinity, origin: 0, coefficients }],
    text: `polynomial [${coefficients.join(", ")}]`,
  };
}

function resolvePiece(node: Node, reporter: Reporter): Piece | undefined {
  const range = scalar(node, "range")!;
  const ends = range.text.split("..").map((end) => end.trim());
  const [min, max = min] = ends.map((end, i) => {
    const value = end === "" ? undefined : ratioOf({ ...range, text: end }, reporter);
    return end === "" ? (i === 0 ? -Infinity : Infinity) : value === undefined ? null : toNumber(value);
  });
  const given = present(node, ["lsb", "bias", "polynomial"]);
  if (given.length === 0 || (given.length > 1 && given.includes("polynomial"))) {
    return reporter.error(
      "bad-calibration",
      node.at,
      "a piece needs one calibration; give `lsb` and `bias`, or `polynomial`",
    );
  }
  const coefficients = coefficientsOf(node, reporter);
  if (typeof min !== "number" || typeof max !== "number" || coefficients === undefined) return undefined;
  if (ends.length > 2 || min > max)
    return reporter.error("bad-calibration", range.at, `${quote(range.text)} is not a range; write it as low..high`);
  return { min, max, origin: 0, coefficients };
}

/** On a `whole` field, `0..99` and `100..199` leave no gap. On a float, pieces share their ends and the upper one applies. */
export function resolvePiecewise(node: Node, whole: boolean, reporter: Reporter): PlainConversion | undefined {
  const rows = items(child(node, "piecewise")).map((item) => ({ at: item.at, piece: resolvePiece(item, reporter) }));
  if (!rows.every((row): row is typeof row & { piece: Piece } => row.piece !== undefined)) return undefined;
  rows.sort((a, b) => a.piece.min - b.piece.min);
  rows.forEach(({ at, piece }, i) => {
    const before = rows[i - 1];
    if (before === undefined) return;
    const next = whole ? Math.floor(before.piece.max) + 1 : before.piece.max;
    const start = whole ? Math.ceil(piece.min) : piece.min;
    const other = note(before.at, `the piece that ends at ${before.piece.max} is here`);
    if (start < next)
      reporter.error("bad-calibration", at, `this piece overlaps the one before it; start it at ${next}`, other);
    if (start > next)
      reporter.warn(
        "calibration-gap",
        at,
        `raw values between ${before.piece.max} and ${piece.min} have no piece and decode as NaN; add one if the ICD has it`,
        other,
      );
  });
  const pieces = rows.map(({ piece }) => piece).reverse();
  return {
    kind: "curve",
    pieces,
    text: `calibrated in ${pieces.length} pieces from ${pieces.at(-1)!.min} to ${pieces[0]!.max}`,
  };
}

export function resolveTable(node: Node, reporter: Reporter): PlainConversion | undefined {
  const table = child(node, "table");
  if (isDamaged(table)) return undefined;
  const rows = items(table).map((row) => items(row).map((cell) => ratioOf(cell as Scalar, reporter)));
  if (!rows.every((row) => row.every((cell) => cell !== undefined))) return undefined;
  const points = rows.map((row) => row.map(toNumber) as [number, number]);
  const unordered = points.findIndex(([raw], i) => i > 0 && raw <= points[i - 1]![0]);
  if (unordered >= 0) {
    return reporter.error(
      "bad-calibration",
      items(table)[unordered]!.at,
      "a table's raw values must rise; sort the points, each as [raw, value]",
    );
  }
  const step = text(node, "interpolation") === "step";
  const beyond = flag(node, "extrapolate");
  const pieces = points.map(([raw, value], i): Piece => {
    const [from, to] = i + 1 < points.length ? [points[i]!, points[i + 1]!] : [points[i - 1]!, points[i]!];
    const max = points[i + 1]?.[0] ?? (beyond ? Infinity : raw);
    const coefficients = step ? [value] : [value, (to[1] - from[1]) / (to[0] - from[0])];
    return { min: i === 0 && beyond ? -Infinity : raw, max, origin: raw, coefficients };
  });
  return {
    kind: "curve",
    pieces: pieces.reverse(),
    text: `${step ? "step" : "linear"} table of ${points.length} points from ${points[0]![0]} to ${points.at(-1)![0]}`,
  };
}
