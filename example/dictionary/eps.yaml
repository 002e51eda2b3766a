decom: 1
name: eps
doc: The power subsystem of an invented satellite.
source: { document: EPS-ICD-001, revision: B }
imports: [ccsds]

enums:
  Mode: { 0: SAFE, 1: NOMINAL }

structs:
  Status:
    size: 1
    fields:
      - { name: mode, type: u3, enum: Mode }
      - { spare: 5 }

packets:
  Housekeeping:
    extends: SpacePacket
    when: { apid: 0x10 }
    ref: Table 4-1
    fields:
      - { name: status, type: Status }
      - { name: volts, type: u16, lsb: 1/1000, unit: V, limits: { min: 22, warnMin: 24, max: 34 } }
      - { name: current, type: i16, lsb: 1/100, unit: A }
  Battery:
    extends: SpacePacket
    when: { apid: 0x11 }
    ref: Table 4-2
    fields:
      - { name: status, type: Status }
      - { name: charge, type: u8, unit: "%" }
      - { name: cycles, type: u16 }
