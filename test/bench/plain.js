// The same packets by plain DataView code, with no framing and no checks.

function words(type, count, read) {
  const items = new type(slab(count * type.BYTES_PER_ELEMENT), taken, count);
  read(items);
  return items;
}

let [buffer, taken, used] = [new ArrayBuffer(0), 0, 0];

function slab(size) {
  if (used + size > buffer.byteLength) [buffer, used] = [new ArrayBuffer(65536), 0];
  taken = used;
  used += (size + 3) & ~3;
  return buffer;
}

const int16s = (view, at, count) =>
  words(Int16Array, count, (items) => {
    for (let i = 0; i < count; i++) items[i] = view.getInt16(at + i * 2);
  });
const int32s = (view, at, count) =>
  words(Int32Array, count, (items) => {
    for (let i = 0; i < count; i++) items[i] = view.getInt32(at + i * 4);
  });
const uint12s = (view, at, count) =>
  words(Uint16Array, count, (items) => {
    for (let i = 0; i < count; i += 2, at += 3) {
      items[i] = view.getUint16(at) >>> 4;
      items[i + 1] = view.getUint16(at + 1) & 0xfff;
    }
  });

function eachPacket(read) {
  return (chunk) => {
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    const packets = [];
    for (let at = 0; at < chunk.length; at += view.getUint16(at + 4) + 7)
      packets.push(read(view, at, view.getUint32(at)));
    return packets;
  };
}

export const noaa20 = eachPacket((view, at, head) => ({
  version: head >>> 29,
  packetType: (head >>> 28) & 1,
  hasSecondaryHeader: (head >>> 27) & 1,
  apid: (head >>> 16) & 0x7ff,
  sequenceFlags: (head >>> 14) & 3,
  sequenceCount: head & 0x3fff,
  dataLength: view.getUint16(at + 4),
  day: view.getUint16(at + 6),
  millisecond: view.getUint32(at + 8),
  microsecond: view.getUint16(at + 12),
  spacecraft: view.getUint8(at + 14),
  orbitDay: view.getUint16(at + 15),
  orbitMillisecond: view.getUint32(at + 17),
  orbitMicrosecond: view.getUint16(at + 21),
  x: view.getFloat32(at + 23),
  y: view.getFloat32(at + 27),
  z: view.getFloat32(at + 31),
  vx: view.getFloat32(at + 35),
  vy: view.getFloat32(at + 39),
  vz: view.getFloat32(at + 43),
  attitudeDay: view.getUint16(at + 47),
  attitudeMillisecond: view.getUint32(at + 49),
  attitudeMicrosecond: view.getUint16(at + 53),
  q1: view.getFloat32(at + 55),
  q2: view.getFloat32(at + 59),
  q3: view.getFloat32(at + 63),
  q4: view.getFloat32(at + 67),
}));

export const cpr = eachPacket((view, at, head) => ({
  version: head >>> 29,
  packetType: (head >>> 28) & 1,
  hasSecondaryHeader: (head >>> 27) & 1,
  apid: (head >>> 16) & 0x7ff,
  sequenceFlags: (head >>> 14) & 3,
  sequenceCount: head & 0x3fff,
  dataLength: view.getUint16(at + 4),
  pus: view.getUint8(at + 6),
  service: view.getUint8(at + 7),
  subtype: view.getUint8(at + 8),
  destination: view.getUint8(at + 9),
  coarse: view.getUint32(at + 10),
  fineHigh: view.getUint16(at + 14),
  fineLow: view.getUint8(at + 16),
  timeFlags: view.getUint8(at + 17),
  stateFlags: view.getUint32(at + 18),
  ispVersion: view.getUint16(at + 22),
  offsetTicks: view.getUint32(at + 24),
  frameNumber: view.getUint32(at + 28),
  averageCount: view.getUint16(at + 32),
  echo: int16s(view, at + 34, 218),
  noise: view.getInt16(at + 470),
  dopplerReal: int32s(view, at + 472, 218),
  dopplerImaginary: int32s(view, at + 1344, 218),
  calAverageCount: view.getInt16(at + 2216),
  calHot: view.getInt16(at + 2218),
  calNormal: view.getInt16(at + 2220),
  txMonitor: int16s(view, at + 2222, 34),
  dopplerReferenceLog: int16s(view, at + 2290, 34),
  dopplerReferenceReal: view.getInt32(at + 2358),
  dopplerReferenceImaginary: view.getInt32(at + 2362),
  errorFlags: view.getUint16(at + 2366),
  crc: view.getUint16(at + 2368),
}));

export const modis = eachPacket((view, at, head) => ({
  version: head >>> 29,
  packetType: (head >>> 28) & 1,
  hasSecondaryHeader: (head >>> 27) & 1,
  apid: (head >>> 16) & 0x7ff,
  sequenceFlags: (head >>> 14) & 3,
  sequenceCount: head & 0x3fff,
  dataLength: view.getUint16(at + 4),
  day: view.getUint16(at + 6),
  millisecond: view.getUint32(at + 8),
  microsecond: view.getUint16(at + 12),
  quickLook: view.getUint8(at + 14) >>> 7,
  content: (view.getUint8(at + 14) >>> 4) & 7,
  scanCount: (view.getUint8(at + 14) >>> 1) & 7,
  mirrorSide: view.getUint8(at + 14) & 1,
  isCalibration: view.getUint8(at + 15) >>> 7,
  source: (view.getUint16(at + 15) >>> 4) & 0x7ff,
  configuration: (view.getUint16(at + 16) >>> 2) & 0x3ff,
  scienceState: (view.getUint8(at + 17) >>> 1) & 1,
  scienceAbnormal: view.getUint8(at + 17) & 1,
  words: uint12s(view, at + 18, ((view.getUint16(at + 4) - 11) / 3) * 2),
}));
