// Times import, check and generate on definitions of growing size. Time in proportion to size gives a ratio of 10 or less.

import { log } from "node:console";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, seconds } from "./command.js";

const SIZES = [2000, 20000];
const range = (count) => Array.from({ length: count }, (_, i) => i);

/** A third of the parameters have states and a third a calibration, each with a type of its own. */
function xtce(count, perPacket) {
  const encoding = (bits, content = "") => `<IntegerDataEncoding sizeInBits="${bits}">${content}</IntegerDataEncoding>`;
  const line = (i) =>
    `<DefaultCalibrator><PolynomialCalibrator><Term exponent="1" coefficient="0.${i}"/></PolynomialCalibrator></DefaultCalibrator>`;
  const states = (i) =>
    `<EnumerationList><Enumeration value="0" label="OFF"/><Enumeration value="1" label="ON${i % 300}"/></EnumerationList>`;
  const type = (i) =>
    [
      `<IntegerParameterType name="T${i}">${encoding(16)}</IntegerParameterType>`,
      `<FloatParameterType name="T${i}"><UnitSet><Unit>V</Unit></UnitSet>${encoding(12, line(i))}</FloatParameterType>`,
      `<EnumeratedParameterType name="T${i}">${encoding(4)}${states(i)}</EnumeratedParameterType>`,
    ][i % 3];
  const header = [3, 1, 1, 11, 2, 14, 16];
  const entries = (names) =>
    `<EntryList>${names.map((name) => `<ParameterRefEntry parameterRef="${name}"/>`).join("\n")}</EntryList>`;
  return [
    '<SpaceSystem name="big"><TelemetryMetaData><ParameterTypeSet>',
    ...header.map((bits, i) => `<IntegerParameterType name="H${i}">${encoding(bits)}</IntegerParameterType>`),
    ...range(count).map(type),
    "</ParameterTypeSet><ParameterSet>",
    ...header.map((_, i) => `<Parameter name="H${i}" parameterTypeRef="H${i}"/>`),
    ...range(count).map((i) => `<Parameter name="P${i}" parameterTypeRef="T${i}" shortDescription="Parameter ${i}"/>`),
    `</ParameterSet><ContainerSet><SequenceContainer name="Header" abstract="true">${entries(header.map((_, i) => `H${i}`))}</SequenceContainer>`,
    ...range(count / perPacket).map(
      (apid) =>
        `<SequenceContainer name="Packet${apid}">${entries(range(perPacket).map((i) => `P${apid * perPacket + i}`))}<BaseContainer containerRef="Header">` +
        `<RestrictionCriteria><Comparison parameterRef="H3" value="${apid}"/></RestrictionCriteria></BaseContainer></SequenceContainer>`,
    ),
    "</ContainerSet></TelemetryMetaData></SpaceSystem>",
  ].join("\n");
}

function csv(count, perPacket) {
  const rest = (i) => ["16,,,", `12,V,0.${i},`, `4,,,0=OFF; 1=ON${i % 300}`][i % 3];
  const row = (i) =>
    `Packet${Math.floor(i / perPacket)},${Math.floor(i / perPacket)},P${i},Parameter ${i},uint,${rest(i)}`;
  return ["Packet,APID,Name,Description,Type,Bits,Unit,Scale,States", ...range(count).map(row)].join("\n");
}

log(`Processor seconds for ${SIZES.join(" and ")} parameters`);
for (const [label, write, perPacket] of [
  ["XTCE, 100 a packet", xtce, 100],
  ["CSV, one packet", csv, undefined],
]) {
  const [small, large] = SIZES.map((count) => {
    writeFileSync(join(folder, "big"), write(count, perPacket ?? count));
    rmSync(join(folder, "out"), { recursive: true, force: true });
    return [
      seconds("import", "big", "--out", "big.yaml"),
      seconds("check", "big.yaml"),
      seconds("generate", "big.yaml", "--out", "out"),
    ];
  });
  const cells = ["import", "check", "generate"].map(
    (step, i) => `${step} ${small[i].toFixed(1)}, ${large[i].toFixed(1)} (x${(large[i] / small[i]).toFixed(1)})`,
  );
  log(`${label}: ${cells.join("; ")}`);
}
