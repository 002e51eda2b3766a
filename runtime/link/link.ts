/** The order and sign of the two symbols of the rate 1/2, K=7 code. `ccsds` is 171 octal, then 133 inverted. */
export const CONVENTIONS = ["ccsds", "dsn", "ccsds-uninverted", "dsn-uninverted"] as const;
export const LINE_CODES = ["nrz-l", "nrz-m", "nrz-m-iq"] as const;
export const SYMBOL_FORMATS = ["hard", "soft", "soft-unsigned"] as const;

/** A downlink, as far as the station has left it coded. These are the keys of a dictionary's `links`. */
export interface Link {
  /** AOS (CCSDS 732.0-B) or TM (CCSDS 132.0-B) transfer frames. */
  readonly frame: "aos" | "tm";
  /** In bytes, with the marker and the check symbols. */
  readonly size: number;
  /** The marker before each frame, as 2 to 8 bytes of hex. Without one, frames follow each other from byte 0. */
  readonly sync?: string | undefined;
  readonly randomized?: boolean | undefined;
  /** The (255,223) code in the dual basis. It is shortened if `size` leaves a codeword fewer than 255 bytes. */
  readonly reedSolomon?: { readonly interleave: number } | undefined;
  /** Frames of any other spacecraft are reported and dropped. */
  readonly spacecraft?: number | undefined;
  /** Whether frames have an operational control field. A TM frame says so itself when it is decoded. */
  readonly ocf?: boolean | undefined;
  /** Whether frames end in a CRC. */
  readonly fecf?: boolean | undefined;
  /** The bytes of an AOS frame's insert zone. */
  readonly insertZone?: number | undefined;
  /** `nrz-m-iq` is NRZ-M on the even and the odd bits separately. */
  readonly lineCode?: (typeof LINE_CODES)[number] | undefined;
  readonly convolutional?: (typeof CONVENTIONS)[number] | undefined;
  /** `hard`: eight to a byte. `soft`: a signed byte each, from 0 up for a one. `soft-unsigned`: from 128 up. */
  readonly symbols?: (typeof SYMBOL_FORMATS)[number] | undefined;
}

/** Of a frame, and also of a space packet. */
export const HEADER_SIZE = 6;
/** Check symbols in a Reed-Solomon codeword. */
export const CHECK_SIZE = 32;
/** An 11-bit pointer must reach all of a frame's data. */
const MAX_FRAME_SIZE = 2048;

export function markerOf({ sync = "" }: Link): Uint8Array {
  return Uint8Array.from(sync.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** The bytes of a transfer frame, without the marker and the check symbols. */
export function frameSizeOf(link: Link): number {
  return link.size - markerOf(link).length - CHECK_SIZE * (link.reedSolomon?.interleave ?? 0);
}

function isWithin(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

type Fault = readonly [key: keyof Link, message: string];

function sizeFault(link: Link): string | undefined {
  const { size, frame, insertZone = 0 } = link;
  const interleave = link.reedSolomon?.interleave ?? 0;
  const marker = markerOf(link).length;
  const own = frameSizeOf(link);
  const least = HEADER_SIZE + (frame === "aos" ? 2 + insertZone : 0) + (link.ocf ? 4 : 0) + (link.fecf ? 2 : 0) + 1;
  if (!Number.isInteger(size) || own < least)
    return `a size of ${size} leaves no room for data; with its marker, headers and checks this link needs at least ${size - own + least} bytes`;
  if (interleave > 0 && (size - marker > 255 * interleave || (size - marker) % interleave !== 0)) {
    const hint = marker === 0 ? "; if the size includes a marker, give `sync`" : "";
    return `${size - marker} bytes${marker > 0 ? " after the marker" : ""} do not make ${interleave} equal codeword${interleave > 1 ? "s" : ""} of at most 255; the full code has a size of ${marker + 255 * interleave}${hint}`;
  }
  return own > MAX_FRAME_SIZE ? `a frame has at most ${MAX_FRAME_SIZE} bytes, but this one has ${own}` : undefined;
}

/** What keeps a link from working, each with the key that is at fault. */
export function linkFaults(link: Link): Fault[] {
  const { frame, sync, spacecraft = 0, insertZone = 0, reedSolomon } = link;
  const faults: Fault[] = [];
  const choices = { frame: ["aos", "tm"], lineCode: LINE_CODES, convolutional: CONVENTIONS, symbols: SYMBOL_FORMATS };
  for (const [key, known] of Object.entries(choices) as [keyof typeof choices, readonly unknown[]][]) {
    if ((key === "frame" || link[key] !== undefined) && !known.includes(link[key]))
      faults.push([key, `${key} must be one of ${known.join(", ")}`]);
  }
  if (sync !== undefined && !/^([\da-f]{2}){2,8}$/i.test(sync))
    faults.push(["sync", 'a marker is 2 to 8 bytes of hex, such as "1ACFFC1D"']);
  if (reedSolomon !== undefined && !isWithin(reedSolomon.interleave, 1, 8))
    faults.push(["reedSolomon", "the interleave must be 1 to 8"]);
  if (!isWithin(insertZone, 0, frame === "tm" ? 0 : MAX_FRAME_SIZE)) {
    const tm = "only AOS frames have an insert zone; a TM frame announces its secondary header itself";
    faults.push(["insertZone", frame === "tm" ? tm : `an insert zone has 0 to ${MAX_FRAME_SIZE} bytes`]);
  }
  const size = faults.length === 0 ? sizeFault(link) : undefined;
  if (size !== undefined) faults.push(["size", size]);
  const most = frame === "tm" ? 1023 : 255;
  if (!isWithin(spacecraft, 0, most))
    faults.push([
      "spacecraft",
      `the spacecraft id of ${frame.toUpperCase()} frames is 0 to ${most}, not ${spacecraft}`,
    ]);
  if (link.convolutional !== undefined && sync === undefined)
    faults.push(["convolutional", "frames cannot be found in a convolutional code without a marker; give `sync`"]);
  return faults;
}

export function checkLink(link: Link): void {
  const faults = linkFaults(link).map(([, message]) => message);
  if (faults.length > 0) throw new RangeError(`the link cannot work: ${faults.join("; ")}`);
}
