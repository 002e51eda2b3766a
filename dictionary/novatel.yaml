# yaml-language-server: $schema=schema.json
decom: 1
name: novatel
doc: >-
  Binary logs of NovAtel OEM4 receivers, such as those of e-POP's GAP. The layouts are those that RTKLIB and GAVLab's
  novatel driver read, and have not been compared with the manual.
source:
  document: OEM4 User Manual Volume 2
  revision: "18"

anchors:
  - &angle { type: i32, lsb: 2^-31 * 3.1415926535898, unit: rad }
  - &harmonic { type: i16, lsb: 2^-29, unit: rad }
  - &radius { type: i16, lsb: 2^-5, unit: m }
  - &rate { lsb: 2^-43 * 3.1415926535898, unit: rad/s }
  - &preamble { name: preamble, type: u8, const: 0x8B }
  - &telemetry { name: telemetry, type: u16, doc: The rest of the telemetry word. }
  - &timeOfWeek { name: timeOfWeek, type: u17, bit: 24, lsb: 6, unit: s, doc: When the next subframe starts. }
  - &alert { name: alert, type: bool }
  - &antiSpoofing { name: antiSpoofing, type: bool }

times:
  GpsTime:
    epoch: 1980-01-06
    scale: gps
    fields:
      - { name: week, type: u16, tick: 604800 }
      - { name: milliseconds, type: u32, tick: 1e-3, limits: { max: 604799999 } }

checksums:
  novatel-crc32: { width: 32, polynomial: 0x04C11DB7, init: 0, reflected: true, xorOut: 0 }

enums:
  TimeStatus:
    20: UNKNOWN
    60: APPROXIMATE
    80: COARSEADJUSTING
    100: COARSE
    120: COARSESTEERING
    130: FREEWHEELING
    140: FINEADJUSTING
    160: FINE
    180: FINESTEERING
    200: SATTIME
  SolutionStatus:
    0: SOL_COMPUTED
    1: INSUFFICIENT_OBS
    2: NO_CONVERGENCE
    3: SINGULARITY
    4: COV_TRACE
    5: TEST_DIST
    6: COLD_START
    7: V_H_LIMIT
    8: VARIANCE
    9: RESIDUALS
    10: DELTA_POS
    11: NEGATIVE_VAR
    13: INTEGRITY_WARNING
    14: INS_INACTIVE
    15: INS_ALIGNING
    16: INS_BAD
    17: IMU_UNPLUGGED
    18: PENDING
    19: INVALID_FIX
    20: UNAUTHORIZED
  SolutionType:
    0: NONE
    1: FIXEDPOS
    2: FIXEDHEIGHT
    4: FLOATCONV
    5: WIDELANE
    6: NARROWLANE
    8: DOPPLER_VELOCITY
    16: SINGLE
    17: PSRDIFF
    18: WAAS
    19: PROPAGATED
    20: OMNISTAR
    32: L1_FLOAT
    33: IONOFREE_FLOAT
    34: NARROW_FLOAT
    48: L1_INT
    49: WIDE_INT
    50: NARROW_INT
    51: RTK_DIRECT_INS
    64: OMNISTAR_HP
    65: OMNISTAR_XP
    66: CDGPS
  SatelliteSystem: { 0: GPS, 1: GLONASS, 2: SBAS }
  Signal:
    doc: The labels are those of GPS signals.
    0: L1_CA
    5: { label: P, erratum: Its band on an OEM4 is unverified. }
    9: L2_P_CODELESS

structs:
  MessageType:
    size: 1
    bitOrder: lsb-first
    fields:
      - { name: source, type: u5, default: 0, doc: Reserved on an OEM4. Recorded logs hold 2. }
      - { name: format, type: u2, enum: { 0: binary }, default: binary }
      - { name: isResponse, type: bool, default: false, doc: Whether this answers a command and is not a log. }

  TrackingStatus:
    icd: ch-tr-status
    size: 4
    bitOrder: lsb-first
    fields:
      - { name: state, type: u5 }
      - { name: channel, type: u5, bit: 5 }
      - { name: phaseLocked, type: bool, bit: 10 }
      - { name: parityKnown, type: bool, bit: 11 }
      - { name: codeLocked, type: bool, bit: 12 }
      - { name: correlator, type: u3, bit: 13 }
      - { name: system, type: u3, bit: 16, enum: SatelliteSystem }
      - { spare: 1 }
      - { name: grouped, type: bool, bit: 20 }
      - { name: signal, type: u5, bit: 21, enum: Signal }
      - { name: forwardErrorCorrection, type: bool, bit: 26 }
      - { name: primaryL1, type: bool, bit: 27 }
      - { name: halfCycleAdded, type: bool, bit: 28 }
      - { spare: 1 }
      - { name: prnLocked, type: bool, bit: 30 }
      - { name: forced, type: bool, bit: 31, doc: Whether the channel was assigned by command. }

  Observation:
    doc: One signal of one satellite.
    size: 44
    fields:
      - { name: prn, type: u16 }
      - { name: glonassFrequency, type: u16, byte: 2, default: 0, doc: 0 for GPS. }
      - { name: pseudorange, type: f64, byte: 4, unit: m }
      - { name: pseudorangeSigma, type: f32, byte: 12, unit: m }
      - { name: adr, type: f64, byte: 16, unit: cycles, doc: "Accumulated Doppler range, which is minus RINEX's carrier phase." }
      - { name: adrSigma, type: f32, byte: 24, unit: cycles }
      - { name: doppler, type: f32, byte: 28, unit: Hz }
      - { name: carrierToNoise, type: f32, byte: 32, unit: dB-Hz }
      - { name: lockTime, type: f32, byte: 36, unit: s }
      - { name: status, type: TrackingStatus, byte: 40 }

  CompressedObservation:
    doc: One signal of one satellite, packed from the lowest bit up.
    size: 24
    bitOrder: lsb-first
    fields:
      - { name: status, type: TrackingStatus }
      - { name: doppler, type: i28, bit: 32, lsb: 1/256, unit: Hz }
      - { name: pseudorange, type: u36, bit: 60, lsb: 1/128, unit: m }
      - { name: wrappedAdr, type: i32, bit: 96, lsb: 1/256, unit: cycles, doc: Accumulated Doppler range modulo 2^23 cycles. }
      - name: pseudorangeSigma
        type: u4
        bit: 128
        unit: m
        table: [[0, 0.05], [1, 0.075], [2, 0.113], [3, 0.169], [4, 0.253], [5, 0.38], [6, 0.57], [7, 0.854],
          [8, 1.281], [9, 2.375], [10, 4.75], [11, 9.5], [12, 19], [13, 38], [14, 76], [15, 152]]
        interpolation: step
      - { name: adrSigma, type: u4, bit: 132, lsb: 1/512, bias: 1/512, unit: cycles }
      - { name: prn, type: u8, bit: 136 }
      - { name: lockTime, type: u21, bit: 144, lsb: 1/32, unit: s }
      - { name: carrierToNoise, type: u5, bit: 165, bias: 20, unit: dB-Hz }
      - { spare: 22, bit: 170 }
      - name: adr
        if: { status.system: GPS, status.signal: [L1_CA, L2_P_CODELESS] }
        derived: >-
          wrappedAdr - 8388608 * round(
          (pseudorange / (status.signal == "L1_CA" ? 0.1902936727984 : 0.2442102134246) + wrappedAdr) / 8388608)
        unit: cycles
        doc: >-
          Accumulated Doppler range, unwrapped to lie nearest minus the pseudorange, for the signals whose wavelength is
          known. It can differ from RANGE's by a multiple of 2^23 cycles.

  Subframe1:
    doc: The clock subframe of the GPS navigation message, without parity.
    size: 30
    byteOrder: big
    fields:
      - *preamble
      - *telemetry
      - *timeOfWeek
      - *alert
      - *antiSpoofing
      - { name: id, type: u3, bit: 43, const: 1 }
      - { spare: 2 }
      - { name: week, type: u10, bit: 48, doc: Modulo 1024. }
      - { name: l2Code, type: u2, bit: 58 }
      - { name: uraIndex, type: u4, bit: 60, doc: The index of the user range accuracy. }
      - { name: health, type: u6, bit: 64 }
      - { name: iodcHigh, type: u2, bit: 70 }
      - { name: l2PFlag, type: u1, bit: 72 }
      - { spare: 7 }
      - { spare: 80 }
      - { name: tgd, type: i8, bit: 160, lsb: 2^-31, unit: s }
      - { name: iodcLow, type: u8, bit: 168 }
      - { name: toc, type: u16, bit: 176, lsb: 16, unit: s }
      - { name: af2, type: i8, bit: 192, lsb: 2^-55, unit: s/s^2 }
      - { name: af1, type: i16, bit: 200, lsb: 2^-43, unit: s/s }
      - { name: af0, type: i22, bit: 216, lsb: 2^-31, unit: s }
      - { spare: 2 }
      - { name: iodc, derived: iodcHigh << 8 | iodcLow }

  Subframe2:
    doc: The first orbit subframe, without parity. Semicircles are converted to radians.
    size: 30
    byteOrder: big
    fields:
      - *preamble
      - *telemetry
      - *timeOfWeek
      - *alert
      - *antiSpoofing
      - { name: id, type: u3, bit: 43, const: 2 }
      - { spare: 2 }
      - { name: iode, type: u8, bit: 48 }
      - { name: crs, <<: *radius, bit: 56 }
      - { name: deltaN, type: i16, <<: *rate, bit: 72 }
      - { name: m0, <<: *angle, bit: 88 }
      - { name: cuc, <<: *harmonic, bit: 120 }
      - { name: eccentricity, type: u32, bit: 136, lsb: 2^-33 }
      - { name: cus, <<: *harmonic, bit: 168 }
      - { name: sqrtA, type: u32, bit: 184, lsb: 2^-19, unit: m^0.5 }
      - { name: toe, type: u16, bit: 216, lsb: 16, unit: s }
      - { name: fitIntervalFlag, type: u1, bit: 232 }
      - { spare: 7 }

  Subframe3:
    doc: The second orbit subframe, without parity. Semicircles are converted to radians.
    size: 30
    byteOrder: big
    fields:
      - *preamble
      - *telemetry
      - *timeOfWeek
      - *alert
      - *antiSpoofing
      - { name: id, type: u3, bit: 43, const: 3 }
      - { spare: 2 }
      - { name: cic, <<: *harmonic, bit: 48 }
      - { name: omega0, <<: *angle, bit: 64, doc: The longitude of the ascending node. }
      - { name: cis, <<: *harmonic, bit: 96 }
      - { name: i0, <<: *angle, bit: 112 }
      - { name: crc, <<: *radius, bit: 144 }
      - { name: omega, <<: *angle, bit: 160, doc: The argument of perigee. }
      - { name: omegaDot, type: i24, <<: *rate, bit: 192 }
      - { name: iode, type: u8, bit: 216 }
      - { name: iDot, type: i14, <<: *rate, bit: 224 }
      - { spare: 2 }

packets:
  Message:
    doc: A binary message with the long header.
    abstract: true
    byteOrder: little
    framing: { size: bodyLength + 32, apid: messageId }
    fields:
      - { name: sync, type: bytes, length: 3, const: AA4412 }
      - { name: headerLength, type: u8, byte: 3, const: 28 }
      - { name: messageId, type: u16, byte: 4 }
      - { name: messageType, type: MessageType, byte: 6 }
      - { name: port, type: u8, byte: 7, default: 0x20, doc: The low byte of the port's code. COM1 is 0x20. }
      - { name: bodyLength, type: u16, byte: 8, doc: The bytes between the header and the checksum. }
      - { name: sequence, type: u16, byte: 10, default: 0, doc: How many related logs are still to come. }
      - { name: idleTime, type: u8, byte: 12, lsb: 0.5, unit: "%", limits: { max: 100 }, doc: Of the receiver's processor. }
      - { name: timeStatus, type: u8, byte: 13, enum: TimeStatus }
      - { name: week, type: u16, byte: 14, doc: "The GPS week, with no rollover." }
      - { name: milliseconds, type: u32, byte: 16, unit: ms, limits: { max: 604799999 }, doc: Of the GPS week. }
      - { name: time, derived: "GpsTime(week, milliseconds)", if: timeStatus != "UNKNOWN" }
      - { name: receiverStatus, type: u32, byte: 20 }
      - { name: reserved, type: u16, byte: 24, default: 0 }
      - { name: softwareBuild, type: u16, byte: 26 }
    trailer:
      - { name: checksum, type: u32, checksum: novatel-crc32 }

  Log:
    doc: A log whose body is defined. A response to a command is never one.
    extends: Message
    abstract: true
    when: { messageType.format: binary, messageType.isResponse: false }

  GpsEphem:
    doc: The ephemeris of one satellite, as the receiver has decoded it.
    icd: GPSEPHEM
    extends: Log
    when: { messageId: 7 }
    size: 256
    fields:
      - { name: prn, type: u32, byte: 28 }
      - { name: timeOfWeek, type: f64, unit: s }
      - { name: health, type: u32 }
      - { name: iode1, type: u32 }
      - { name: iode2, type: u32 }
      - { name: ephemerisWeek, type: u32 }
      - { name: zWeek, type: u32, doc: The week of the subframes' Z count. }
      - { name: toe, type: f64, byte: 60, unit: s }
      - { name: semiMajorAxis, type: f64, unit: m, doc: "The axis itself, not its root." }
      - { name: deltaN, type: f64, unit: rad/s }
      - { name: m0, type: f64, unit: rad }
      - { name: eccentricity, type: f64 }
      - { name: omega, type: f64, unit: rad, doc: The argument of perigee. }
      - { name: cuc, type: f64, unit: rad }
      - { name: cus, type: f64, unit: rad }
      - { name: crc, type: f64, unit: m }
      - { name: crs, type: f64, unit: m }
      - { name: cic, type: f64, unit: rad }
      - { name: cis, type: f64, unit: rad }
      - { name: i0, type: f64, unit: rad }
      - { name: iDot, type: f64, unit: rad/s }
      - { name: omega0, type: f64, unit: rad, doc: The longitude of the ascending node. }
      - { name: omegaDot, type: f64, unit: rad/s }
      - { name: iodc, type: u32, byte: 188 }
      - { name: toc, type: f64, unit: s }
      - { name: tgd, type: f64, unit: s }
      - { name: af0, type: f64, unit: s }
      - { name: af1, type: f64, unit: s/s }
      - { name: af2, type: f64, unit: s/s^2 }
      - { name: antiSpoofing, type: u32, byte: 232, enum: { 0: off, 1: on } }
      - { name: meanMotion, type: f64, unit: rad/s, doc: With `deltaN` applied. }
      - { name: uraVariance, type: f64, unit: m^2, doc: The square of the user range accuracy. }

  IonUtc:
    doc: The ionospheric model, and how GPS time relates to UTC.
    icd: IONUTC
    erratum: The layout has not been checked against a recording.
    extends: Log
    when: { messageId: 8 }
    size: 140
    fields:
      - { name: alpha, type: f64, count: 4, byte: 28 }
      - { name: beta, type: f64, count: 4 }
      - { name: utcWeek, type: u32, byte: 92 }
      - { name: tot, type: u32, byte: 96, unit: s, doc: The reference time of `a0` and `a1`. }
      - { name: a0, type: f64, byte: 100, unit: s }
      - { name: a1, type: f64, byte: 108, unit: s/s }
      - { name: leapWeek, type: u32, icd: wn lsf, doc: The week of the announced leap second. }
      - { name: leapDay, type: u32, icd: dn, doc: "Its day, from 1 for Sunday." }
      - { name: leapSeconds, type: i32, byte: 124, unit: s, icd: deltat ls, doc: GPS time less UTC. }
      - { name: futureLeapSeconds, type: i32, unit: s, icd: deltat lsf, doc: The same after the announced leap second. }
      - { name: utcDifference, type: u32, icd: deltat utc }

  RawEphem:
    doc: The ephemeris of one satellite, as it was broadcast.
    icd: RAWEPHEM
    extends: Log
    when: { messageId: 41 }
    size: 134
    fields:
      - { name: prn, type: u32, byte: 28 }
      - { name: referenceWeek, type: u32 }
      - { name: referenceSeconds, type: u32, unit: s }
      - { name: subframe1, type: Subframe1, byte: 40 }
      - { name: subframe2, type: Subframe2, byte: 70 }
      - { name: subframe3, type: Subframe3, byte: 100 }
      - name: isConsistent
        derived: subframe2.iode == subframe1.iodcLow && subframe3.iode == subframe1.iodcLow
        doc: Whether the three subframes are of one issue. If not, they do not make an ephemeris.

  Range:
    doc: The measurements of all tracked signals.
    icd: RANGE
    extends: Log
    when: { messageId: 43 }
    fields:
      - &observationCount { name: observationCount, type: u32, byte: 28 }
      - { name: observations, type: Observation, count: observationCount }

  RangeCmp:
    doc: The measurements of all tracked signals, compressed.
    icd: RANGECMP
    extends: Log
    when: { messageId: 140 }
    fields:
      - *observationCount
      - { name: observations, type: CompressedObservation, count: observationCount }

  XyzLog:
    doc: A position and a velocity in Earth-centred, Earth-fixed coordinates.
    extends: Log
    abstract: true
    size: 144
    fields:
      - { name: positionStatus, type: u32, byte: 28, enum: SolutionStatus }
      - { name: positionType, type: u32, enum: SolutionType }
      - { name: position, type: f64, count: 3, byte: 36, unit: m }
      - { name: positionSigma, type: f32, count: 3, byte: 60, unit: m }
      - { name: velocityStatus, type: u32, byte: 72, enum: SolutionStatus }
      - { name: velocityType, type: u32, enum: SolutionType }
      - { name: velocity, type: f64, count: 3, byte: 80, unit: m/s }
      - { name: velocitySigma, type: f32, count: 3, byte: 104, unit: m/s }
      - { name: station, type: string, length: 4, byte: 116, doc: The base station. }
      - { name: velocityLatency, type: f32, unit: s }
      - { name: differentialAge, type: f32, unit: s }
      - { name: solutionAge, type: f32, unit: s }
      - { name: satellitesTracked, type: u8, byte: 132 }
      - { name: satellitesUsed, type: u8 }
      - { name: details, type: bytes, length: 6, erratum: "Their meaning varies with the receiver's generation, so they stay bytes." }

  BestXyz: { doc: The best solution that the receiver has., icd: BESTXYZ, extends: XyzLog, when: { messageId: 241 } }
  PsrXyz: { doc: The solution from pseudoranges., icd: PSRXYZ, extends: XyzLog, when: { messageId: 243 } }

  OtherMessage:
    doc: Any other message, with its body left as bytes.
    extends: Message
    fallback: true
    fields:
      - { name: body, type: bytes, length: rest, byte: 28 }
