// What a user can say of a table that the table itself does not.

const NAMED = {
  name: "mnemonic name fieldname parametername parameter field param paramname tlmname telemetryname telemetrypoint itemname item signalname signal channelname variable variablename identifier tlmmnemonic telemetrymnemonic",
  packet: "packetname packetshortname packetdisplayname packet pktname pkt packetmnemonic messagename message",
  apid: "apid apiddecimal apiddec apidhex packetapid applicationid applicationprocessid",
  type: "datatype type fieldtype parametertype rawtype encoding format dataformat representation",
  bits: "bitlength lengthinbits lengthbits sizeinbits sizebits bitsize bitwidth widthbits widthinbits numbits nbits numberofbits noofbits bitcount lenbits datasizebits fieldsizebits fieldlengthbits bits",
  bytes:
    "bytelength lengthinbytes lengthbytes sizeinbytes sizebytes bytesize numbytes nbytes numberofbytes noofbytes bytecount lenbytes lengthoctets sizeoctets datasizebytes bytes octets",
  size: "datasize size length len width fieldsize fieldlength fieldwidth",
  byte: "startbyte byteoffset offsetbytes offsetbyte offsetinbytes byteposition bytepos byte bytenumber byteno byteindex startoctet octetoffset octet positionbytes",
  word: "startword wordoffset word wordnumber wordno wordindex",
  bit: "startbitinbyte bitinbyte bitoffset startbit offsetbits offsetbit offsetinbits bitposition bitpos bitstart firstbit bitrange bit bitnumber bitno positionbits",
  position: "position start pos location startposition",
  offset: "offset",
  count: "count arraysize arraylength dimension dimensions elements repeat repetitions numelements",
  arrayOrder: "arrayorder",
  byteOrder: "byteorder endianness endian endianess",
  unit: "units unit engunits engunit engineeringunits engineeringunit mnemonicunit uom",
  doc: "description shortdescription longdescription packetdescription desc definition comment comments notes note remarks",
  lsb: "lsb scale scalefactor scaling factor slope gain resolution multiplier lsbvalue",
  bias: "bias intercept caloffset calibrationoffset valueoffset",
  calibrationType: "calibrationtype mnemoniccalibrationtype conversiontype convertas",
  formula:
    "conversionformula formula calibration mnemoniccalibrationvalues equation polynomial coefficients conversion transferfunction",
  states: "states enumeration enumerations enum enums enumvalues statevalues values discretes",
  value: "value rawvalue code statevalue fixedvalue raw",
  label: "state label statename statetext text meaning",
  low: "lowvalue rawlow rawmin lowraw from",
  high: "highvalue rawhigh rawmax highraw to",
  min: "redlow redlowlimit lowred criticallow min minimum lowlimit lowerlimit minvalue",
  warnMin: "yellowlow yellowlowlimit lowyellow warninglow warnlow warnmin",
  warnMax: "yellowhigh yellowhighlimit highyellow warninghigh warnhigh warnmax",
  max: "redhigh redhighlimit highred criticalhigh max maximum highlimit upperlimit maxvalue",
  applyTo: "applyto",
  packetBytes: "packetsizebytes packetlengthbytes",
  packetBits: "maxlengthbits packetsizebits packetlengthbits",
} as const;

/** What a column holds. docs/import.md explains each. */
export type Role = keyof typeof NAMED | `c${number}` | "ignore";

/** The header spellings of each kind of column, in lower case and without spaces or marks. The likeliest come first. */
export const SPELLINGS: Readonly<Record<Role, string>> = {
  ...NAMED,
  ...Object.fromEntries(
    Array.from({ length: 10 }, (_, i) => [`c${i}`, `c${i} a${i} coeff${i} coef${i} coefficient${i}`]),
  ),
  ignore: "sequence seq no index row segnumber mnemoniclength",
};

export interface SheetOptions {
  /** What columns mean, by their headers. */
  readonly columns?: ReadonlyMap<string, Role> | undefined;
  /** By the packet's name, or by "" for the only packet. */
  readonly apids?: ReadonlyMap<string, number> | undefined;
  /** The name of a packet that its table does not name. */
  readonly packet?: string | undefined;
  /** Whether bit 0 is the most or the least significant. */
  readonly bitNumbering?: "msb0" | "lsb0" | undefined;
  /** The number of a packet's first byte or word. */
  readonly countFrom?: 0 | 1 | undefined;
  /** `none` for records that are not space packets. */
  readonly header?: "ccsds" | "none" | undefined;
}
