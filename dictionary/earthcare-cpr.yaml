# yaml-language-server: $schema=schema.json
decom: 1
name: earthcare-cpr
doc: Science telemetry of the Cloud Profiling Radar on EarthCARE. BU is a binary unit, an uncalibrated count.
source:
  document: SEC-080015
  revision: F
  title: EarthCARE/CPR Science Telemetry Source Packet Definition
  date: 15 December 2014
imports: [ccsds]

stream:
  prefix:
    name: annotation
    type: Annotation
    optional: true
    doc: The header that the ground segment puts before each packet of an L0 data block.
    when: >-
      sensingTime.day >= 0 && sensingTime.day < 40000 && sensingTime.second <= 86400 && sensingTime.microsecond < 1000000 &&
      downlinkTime.second <= 86400 && downlinkTime.microsecond < 1000000 && (sensingTime.day > 0 || packetLength > 0)

times:
  OnboardTime:
    ref: Table 3-6
    erratum: &epoch The ICD gives no epoch or time scale. The GPS epoch is inferred from SatDump, and the GPS scale is unverified.
    format: cuc
    fineBits: 24
    epoch: &start 1980-01-06
    scale: &scale gps
  OrbitTime:
    ref: Table 3-7, S1-3
    erratum: The ICD's fine tick is 1/16777215 s here, and 1/16777216 s in the header. The latter is used; they differ by under 60 ns.
    epoch: *start
    scale: *scale
    fields:
      - { name: coarse, type: u32, tick: 1, icd: Time (Local); Integer of Seconds }
      - { spare: 8 }
      - { name: fine, type: u24, tick: 2^-24, icd: Time (Local); Sub Seconds }
  CounterTime:
    doc: On-board time in counts of the radar's 48 MHz clock.
    ref: Appendix 2
    erratum: *epoch
    format: cuc
    fineBits: 32
    tick: 1/48e6
    epoch: *start
    scale: *scale
  AnnotationTime:
    epoch: 2000-01-01
    scale: utc
    fields:
      - { name: day, type: i32, tick: 86400 }
      - { name: second, type: u32, tick: 1, limits: { max: 86400 } }
      - { name: microsecond, type: u32, tick: 1e-6, limits: { max: 999999 } }

enums:
  AocsMode:
    0x00: AOC_SBM
    0x10: AOC_ASM_DEP
    0x11: AOC_ASM_RD
    0x12: AOC_ASM_EA
    0x13: AOC_ASM_YA
    0x14: AOC_ASM_SS
    0x15: AOC_ASM_SEM
    0x20: AOC_NOM_DEP
    0x21: AOC_NOM_ACQ
    0x22: AOC_NOM_AH
    0x23: AOC_NOM_FP
    0x24: AOC_NOM_AM
    0x31: AOC_OCM_ACQ
    0x32: AOC_OCM_SL
    0x33: AOC_OCM_STAB
    0x34: AOC_OCM_DV
    0x35: AOC_OCM_BSL
  OperationalMode:
    0: SPU_INI
    1: STANDBY
    2: IDLE
    4: NOM_OBS
    5: SEA_CAL
    6: EXT_CAL
    7: INT_CAL
    8: CONT
    9: IDLE_REF
    10: { label: STANDBY_REF, icd: Stadby-REF }
  NominalSubMode: { 1: 12KM_OBS, 2: 16KM_OBS, 3: 20KM_OBS, 5: MIX_12KM_OBS, 6: MIX_16KM_OBS, 7: MIX_20KM_OBS }
  ContingencySubMode: { 1: NOMINAL, 2: EXTERNAL_CAL, 3: SEA_CAL }
  PrfTable:
    0: OBS_20KM
    1: OBS_16KM
    2: { label: OBS_12KM, erratum: The label is barely legible. It follows from the three observation windows of Table 3-1. }
    3: SEA_CAL
    4: EXT_CAL
    5: CONT
  InternalCalibrationMode:
    1: LOG_AMP
    2: LIN_I_0
    3: LIN_I_180
    4: { label: LIN_Q_0, erratum: Unreadable in the ICD. Named by symmetry with code 2. }
    5: { label: LIN_Q_180, erratum: Unreadable in the ICD. Named by symmetry with code 3. }
    6: LIN_AMP
    8: IQ_CAL
    9: INVALID_DATA
  ComponentPattern: { 1: PATTERN_1, 2: PATTERN_2, 3: PATTERN_3, 4: PATTERN_4, 5: PATTERN_5, 6: PATTERN_6, 7: PATTERN_7, 8: PATTERN_8 }
  OffsetTemperature: { 0: LOG_DET_TEMP, 1: IQ_DET_TEMP, 2: IQ_ADC_TEMP }
  Transition: { 0: COMPLETE, 1: NOT_COMPLETE }
  OnOff: { 0: OFF, 1: ON }
  Enablement: { 0: DISABLED, 1: ENABLED }
  Validity: { 0: VALID, 1: INVALID }
  Fault: { 0: NORMAL, 1: ERROR }
  Readiness: { 0: NOT_READY, 1: READY }
  Protection: { 0: NORMAL, 1: ABNORMAL }
  Lock: { 0: UNLOCK, 1: LOCK }
  ProcessingError: { 0: NORMAL, 1: ECC_2BIT_ERROR }

structs:
  Annotation:
    erratum: The ICD does not define it. The layout is that of CODA's EarthCARE definitions.
    size: 40
    fields:
      - { name: sensingTime, type: AnnotationTime, byte: 0 }
      - { name: downlinkTime, type: AnnotationTime, byte: 12 }
      - { name: packetLength, type: u16, byte: 24, doc: A length less one., erratum: "Whether it counts the primary header is unknown, so it is not used." }
      - { name: frames, type: u16, byte: 26, doc: The frames that held the packet. }
      - { name: correctedFrames, type: u16, byte: 28, doc: Those that Reed-Solomon decoding corrected. }
      - { name: uncorrectableFrames, type: u16, byte: 30 }
      - { name: missingFrames, type: u16, byte: 32 }
      - { name: correctedSymbols, type: u16, byte: 34 }
      - { name: crcErrorFlag, type: i8, byte: 36, erratum: The value for an error is unknown. Take any but 0 as one. }
      - { spare: 24, byte: 37 }

  TimeQuality:
    ref: Table 3-6
    size: 1
    fields:
      - { spare: 3 }
      - { name: timeType, type: u1, bit: 3, enum: { 0: ELAPSED, 1: OBT }, icd: Time Type }
      - { name: syncSource, type: u1, bit: 4, enum: { 0: INTERNAL, 1: EXTERNAL }, icd: Sync. Source, erratum: Barely legible. The labels are those of the BBR's ICD. }
      - { name: syncMethod, type: u1, bit: 5, enum: { 0: MIL_BUS_MAJOR_FRAME, 1: PULSE_1HZ }, icd: Sync. Method, erratum: The BBR's ICD gives this bit the opposite meaning. Which is right is unknown. }
      - { name: syncStatus, type: u1, bit: 6, enum: { 0: NO_SYNC, 1: IN_SYNC }, icd: Sync. Status }
      - { name: syncEnabled, type: u1, bit: 7, enum: Enablement, icd: Sync. Enabled/Disabled }

  StateVectorQuality:
    ref: Table 3-7
    size: 4
    fields:
      - { name: aocsMode, type: u8, enum: AocsMode, icd: AOCS Mode & SubMode }
      - { name: obcSyncTimeQuality, type: u8, icd: OBC Sync Time Quality }
      - { spare: 14 }
      - { name: nadirPointing, type: u1, enum: { 0: NOMINAL, 1: DEGRADED }, icd: Nadir Pointing Performance Identifier }
      - { name: status, type: u1, enum: Validity, icd: S/C State Vector Status }

  ObservationMode:
    ref: Table 3-7, S1-2
    size: 1
    fields:
      - { name: operational, type: u4, enum: OperationalMode, icd: Operational mode }
      - name: subMode
        type: u3
        icd: Obs Sub mode
        cases:
          - { when: { operational: NOM_OBS }, enum: NominalSubMode }
          - { when: { operational: CONT }, enum: ContingencySubMode }
      - { name: transition, type: u1, enum: Transition, icd: Transition Status }

  CalibrationMode:
    ref: Table 3-10, S1-2
    size: 1
    fields:
      - { name: operational, type: u4, enum: OperationalMode, icd: Operational mode }
      - { spare: 3 }
      - { name: transition, type: u1, enum: Transition, icd: Transition Status }

  Position:
    erratum: Signed as the ICD has it. CODA has it unsigned, but these coordinates go negative.
    fields:
      - { name: x, type: i32, lsb: 1/100, unit: m, icd: Position X }
      - { name: y, type: i32, lsb: 1/100, unit: m, icd: Position Y }
      - { name: z, type: i32, lsb: 1/100, unit: m, icd: Position Z }

  Velocity:
    fields:
      - { name: x, type: i32, lsb: 1/1000, unit: m/s, icd: Velocity X }
      - { name: y, type: i32, lsb: 1/1000, unit: m/s, icd: Velocity Y }
      - { name: z, type: i32, lsb: 1/1000, unit: m/s, icd: Velocity Z }

  Orbit:
    ref: Table 3-7, S1-3
    size: 48
    fields:
      - { name: quality, type: StateVectorQuality, icd: S/C State Vector Quality, erratum: The ICD gives these 32 bits no parts here. They are read as the header's field of the same name. }
      - { name: time, type: OrbitTime, icd: Time (Local) }
      - { name: position, type: Position }
      - { name: velocity, type: Velocity }
      - { name: geodeticAltitude, type: i32, lsb: 1/100, unit: m, icd: Geodetic Altitude, erratum: The scan shows an LSB of 1m beside the unit cm. It is taken as 1 cm. }
      - { name: geodeticArgumentOfLatitude, type: i32, lsb: 1e-4, unit: rad, icd: Geodetic Argument of Latitude, erratum: The scan has lost the exponent's sign. No other source confirms the LSB. }
      - { name: geocentricLatitude, type: i32, icd: geocentric latitude, doc: Computed by the SPU's software., erratum: "The ICD gives no LSB or unit, so this is the raw count." }

  PrfParameters:
    ref: Table 3-7, S1-4
    size: 2
    fields:
      - { name: table, type: u4, enum: PrfTable, icd: PRF Table Number }
      - { name: parameter, type: u12, limits: { min: 0, max: 440 }, icd: PRF Parameter Number, doc: Chosen by altitude. }

  ScienceQuality:
    ref: Table 3-7, S1-11
    size: 2
    fields:
      - { spare: 4 }
      - { name: prfSetting, type: u1, enum: Fault, icd: PRF parameter setting Error }
      - { name: ppsResync, type: u1, enum: { 0: NORMAL, 1: RESYNCHRONIZING }, icd: 1PPS Resync Status }
      - { spare: 4 }
      - { name: navigationQuality, type: u1, enum: Validity, icd: S/C navigation data quality }
      - { name: navigationStop, type: u1, enum: Fault, icd: S/C navigation data stop }
      - { name: hptRestart, type: u1, enum: { 0: NORMAL, 1: RESTARTING }, icd: HPT Restart Status }
      - { name: ppsSource, type: u1, enum: { 0: EC_1PPS, 1: CPR_1PPS }, icd: 1PPS Sync. Status }
      - { spare: 1 }
      - { name: hptQuality, type: u1, enum: Validity, icd: HPT quality status, doc: Invalid for 300 s after RF is switched on. }

  SignedChannels:
    size: 4
    fields:
      - { name: i, type: i16, icd: Ich }
      - { name: q, type: i16, icd: Qch }

  UnsignedChannels:
    size: 4
    fields:
      - { name: i, type: u16, icd: Ich }
      - { name: q, type: u16, icd: Qch }

  SpuTiming:
    ref: Table 3-7, S1-14
    erratum: "The ICD gives these times no LSB, so they are raw counts."
    size: 24
    fields:
      - { name: t5, type: u16, icd: T5, doc: When sampling of the log Doppler reference starts. }
      - { name: t7, type: u16, icd: T7, doc: When sampling of system noise and calLogAmpTerm starts. }
      - { name: t18, type: u16, icd: T18, doc: When sampling of the data packets' calHot and calNormal starts. }
      - { name: t7PlusT18, type: u16, icd: T7+T18, doc: When sampling of the status packet's calHot and calNormal starts. }
      - { name: t23, type: u16, icd: T23, doc: When sampling of the transmitter monitor starts. }
      - { name: t24, type: u16, icd: T24, doc: When sampling of system noise starts in contingency mode. }
      - { name: t25, type: u16, icd: T25, doc: When sampling of the IQ Doppler reference starts. }
      - { name: rxTiming, type: u16, icd: Rx_Timing, doc: When RX_ATT switches from Doppler reference to echo. }
      - { name: ipTiming, type: u16, icd: IP_Timing, doc: When IP_SELECT switches from noise to echo. }
      - { name: nTiming, type: u16, icd: N_Timing, doc: When N_SOURCE switches from hot to normal. }
      - { name: iqDelay, type: u16, icd: IQ_Delay, doc: The booster circuit's IQ delay. }
      - { spare: 16, default: 0xFFFF, doc: CODA reads a data sample number here. }

  HptStatus:
    ref: Table 3-7, S2-18
    size: 1
    fields:
      - { name: readyA, type: u1, enum: Readiness, icd: HPT-A Ready }
      - { name: readyB, type: u1, enum: Readiness, icd: HPT-B Ready }
      - { name: pulseProtectionA, type: u1, enum: Protection, icd: HPT-A Pulse_Protection }
      - { name: pulseProtectionB, type: u1, enum: Protection, icd: HPT-B Pulse_Protection }
      - { name: heaterA, type: u1, enum: OnOff, icd: HPT-A HEATER ON/OFF }
      - { name: heaterB, type: u1, enum: OnOff, icd: HPT-B HEATER ON/OFF }
      - { spare: 2 }

  LpeStatus:
    ref: Table 3-7, S2-25
    size: 1
    fields:
      - { name: power, type: u1, enum: OnOff, icd: LPE-A(-B) ON/OFF TLM }
      - { name: error, type: u1, enum: Fault, icd: LPE-A(-B) ERROR }
      - { name: ploLock1, type: u1, enum: Lock, icd: LPE-A(-B) PLO_LOCK1 }
      - { name: ploLock2, type: u1, enum: Lock, icd: LPE-A(-B) PLO_LOCK2 }
      - { name: ploLock3, type: u1, enum: Lock, icd: LPE-A(-B) PLO_LOCK3 }
      - { spare: 3 }

  QofStatus:
    ref: Table 3-7, S2-31
    size: 1
    fields:
      - { name: power, type: u1, enum: OnOff, icd: QOF-A(-B) ON/OFF TLM }
      - { name: heater, type: u1, enum: OnOff, icd: QOF Heater-A(-B) ON/OFF TLM }
      - { name: txMonitor1, type: u1, enum: OnOff, icd: TxMON-A1(B1) ON/OFF TLM }
      - { name: txMonitor2, type: u1, enum: OnOff, icd: TxMON-A2(B2) ON/OFF TLM }
      - { spare: 4 }

  ComponentSelection:
    ref: Table 3-7, S2-42
    size: 1
    fields:
      - { name: spu, type: u1, enum: { 0: SPU_A, 1: SPU_B }, icd: SPU Select }
      - { name: pattern, type: u7, enum: ComponentPattern, icd: Component Select }

  OffsetFunction:
    ref: Table 3-7, S2-43
    size: 1
    fields:
      - { name: status, type: u1, enum: Enablement, icd: Offset Function Status }
      - { name: temperature, type: u2, enum: OffsetTemperature, icd: Offset Temp Select Status }
      - { spare: 5 }

  CalibrationAttenuators:
    ref: Table 3-7, S2-76
    size: 3
    fields:
      - { spare: 2 }
      - { name: attenuator3, type: u6, icd: CAL_ATT3 }
      - { spare: 2 }
      - { name: attenuator2, type: u6, icd: CAL_ATT2 }
      - { spare: 2 }
      - { name: attenuator1, type: u6, icd: CAL_ATT1 }

  NominalErrors:
    ref: Table 3-8, P10
    size: 2
    fields:
      - { spare: 12 }
      - { name: txMonitor, type: u1, enum: ProcessingError, icd: Tx_MON Processing Error }
      - { name: dopplerLog, type: u1, enum: ProcessingError, icd: Doppler Log Processing Error }
      - { name: iq, type: u1, enum: ProcessingError, icd: IQ Processing Error }
      - { name: log, type: u1, enum: ProcessingError, icd: Log Processing Error }

  ContingencyErrors:
    ref: Table 3-9, P10
    size: 2
    fields:
      - { spare: 12 }
      - { name: txMonitor, type: u1, enum: ProcessingError, icd: Tx_MON Processing Error }
      - { name: dopplerLog, type: u1, enum: ProcessingError, icd: Doppler Log Processing Error }
      - { spare: 1 }
      - { name: log, type: u1, enum: ProcessingError, icd: Log Processing Error }

  CalibrationErrors:
    ref: Table 3-11, P10
    size: 1
    fields:
      - { spare: 6 }
      - { name: iq, type: u1, enum: ProcessingError, icd: IQ Processing Error }
      - { name: log, type: u1, enum: ProcessingError, icd: Log Processing Error }

packets:
  PusPacket:
    doc: The data field header and CRC of every EarthCARE source packet.
    ref: Tables 3-5 and 3-6
    extends: SpacePacket
    abstract: true
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: true }
    fields:
      - { spare: 1, byte: 6, icd: Spare-1 }
      - { name: pusVersion, type: u3, default: 1, icd: TM Source Packet PUS Version Number, ref: Table 3-6 }
      - { spare: 4, icd: Spare-2 }
      - { name: service, type: u8, byte: 7, icd: Service Type, ref: Table 3-6 }
      - { name: subtype, type: u8, byte: 8, icd: Service Subtype, ref: Table 3-6 }
      - { name: destination, type: u8, byte: 9, default: 0, icd: Destination ID, ref: Table 3-6 }
      - { name: time, type: OnboardTime, byte: 10, icd: Time, ref: Table 3-6, erratum: *epoch }
    trailer:
      - { name: crc, type: u16, checksum: crc16-ccitt, icd: AppendedCRC, erratum: The ICD does not name the algorithm. This is that of the PUS standard. }

  CprPacket:
    doc: The headers of all five CPR packets.
    extends: PusPacket
    abstract: true
    apids:
      0x4CC: { name: CPR science telemetry, ref: "Table 3-5: PRID 0x4C, PCAT 12" }
    when: { service: 240 }
    fields:
      - { name: timeQuality, type: TimeQuality, byte: 17, icd: Sync Time Quality, ref: Table 3-6 }
      - { name: stateVectorQuality, type: StateVectorQuality, byte: 18, icd: S/C State Vector Quality, ref: "Table 3-7, 1" }
      - { name: ispVersion, type: u16, byte: 22, icd: ISPS version number, ref: "Table 3-7, 2" }
      - { name: offsetTime, type: u32, byte: 24, lsb: 1/48e6, unit: s, icd: "Instrument Ancillary Data: CPR Offset Time", ref: "Table 3-7, 3" }

  CprStatus:
    doc: The start of the two status packets, each of which is sent once a second.
    extends: CprPacket
    abstract: true
    fields:
      - { name: coarseTime, type: u32, byte: 28, unit: s, icd: EC Coarse Time, ref: "Table 3-7, S1-1A", doc: The spacecraft's time at its last 1 Hz pulse. }
      - { name: fineTime, type: u32, lsb: 1/48e6, unit: s, icd: CPR Fine Time, ref: "Table 3-10, S1-1B", doc: The 48 MHz count since the pulse before that one. }
      - { name: statusOffsetTime, type: u32, lsb: 1/48e6, unit: s, icd: CPR Offset Time, ref: "Table 3-7, S1-1C" }
      - name: localTime
        derived: >-
          CounterTime(raw(fineTime) >= 48000000 ? coarseTime : coarseTime - 1,
          raw(fineTime) >= 48000000 ? raw(fineTime) - 48000000 : raw(fineTime))
        icd: LOBT
        ref: Appendix 2
        doc: When the radar received the pulse, by its own clock.
        erratum: >-
          The ICD divides the fine count by 48e6 / 2^24 to get PUS ticks (the scan shows a plus sign). The exact count is kept here.
          The scan's first case, "= 0", is read as ">= 0", which the 1.005 s example needs.

  CprData:
    doc: The start of the three data packets, each of which holds one integration frame.
    extends: CprPacket
    abstract: true
    fields:
      - { name: frameNumber, type: u32, byte: 28, icd: Frame Number, ref: "Table 3-8, P1A" }
      - { name: averageCount, type: u16, icd: Average Number, ref: "Table 3-8, P1B", doc: "Samples averaged in echo, and in the integrals of internal calibration." }

  ObservationStatus:
    doc: Status in every science mode but internal calibration.
    icd: Science Status OBS ISP
    ref: Table 3-7
    erratum: Section 3.1.2 has 238 bytes and Figure A1 has 180, but the tables add up to 242. NC_UNIT is read as NC_UINT throughout.
    extends: CprStatus
    when: { subtype: 1 }
    size: 242
    fields:
      - { name: mode, type: ObservationMode, byte: 40, icd: Operational Mode, ref: "Table 3-7, S1-2" }
      - { name: orbit, type: Orbit, icd: Satellite orbital data, ref: "Table 3-7, S1-3" }
      - { name: prf, type: PrfParameters, icd: PRF Parameter Table ID, ref: "Table 3-7, S1-4" }
      - { name: pri, type: u16, lsb: 1/48e6, unit: s, icd: PRI, ref: "Table 3-7, S1-5", doc: Pulse repetition interval. }
      - { name: calHot, type: i16, unit: BU, icd: "CAL DATA#0(HOT)", ref: "Table 3-7, S1-6" }
      - { name: calNormal, type: i16, unit: BU, icd: "CAL DATA#0(Normal)", ref: "Table 3-7, S1-7" }
      - { name: calLogAmpTerm, type: i16, unit: BU, icd: "CAL DATA#0(Log Amp Term)", ref: "Table 3-7, S1-8" }
      - { name: dopplerReferenceAttenuator, type: u8, icd: ATT status for Doppler REF., ref: "Table 3-7, S1-9", doc: The low byte of the register. }
      - { name: echoAttenuator, type: u8, icd: ATT status for Echo., ref: "Table 3-7, S1-10", doc: The low byte of the register. }
      - { name: quality, type: ScienceQuality, icd: Science TLM Quality Status, ref: "Table 3-7, S1-11" }
      - { name: offsetVoltage, type: SignedChannels, icd: Offset Voltage Status, ref: "Table 3-7, S1-12", doc: With the dynamic offset. }
      - { name: rf, type: u8, enum: OnOff, icd: RF ON/OFF, ref: "Table 3-7, S1-13" }
      - { name: timing, type: SpuTiming, icd: SPU Variable Timing Parameter Status, ref: "Table 3-7, S1-14" }
      - { name: rcvATemperature, type: i16, unit: BU, icd: RCV-A TEMP, ref: "Table 3-7, S2-1", doc: Redundant receiver. }
      - { name: rcvBTemperature, type: i16, unit: BU, icd: RCV-B TEMP, ref: "Table 3-7, S2-2", doc: Nominal receiver. }
      - { name: noiseDiodeATemperature, type: i16, unit: BU, icd: Noise Diode-A TEMP, ref: "Table 3-7, S2-3", doc: Redundant noise diode. }
      - { name: noiseDiodeBTemperature, type: i16, unit: BU, icd: Noise Diode-B TEMP, ref: "Table 3-7, S2-4", doc: Nominal noise diode. }
      - { name: qofDetector1Temperature, type: i16, unit: BU, icd: QOF Detector1 TEMP, ref: "Table 3-7, S2-5", doc: MD1 Tx. }
      - { name: qofDetector2Temperature, type: i16, unit: BU, icd: QOF Detector2 TEMP, ref: "Table 3-7, S2-6", doc: MD1 Tx. }
      - { name: qofTemperature1, type: i16, unit: BU, icd: QOF TEMP1, ref: "Table 3-7, S2-7", doc: QOFE. }
      - { name: qofTemperature2, type: i16, unit: BU, icd: QOF TEMP2, ref: "Table 3-7, S2-8", doc: Sub-reflector. }
      - { name: qofTemperature3, type: i16, unit: BU, icd: QOF TEMP3, ref: "Table 3-7, S2-9", doc: Main FH Tx. }
      - { name: qofTemperature4, type: i16, unit: BU, icd: QOF TEMP4, ref: "Table 3-7, S2-10", doc: Redundant FH Tx. }
      - { name: qofTemperature5, type: i16, unit: BU, icd: QOF TEMP5, ref: "Table 3-7, S2-11", doc: QOF TRP. }
      - { name: strTemperature3, type: i16, unit: BU, icd: STR TEMP3, ref: "Table 3-7, S2-12", doc: Truss -Y. }
      - { name: strTemperature4, type: i16, unit: BU, icd: STR TEMP4, ref: "Table 3-7, S2-13", doc: Truss +Y. }
      - { name: strTemperature5, type: i16, unit: BU, icd: STR TEMP5, ref: "Table 3-7, S2-14", doc: DPM +Y. }
      - { name: strTemperature6, type: i16, unit: BU, icd: STR TEMP6, ref: "Table 3-7, S2-15", doc: HPT. }
      - { name: hptBodyCurrent, type: i16, unit: BU, icd: HPT-A(-B) Body Current, ref: "Table 3-7, S2-16" }
      - { name: hptBeamCurrent, type: i16, unit: BU, icd: HPT-A(-B) Beam Current, ref: "Table 3-7, S2-17" }
      - { name: hpt, type: HptStatus, icd: HPT Status, ref: "Table 3-7, S2-18" }
      - { name: lpe, type: LpeStatus, icd: LPE-A(-B) Status, ref: "Table 3-7, S2-25" }
      - { name: qof, type: QofStatus, icd: QOF Status, ref: "Table 3-7, S2-31" }
      - { name: doppler, type: u8, enum: OnOff, icd: Doppler ON/OFF, ref: "Table 3-7, S2-38" }
      - { name: logDetectorTemperature, type: i16, unit: BU, icd: LOG DET TEMP, ref: "Table 3-7, S2-39", doc: SPU (IFU) log detector. }
      - { name: iqDetectorTemperature, type: i16, unit: BU, icd: IQ DET TEMP, ref: "Table 3-7, S2-40", doc: SPU (IFU) IQ detector. }
      - { name: iqAdcTemperature, type: i16, unit: BU, icd: IQ ADC TEMP, ref: "Table 3-7, S2-41", doc: SPU IQ analogue-to-digital converter. }
      - { name: components, type: ComponentSelection, icd: Component Select Table Status, ref: "Table 3-7, S2-42" }
      - { name: offsetFunction, type: OffsetFunction, icd: Offset Function Status, ref: "Table 3-7, S2-43" }
      - { name: noiseDiodeAverageCount, type: i16, icd: "Average number of #0 Noise Diode", ref: "Table 3-7, S2-44", doc: Samples averaged in calHot and calNormal. }
      - { name: logAmpTermAverageCount, type: i16, icd: "Average number of #0 Log Amp Term", ref: "Table 3-7, S2-45", doc: Samples averaged in calLogAmpTerm. }
      - { name: systemNoiseAverageCount, type: i16, icd: Average number of System Noise, ref: "Table 3-7, S2-46", doc: Samples averaged in the noise of the data packets. }
      - { name: pulsePairAverageCount, type: i16, icd: Average number of Pulse Pair, ref: "Table 3-7, S2-47", doc: Samples averaged in the Doppler data. Unused in contingency mode. }
      - { name: echoLogPosition, type: i16, icd: Data position of Echo Log, ref: "Table 3-7, S2-48" }
      - { name: echoPulsePairPosition, type: i16, icd: Data position of Echo Pulse Pair, ref: "Table 3-7, S2-49" }
      - { name: systemNoisePosition, type: i16, icd: Data position of System Noise, ref: "Table 3-7, S2-50" }
      - { name: noiseDiodePosition, type: i16, icd: Data position of Noise Diode, ref: "Table 3-7, S2-51" }
      - { name: logAmpTermPosition, type: i16, icd: Data position of Log Amp Term, ref: "Table 3-7, S2-52" }
      - { name: dopplerReferenceLogPosition, type: i16, icd: Data position of Doppler Ref Log, ref: "Table 3-7, S2-53" }
      - { name: txMonitorPosition, type: i16, icd: Data position of Tx Monitor, ref: "Table 3-7, S2-54" }
      - { name: heightTableVersion, type: u8, icd: Observasion height selection Table Version, ref: "Table 3-7, S2-55" }
      - { name: prfTableVersion, type: u8, icd: PRF Table Version, ref: "Table 3-7, S2-56" }
      - { name: spuVariableTableVersion, type: u8, icd: SPU Variable Table Version, ref: "Table 3-7, S2-57" }
      - { name: dynamicOffsetTableVersion, type: u8, icd: Dynamic Offset Table Version, ref: "Table 3-7, S2-58" }
      - { name: dataPositionTableVersion, type: u8, icd: Data Position Table Version, ref: "Table 3-7, S2-59" }
      - { name: programVersion, type: u8, icd: Program Version, ref: "Table 3-7, S2-60", doc: The version of the SPUFS EEPROM. }
      - { name: fixedOffsetVoltage, type: UnsignedChannels, icd: Fixed Offset Voltage Status, ref: "Table 3-7, S2-61" }
      - { name: lpeATemperature, type: i16, icd: LPE-A TEMP, ref: "Table 3-7, S2-62", doc: Redundant LPE. }
      - { name: lpeBTemperature, type: i16, icd: LPE-B TEMP, ref: "Table 3-7, S2-63", doc: Nominal LPE. }
      - { name: lptATemperature, type: i16, icd: LPT-A TEMP, ref: "Table 3-7, S2-64", doc: Redundant LPT. }
      - { name: lptBTemperature, type: i16, icd: LPT-B TEMP, ref: "Table 3-7, S2-65", doc: Nominal LPT. }
      - { name: eikATemperature, type: i16, icd: EIK-A TEMP, ref: "Table 3-7, S2-66", doc: Redundant HPT. }
      - { name: eikBTemperature, type: i16, icd: EIK-B TEMP, ref: "Table 3-7, S2-67", doc: Nominal HPT. }
      - { name: mrefTemperature1, type: i16, icd: MREF TEMP1, ref: "Table 3-7, S2-68", doc: "Centre, according to CODA." }
      - { name: mrefTemperature2, type: i16, icd: MREF TEMP2, ref: "Table 3-7, S2-69", doc: "Upper, according to CODA." }
      - { name: mrefTemperature3, type: i16, icd: MREF TEMP3, ref: "Table 3-7, S2-70", doc: "Lower, according to CODA." }
      - { name: mrefTemperature4, type: i16, icd: MREF TEMP4, ref: "Table 3-7, S2-71", doc: "Left, according to CODA." }
      - { name: mrefTemperature5, type: i16, icd: MREF TEMP5, ref: "Table 3-7, S2-72", doc: "Right, according to CODA." }
      - { name: epcATemperature, type: i16, icd: EPC-A TEMP, ref: "Table 3-7, S2-73" }
      - { name: epcBTemperature, type: i16, icd: EPC-B TEMP, ref: "Table 3-7, S2-74", doc: Nominal HPT. }
      - { name: phaseShifter, type: u8, icd: PHS(for Internal CAL) status, ref: "Table 3-7, S2-75", doc: "The SPU's phase shifter.", erratum: "Typed NC_BYTE, which is signed. CODA reads every one-byte field as unsigned." }
      - { name: attenuators, type: CalibrationAttenuators, icd: ATT(for Internal CAL) status, ref: "Table 3-7, S2-76" }

  NominalData:
    doc: Echo and Doppler profiles in nominal observation, external calibration and sea-surface calibration.
    icd: Science Data NOM OBS ISP
    ref: Table 3-8
    erratum: Figure A1 has 2336 bytes, but the tables add up to 2370.
    extends: CprData
    when: { subtype: 2 }
    size: 2370
    fields:
      - { name: echo, type: i16, byte: 34, count: 218, unit: BU, icd: Coherent Echo Data, ref: "Table 3-8, P2", doc: One value for each range gate. }
      - { name: noise, type: i16, unit: BU, icd: Coherent Noise Data, ref: "Table 3-8, P3" }
      - { name: dopplerReal, type: i32, count: 218, unit: BU, icd: Doppler Data_Real, ref: "Table 3-8, P4", doc: One value for each range gate. }
      - { name: dopplerImaginary, type: i32, count: 218, unit: BU, icd: Doppler Data_Imag, ref: "Table 3-8, P5", doc: One value for each range gate. }
      - { name: calAverageCount, type: i16, icd: Average Number of CAL, ref: "Table 3-8, P6A", doc: Samples averaged in calHot and calNormal. }
      - { name: calHot, type: i16, unit: BU, icd: CAL DATA (HOT), ref: "Table 3-8, P6B" }
      - { name: calNormal, type: i16, unit: BU, icd: CAL DATA (Normal), ref: "Table 3-8, P6C" }
      - { name: txMonitor, type: i16, count: 34, unit: BU, icd: Tx Monitor Signal, ref: "Table 3-8, P9A" }
      - { name: dopplerReferenceLog, type: i16, count: 34, unit: BU, icd: Doppler Reference(LOG), ref: "Table 3-8, P9B" }
      - { name: dopplerReferenceReal, type: i32, unit: BU, icd: Doppler Reference_Real, ref: "Table 3-8, P9C" }
      - { name: dopplerReferenceImaginary, type: i32, unit: BU, icd: Doppler Reference_Imag, ref: "Table 3-8, P9D" }
      - { name: errors, type: NominalErrors, icd: Processing Error Status, ref: "Table 3-8, P10" }

  ContingencyData:
    doc: Echo profiles at a fixed pulse rate, for when navigation data is poor.
    icd: Science Data CON OBS ISP
    ref: Table 3-9
    extends: CprData
    when: { subtype: 3 }
    size: 1264
    fields:
      - { name: echo, type: i16, byte: 34, count: 544, unit: BU, icd: Coherent Echo Data, ref: "Table 3-9, P2", doc: One value for each range gate. }
      - { name: noise, type: i16, unit: BU, icd: Coherent Noise Data, ref: "Table 3-9, P3" }
      - { name: txMonitor, type: i16, count: 34, unit: BU, icd: Tx Monitor Signal, ref: "Table 3-9, P9A" }
      - { name: dopplerReferenceLog, type: i16, count: 34, unit: BU, icd: Doppler Reference(Log), ref: "Table 3-9, P9B" }
      - { name: errors, type: ContingencyErrors, icd: Processing Error Status, ref: "Table 3-9, P10" }

  CalibrationStatus:
    doc: Status in internal calibration.
    icd: Science Status INT CAL ISP
    ref: Table 3-10
    erratum: The scan has lost most row numbers after S2-12. They are counted, and the count agrees with S2-46, S2-47 and S2-54.
    extends: CprStatus
    when: { subtype: 4 }
    size: 216
    fields:
      - { name: mode, type: CalibrationMode, byte: 40, icd: Operational Mode, ref: "Table 3-10, S1-2" }
      - { name: orbit, type: Orbit, icd: Satellite orbital data, ref: "Table 3-10, S1-3" }
      - { name: prfTableId, type: u16, default: 0xFFFF, icd: PRF Parameter Table ID, ref: "Table 3-10, S1-4", doc: Fixed at 0xFFFF. }
      - { name: pri, type: u16, lsb: 1/48e6, unit: s, default: 0x1EBC, icd: PRI, ref: "Table 3-10, S1-5", doc: "Pulse repetition interval, fixed at 0x1EBC counts.", erratum: The LSB is that of Table 3-7. }
      - { name: quality, type: ScienceQuality, icd: Science TLM Quality Status, ref: "Table 3-10, S1-11" }
      - { name: offsetVoltage, type: SignedChannels, icd: Offset Voltage Status, ref: "Table 3-10, S1-12", doc: With the dynamic offset. }
      - { name: rf, type: u8, enum: OnOff, icd: RF ON/OFF, ref: "Table 3-10, S1-13" }
      - { name: timing, type: SpuTiming, icd: SPU Variable Timing Parameter Status, ref: "Table 3-10, S1-14" }
      - { name: lpe, type: LpeStatus, icd: LPE-A(-B) Status, ref: "Table 3-10, S2-1" }
      - { name: doppler, type: u8, enum: OnOff, icd: Doppler ON/OFF, ref: "Table 3-10, S2-7" }
      - { name: logDetectorTemperature, type: i16, unit: BU, icd: LOG DET TEMP, ref: "Table 3-10, S2-8", doc: SPU (IFU) log detector. }
      - { name: iqDetectorTemperature, type: i16, unit: BU, icd: IQ DET TEMP, ref: "Table 3-10, S2-9", doc: SPU (IFU) IQ detector. }
      - { name: iqAdcTemperature, type: i16, unit: BU, icd: IQ ADC TEMP, ref: "Table 3-10, S2-10", doc: SPU IQ analogue-to-digital converter. }
      - { name: components, type: ComponentSelection, icd: Component Select Table Status, ref: "Table 3-10, S2-11" }
      - { name: offsetFunction, type: OffsetFunction, icd: Offset Function Status, ref: "Table 3-10, S2-12" }
      - { name: echoLogPosition, type: u16, icd: Data position of Echo Log, ref: "Table 3-10, S2-13", erratum: "The seven positions are unsigned, as this table has them. Table 3-7 has them signed." }
      - { name: echoPulsePairPosition, type: u16, icd: Data position of Echo Pulse Pair, ref: "Table 3-10, S2-14", doc: Unused in this mode. }
      - { name: systemNoisePosition, type: u16, icd: Data position of System Noise, ref: "Table 3-10, S2-15", doc: Unused in this mode. }
      - { name: noiseDiodePosition, type: u16, icd: Data position of Noise Diode, ref: "Table 3-10, S2-16", doc: Unused in this mode. }
      - { name: logAmpTermPosition, type: u16, icd: Data position of Log Amp Term, ref: "Table 3-10, S2-17", doc: Unused in this mode. }
      - { name: dopplerReferenceLogPosition, type: u16, icd: Data position of Doppler Ref Log, ref: "Table 3-10, S2-18", doc: Unused in this mode. }
      - { name: txMonitorPosition, type: u16, icd: Data position of Tx Monitor, ref: "Table 3-10, S2-19", doc: Unused in this mode. }
      - { name: heightTableVersion, type: u8, icd: Observasion hight selection Table Version, ref: "Table 3-10, S2-20" }
      - { name: prfTableVersion, type: u8, icd: PRF Table Version, ref: "Table 3-10, S2-21" }
      - { name: spuVariableTableVersion, type: u8, icd: SPU Variable Table Version, ref: "Table 3-10, S2-22" }
      - { name: dynamicOffsetTableVersion, type: u8, icd: Dynamic Offset Table Version, ref: "Table 3-10, S2-23" }
      - { name: dataPositionTableVersion, type: u8, icd: Data Position Table Version, ref: "Table 3-10, S2-24" }
      - { name: programVersion, type: u8, icd: Program Version, ref: "Table 3-10, S2-25", doc: The version of the SPUFS EEPROM. }
      - { name: fixedOffsetVoltage, type: SignedChannels, icd: Fixed Offset Voltage Status, ref: "Table 3-10, S2-26", erratum: "Signed as this table has it. Table 3-7 has it unsigned, and no other source settles which is right here." }
      - { name: rcvATemperature, type: i16, unit: BU, icd: RCV-A TEMP, ref: "Table 3-10, S2-27", doc: Redundant receiver. }
      - { name: rcvBTemperature, type: i16, unit: BU, icd: RCV-B TEMP, ref: "Table 3-10, S2-28", doc: Nominal receiver. }
      - { name: noiseDiodeATemperature, type: i16, unit: BU, icd: Noise Diode-A TEMP, ref: "Table 3-10, S2-29", doc: Redundant noise diode. }
      - { name: noiseDiodeBTemperature, type: i16, unit: BU, icd: Noise Diode-B TEMP, ref: "Table 3-10, S2-30", doc: Nominal noise diode. }
      - { name: qofDetector1Temperature, type: i16, unit: BU, icd: QOF Detector1 TEMP, ref: "Table 3-10, S2-31", doc: MD1 Tx. }
      - { name: qofDetector2Temperature, type: i16, icd: QOF Detector2 TEMP, ref: "Table 3-10, S2-32", doc: MD1 Tx., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: qofTemperature1, type: i16, icd: QOF TEMP1, ref: "Table 3-10, S2-33", doc: QOFE., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: qofTemperature2, type: i16, icd: QOF TEMP2, ref: "Table 3-10, S2-34", doc: Sub-reflector., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: qofTemperature3, type: i16, icd: QOF TEMP3, ref: "Table 3-10, S2-35", doc: Main FH Tx., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: qofTemperature4, type: i16, icd: QOF TEMP4, ref: "Table 3-10, S2-36", doc: Redundant FH Tx., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: qofTemperature5, type: i16, icd: QOF TEMP5, ref: "Table 3-10, S2-37", doc: QOF TRP., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: strTemperature3, type: i16, icd: STR TEMP3, ref: "Table 3-10, S2-38", doc: Truss -Y., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: strTemperature4, type: i16, icd: STR TEMP4, ref: "Table 3-10, S2-39", doc: Truss +Y., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: strTemperature5, type: i16, icd: STR TEMP5, ref: "Table 3-10, S2-40", doc: DPM +Y., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: strTemperature6, type: i16, icd: STR TEMP6, ref: "Table 3-10, S2-41", doc: HPT., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: lpeATemperature, type: i16, icd: LPE-A TEMP, ref: "Table 3-10, S2-42", doc: Redundant LPE., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: lpeBTemperature, type: i16, icd: LPE-B TEMP, ref: "Table 3-10, S2-43", doc: Nominal LPE., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: lptATemperature, type: i16, icd: LPT-A TEMP, ref: "Table 3-10, S2-44", doc: Redundant LPT., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: lptBTemperature, type: i16, icd: LPT-B TEMP, ref: "Table 3-10, S2-45", doc: Nominal LPT., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: eikATemperature, type: i16, icd: EIK-A TEMP, ref: "Table 3-10, S2-46", doc: Redundant HPT., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: eikBTemperature, type: i16, icd: EIK-B TEMP, ref: "Table 3-10, S2-47", doc: Nominal HPT., erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: mrefTemperature1, type: i16, icd: MREF TEMP1, ref: "Table 3-10, S2-48", doc: "Centre, according to CODA.", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: mrefTemperature2, type: i16, icd: MREF TEMP2, ref: "Table 3-10, S2-49", doc: "Upper, according to CODA.", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: mrefTemperature3, type: i16, icd: MREF TEMP3, ref: "Table 3-10, S2-50", doc: "Lower, according to CODA.", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: mrefTemperature4, type: i16, icd: MREF TEMP4, ref: "Table 3-10, S2-51", doc: "Left, according to CODA.", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: mrefTemperature5, type: i16, icd: MREF TEMP5, ref: "Table 3-10, S2-52", doc: "Right, according to CODA.", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: epcATemperature, type: i16, icd: EPC-A TEMP, ref: "Table 3-10, S2-53", erratum: "Typed unsigned here, but signed in Table 3-7." }
      - { name: epcBTemperature, type: i16, icd: EPC-B TEMP, ref: "Table 3-10, S2-54", doc: Nominal HPT., erratum: "Typed unsigned here, but signed in Table 3-7." }

  CalibrationData:
    doc: Profiles in internal calibration, with the transmitter off.
    icd: Science Data INT CAL ISP
    ref: Table 3-11
    extends: CprData
    when: { subtype: 5 }
    size: 2202
    fields:
      - { name: calibrationMode, type: u8, byte: 34, enum: InternalCalibrationMode, icd: Internal Calibration Mode Status, ref: "Table 3-11, P2" }
      - { name: echo, type: i16, count: 216, unit: BU, icd: Coherent Echo Data, ref: "Table 3-11, P3", doc: One value for each range gate. }
      - { name: integralI, type: i32, count: 216, unit: BU, icd: Integral Data_Ich, ref: "Table 3-11, P5", doc: One value for each range gate. }
      - { name: integralQ, type: i32, count: 216, unit: BU, icd: Integral Data_Qch, ref: "Table 3-11, P6", doc: One value for each range gate. }
      - { name: phaseShifter, type: u8, icd: PHS(for Internal CAL) status, ref: "Table 3-11, P8", doc: "The SPU's phase shifter.", erratum: "Typed NC_BYTE, which is signed. Read as unsigned, like the same field of Table 3-7." }
      - { name: attenuators, type: CalibrationAttenuators, icd: ATT(for Internal CAL) status, ref: "Table 3-11, P9" }
      - { name: errors, type: CalibrationErrors, icd: Processing Error Status, ref: "Table 3-11, P10", erratum: "Typed as a short, but its bits and the table's total make it one byte." }
