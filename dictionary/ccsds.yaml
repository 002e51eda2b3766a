# yaml-language-server: $schema=schema.json
decom: 1
name: ccsds
doc: The CCSDS space packet, as a header to extend and as a packet with undefined data.
source: { document: CCSDS 133.0-B, revision: "2", title: Space Packet Protocol }

enums:
  PacketType: { 0: telemetry, 1: telecommand }
  SequenceFlags: { 0: continuation, 1: first, 2: last, 3: unsegmented }

packets:
  SpacePacket:
    doc: The primary header of a space packet.
    ref: "4.1.3"
    abstract: true
    framing:
      size: dataLength + 7
      apid: apid
      counter: sequenceCount
      segments: sequenceFlags
      idle: { apid: 0x7FF }
      expected: { version: 0 }
      typical: { packetType: telemetry, sequenceFlags: unsegmented }
    fields:
      - { name: version, type: u3, bit: 0, default: 0, doc: Packet version number. }
      - { name: packetType, type: u1, bit: 3, enum: PacketType, default: telemetry }
      - { name: hasSecondaryHeader, type: bool, bit: 4, default: false }
      - { name: apid, type: u11, bit: 5, doc: Application process identifier. }
      - { name: sequenceFlags, type: u2, bit: 16, enum: SequenceFlags, default: unsegmented, doc: The packet's place in a group. }
      - { name: sequenceCount, type: u14, bit: 18, default: 0, doc: Counts packets modulo 16384. }
      - { name: dataLength, type: u16, bit: 32, doc: "The bytes that follow the primary header, less one." }

  AnyPacket:
    doc: Any space packet, with its data left as bytes.
    extends: SpacePacket
    group: { name: Segmented, data: data }
    fields:
      - { name: data, type: bytes, length: rest, ref: "4.1.4", doc: "The packet data field, with any secondary header." }
