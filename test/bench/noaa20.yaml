decom: 1
name: noaa20
imports: [ccsds]

packets:
  Ephemeris:
    extends: SpacePacket
    when: { apid: 11 }
    size: 71
    doc: The attitude and ephemeris packet of NOAA-20, with the plain numbers that its definition gives.
    fields:
      - { name: day, type: u16 }
      - { name: millisecond, type: u32 }
      - { name: microsecond, type: u16 }
      - { name: spacecraft, type: u8 }
      - { name: orbitDay, type: u16 }
      - { name: orbitMillisecond, type: u32 }
      - { name: orbitMicrosecond, type: u16 }
      - { name: x, type: f32 }
      - { name: y, type: f32 }
      - { name: z, type: f32 }
      - { name: vx, type: f32 }
      - { name: vy, type: f32 }
      - { name: vz, type: f32 }
      - { name: attitudeDay, type: u16 }
      - { name: attitudeMillisecond, type: u32 }
      - { name: attitudeMicrosecond, type: u16 }
      - { name: q1, type: f32 }
      - { name: q2, type: f32 }
      - { name: q3, type: f32 }
      - { name: q4, type: f32 }
