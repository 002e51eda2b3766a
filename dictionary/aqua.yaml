# yaml-language-server: $schema=schema.json
decom: 1
name: aqua
doc: Telemetry of the EOS Aqua spacecraft.
source:
  document: EOS PM-1 Spacecraft to EOS Ground System ICD
  revision: A
  date: March 2002
imports: [ccsds]

anchors:
  sign: &sign The ICD does not say whether these counts are signed. They are read as unsigned.
  padded: &padded The ICD lists an odd size, but also says that bus packets are padded to whole words. Both sizes are accepted.

links:
  x-band:
    doc: Direct broadcast and playback, once the station has undone NRZ-M. The randomiser can be commanded off.
    ref: Figure 5.2.2-1
    erratum: The ICD's data zone of 892 bytes includes the 6-byte header.
    frame: aos
    size: 1024
    sync: "1ACFFC1D"
    randomized: true
    reedSolomon: { interleave: 4 }
    spacecraft: 0x9A
  s-band:
    doc: Housekeeping, once the station has undone the convolutional code. At launch, only GN mode is randomised.
    ref: Figure 5.2.1-1
    erratum: The ICD's data zone of 220 bytes includes the header. It names a code of 223 data symbols, which must be shortened by 3 to fit. Not checked on flight data.
    frame: aos
    size: 256
    sync: "1ACFFC1D"
    randomized: true
    reedSolomon: { interleave: 1 }
    spacecraft: 0x9A
    ocf: true

times:
  GirdTime:
    doc: Unsegmented TAI, as the spacecraft and all instruments but MODIS and CERES keep it.
    ref: Figure 5.5.1-1, note 8
    erratum: The ICD's fine tick of 15.2 microseconds is 2^-16 s, cut short.
    epoch: 1958-01-01
    scale: tai
    fields:
      - { name: pField, type: u8, const: 0xAE }
      - { name: extensionFlag, type: u1, const: 0, doc: No third byte of P-field follows. }
      - { name: leapSeconds, type: u7, taiMinusUtc: true, doc: "TAI less UTC, as the spacecraft has it." }
      - { name: coarse, type: u32, tick: 1 }
      - { name: fine, type: u16, tick: 2^-16 }
  AmsrTime:
    doc: Unsegmented TAI. The low byte of its fine time is the first byte of the data field.
    ref: Figure 5.6.3.2-1
    erratum: The figure swaps the widths of the coarse and fine times, and the text's 3.892 ms is 2^-8 s. This follows the figure's notes.
    epoch: 1958-01-01
    scale: tai
    fields:
      - { spare: 8, icd: Spacer }
      - { name: pField, type: u8, const: 0x2D }
      - { name: coarse, type: u32, tick: 1 }
      - { name: fineHigh, type: u8, tick: 2^-8 }
      - { spare: 8, icd: Spacer }
      - { name: fineLow, type: u8, tick: 2^-16 }
  GiisTime:
    doc: Day-segmented UTC.
    ref: Figure 5.6.7-1
    erratum: The ICD gives the epoch as 1938. Flight data counts from 1958.
    format: cds
    microsecondBits: 16
    epoch: 1958-01-01
    scale: utc
  TieGiisTime:
    doc: Day-segmented UTC as the TIE samples it, with the least significant word first.
    ref: Table 5.5.3-1
    erratum: The ICD gives the epoch of GIIS time as 1938. MODIS flight data counts from 1958.
    epoch: 1958-01-01
    scale: utc
    fields:
      - { name: microsecond, type: u16, tick: 1e-6, limits: { max: 999 } }
      - { name: millisecond, type: u32, byteOrder: "3412", tick: 1e-3, limits: { max: 86400999 } }
      - { name: day, type: u16, tick: 86400 }
  LogTime:
    doc: Unsegmented time with no P-field.
    ref: Figure 5.5.2.2.1-1, note 5
    erratum: The ICD gives no epoch or scale for the logs. Those of the packet headers are used.
    format: cuc
    fineBits: 16
    epoch: 1958-01-01
    scale: tai
  RateTime:
    doc: The sum of the two parts of a body rate time tag, to the nearest nanosecond.
    ref: Table 5.5.4-1, note 3
    erratum: The ICD says only that the seconds have elapsed since 1958. They are taken as TAI, like those of the packet headers.
    epoch: 1958-01-01
    scale: tai
    fields:
      - { name: second, type: u32, tick: 1 }
      - { name: nanosecond, type: u32, tick: 1e-9 }

checksums:
  modis-sum:
    erratum: The ICD says only that there is a 12-bit checksum. This rule is that of NASA's OCSSW, and holds on flight data.
    wordBits: 12
    shift: 4

enums:
  GncMode:
    doc: The mode of guidance, navigation and control. Only fine point is good enough for science.
    ref: Table 5.5.4-4
    erratum: The patterns are read as the ICD says, from the top bit down. Reversed they count from 0 to 5, so that order is in doubt.
    0b000: modeZero
    0b100: attitudeHold
    0b010: sunHold
    0b110: finePoint
    0b001: earthPoint
    0b101: sunPoint
  Subsystem:
    ref: Figure 5.5.2.2.1-1, note 6
    0: { label: cdh, icd: C&DH }
    1: { label: gnc, icd: GN&C }
    2: { label: eps, icd: EPS }
    3: { label: tcs, icd: TCS }
    4: { label: instrumentSupport, icd: Instrument Support }
    5: { label: obfm, icd: OBFM }
    6: { label: executive, icd: Executive }
  TmonActivity:
    ref: Figure 5.5.2.2.3-1, note 6
    0: commandInhibited
    1: groupOutOfLimits
    2: badTableData
    3: badMemoryAddress
    4: inhibitInhibited
    5: badCommand
  AccessType:
    doc: How a value is taken from memory and put in a housekeeping packet.
    ref: Tables 5.5-1 and 5.5-2
    0: { label: highByte, icd: MSH, doc: Gives a ByteValue. }
    1: { label: lowByte, icd: LSH, doc: Gives a ByteValue. }
    2: { label: word, icd: 16-bit Wd, doc: Gives a WordValue. }
    3: { label: doubleWord, icd: 2 16-bit Wds, doc: Gives a DoubleWordValue. }
    4: unused
    5: { label: float24, doc: Gives a Float24Value. }
    6: { label: float32, doc: Gives a Float32Value. }
    7: { label: float40, doc: Gives a Float40Value. }
    8: { label: float48, doc: Gives a Float48Value. }
  ModisContent: { 0: day, 1: night, 2: engineering1, 4: engineering2 }
  ModisCalibrationTarget: { 0: solarDiffuser, 1: srca, 2: blackbody, 3: space }
  ModisCalibrationMode: { 0: radiometric, 1: spatial, 2: spectral, 3: none }

structs:
  IruData:
    doc: The words of the inertial reference unit.
    ref: Table 5.5.4-1
    erratum: *sign
    size: 14
    fields:
      - { name: remoteTerminalStatus, type: u16, icd: SIRU remote terminal status word }
      - { name: dataValid, type: u16, icd: SIRU data valid word }
      - { name: gyroAngleA, type: u16, icd: gyro A integrated angle }
      - { name: gyroAngleB, type: u16, icd: gyro B integrated angle }
      - { name: gyroAngleC, type: u16, icd: gyro C integrated angle }
      - { name: gyroAngleD, type: u16, icd: gyro D integrated angle }
      - { name: integrationPeriod, type: u16, icd: gyro integration period }

  EarthSensor:
    doc: The raw outputs of one Earth sensor's detectors.
    ref: Figure 5.5.4-2
    erratum: *sign
    size: 8
    fields:
      - { name: a, type: u16 }
      - { name: b, type: u16 }
      - { name: s, type: u16 }
      - { name: t, type: u16 }

  Star:
    doc: One star that a tracker sees, in raw counts.
    ref: Table 5.5.4-3
    erratum: *sign
    size: 6
    fields:
      - { name: x, type: u16 }
      - { name: y, type: u16 }
      - { name: intensity, type: u16 }

  StarTracker:
    doc: Words 0 to 30 of a star tracker, in raw counts.
    ref: Table 5.5.4-3
    erratum: *sign
    size: 62
    fields:
      - { name: timeTag, type: u16, count: 2, byte: 0, doc: "Two words, whose order and unit the ICD does not give." }
      - { name: statusWords, type: u16, count: 2, byte: 4 }
      - { name: messageCounter, type: u16, byte: 8 }
      - { name: commandsReceivedRejected, type: u16, byte: 10, icd: Cmd received/rejected }
      - { name: stars, type: Star, count: 5, byte: 12, erratum: "The ICD calls word 16 an X position and word 19 an intensity. By the pattern of the rest, both are Y positions." }
      - { name: ccdTemperature, type: u16, byte: 42, icd: CDD temperature }
      - { name: baseplateTemperature, type: u16, byte: 44 }
      - { name: lensTemperature, type: u16, byte: 46 }
      - { name: statusWord24, type: u16, byte: 48, icd: Status Word }
      - { name: word25, type: u16, byte: 50, erratum: The ICD's list skips this word. }
      - { name: background, type: u16, byte: 52, icd: Back Ground Reading }
      - { name: fullFieldSearchCount, type: u16, byte: 54 }
      - { name: word28, type: u16, byte: 56, erratum: The ICD's list skips this word. }
      - { name: cancelCode, type: u16, byte: 58 }
      - { spare: 16, byte: 60 }

  FaultEntry:
    ref: Figure 5.5.2.2.1-1
    size: 14
    fields:
      - { name: time, type: LogTime, icd: Time Tag }
      - { name: subsystem, type: u4, enum: Subsystem, icd: Subsys ID }
      - { name: faultId, type: u12, doc: Defined in the flight software's requirements. }
      - { name: data, type: u16, count: 3, icd: Fault Specific Data }

  ActivityEntry:
    ref: Figure 5.5.2.2.2-1
    size: 10
    fields:
      - { name: time, type: LogTime, icd: Time Tag }
      - { name: subsystem, type: u4, enum: Subsystem, icd: Subsys ID }
      - { name: activityId, type: u12, doc: Defined in the flight software's requirements. }
      - { name: data, type: u16, icd: Activity Specific Data }

  TmonEntry:
    ref: Figure 5.5.2.2.3-1
    size: 10
    fields:
      - { name: time, type: LogTime, icd: Time Tag }
      - { name: groupId, type: u7, limits: { max: 74 }, doc: The monitor group that logged the activity. }
      - { name: activity, type: u5, enum: TmonActivity, icd: Activity ID }
      - { name: commandActivated, type: bool, icd: Cmd, doc: Whether a stored command sequence was started. }
      - { spare: 3 }
      - { name: data, type: u16, icd: Activity Specific Data }

  PacketListEntry:
    ref: Figure 5.5-1
    erratum: The figure's bit widths are illegible, so each field is its whole word.
    size: 6
    fields:
      - { name: formatTable, type: u16, icd: Format Table Number }
      - { name: samplePeriod, type: u16, doc: The ICD gives no unit. }
      - { name: slot, type: u16, icd: Slot Number }

  TelemetryRequest:
    doc: One value of a housekeeping packet.
    ref: Figure 5.5-2
    erratum: The figure's bit widths are illegible. Those of a dump request are used, and are unverified here.
    size: 4
    fields:
      - { name: accessType, type: u10, enum: AccessType }
      - { name: address, type: u22, icd: Data Address, doc: "The physical address, which counts 16-bit words." }
      - name: outputBytes
        derived: "accessType <= 1 ? 1 : accessType == 2 ? 2 : accessType == 3 ? 4 : accessType - 2"
        if: { accessType: [0..3, 5..8] }
        icd: Bytes to Output
        ref: Table 5.5-2
        doc: The bytes that the value takes in the packet.

  DumpRequest:
    doc: One region of a memory dump.
    ref: Figure 5.5.2-1
    erratum: The figure's bit widths are illegible. These are the only ones that hold the ranges of Table 5.5-1.
    size: 4
    fields:
      - { name: wordCount, type: u10, limits: { min: 1, max: 512 }, icd: Region Word Count }
      - { name: address, type: u22, icd: Region Start Address, doc: "The physical address, which counts 16-bit words." }

  AmsrMinorFrame:
    ref: Figure 5.6.3.1-2
    erratum: The figure gives the serial field 0 bits. Its first note and the frame's size make that 80.
    size: 14
    fields:
      - { name: serialDigital, type: bytes, length: 10, doc: All zeros when the instrument had nothing to send. }
      - { spare: 6, ref: Figure 5.6.3.1-1 }
      - { name: spcAPowerStatus, type: u1, ref: Figure 5.6.3.1-1, doc: &onOff On or off. The ICD does not say which is 1. }
      - { name: spcBPowerStatus, type: u1, ref: Figure 5.6.3.1-1, doc: *onOff }
      - { name: passiveBilevel, type: u8, doc: The low 8 bits of the raw value. }
      - { name: activeAnalog, type: u8, doc: &subcommutated "The top 8 bits of a 12-bit reading, whose source depends on the frame." }
      - { name: passiveAnalog, type: u8, doc: *subcommutated }

packets:
  # The SUROM/TIE format

  SuromTiePacket:
    doc: The format of the start-up ROMs and the transponder interface electronics (TIE), which has no secondary header.
    ref: Figure 5.4.1.1-1
    extends: SpacePacket
    abstract: true
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: false }

  SuromHealth:
    doc: The state of health of a controller that is running its start-up ROM.
    ref: "5.4.1.2"
    extends: SuromTiePacket
    apids:
      484: { name: S/C ISC "A" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      487: { name: S/C ISC "B" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      490: { name: S/C PC "A" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      493: { name: S/C PC "B" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      496: { name: S/C GNCC "A" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      499: { name: S/C GNCC "B" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      502: { name: S/C CTC "A" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      505: { name: S/C CTC "B" SUROM, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: data, type: bytes, length: 154, byte: 6, doc: The whole data field. }
      - name: dumpWords
        type: u16
        count: 32
        byte: 64
        overlap: true
        ref: 5.4.1.3 and 5.4.1.4
        doc: The SRAM or EEPROM that the last dump command asked for.
        erratum: The ICD says words 32 to 63, but not where it counts from. Word 0 is taken as the first of the packet's 80.

  TieStatus:
    doc: The configuration and status of the TIE, once a second. The ICD defines no bits within its words.
    ref: Figure 5.4.2.1-1
    extends: SuromTiePacket
    apids:
      1150: { name: TIE Status, size: 38, virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: bilevelWords, type: u16, count: 2, byte: 6 }
      - { name: relayWords, type: u16, count: 2, byte: 10 }
      - { name: criticalTransferFrameCount, type: u8, byte: 14, erratum: &halves The figure gives no widths for the two counts of word 5. Each is taken as a byte. }
      - { name: acceptedCodeblockCount, type: u8, erratum: *halves }
      - { name: enableStatus, type: u16, byte: 16, icd: TIE Enable Status, doc: "All of word 6, whose upper bits are fixed at 0." }
      - { name: iChannelConfiguration, type: u16, byte: 18 }
      - { name: iChannelRateSetting, type: u32, byte: 20 }
      - { name: qChannelConfiguration, type: u16, byte: 24 }
      - { name: qChannelRateSetting, type: u32, byte: 26 }
      - { name: bcrtControl, type: u16, byte: 30, icd: 1553B BCRT Control Register }
      - { name: bcrtStatus, type: u16, byte: 32, icd: 1553B BCRT Status Register }
      - { name: bcrtRtAddress, type: u16, byte: 34, icd: 1553B BCRT RT Address Register }
      - { name: firmwareErrorStatus, type: u16, byte: 36, icd: TIE Firmware Processing Error Status Register }

  TieReserved:
    doc: A packet of an APID that is reserved for the TIE.
    ref: Table B-2
    extends: SuromTiePacket
    apids:
      1148..1149: { name: Reserved - TIE, size: 16..38, virtualChannels: [1, 2], ref: Table B-2 }
      1151..1153: { name: Reserved - TIE, size: 16..38, virtualChannels: [1, 2], ref: Table B-2 }
    fields:
      - { name: data, type: bytes, length: rest, byte: 6 }

  # The spacecraft bus format

  BusPacket:
    doc: The format of the spacecraft's four controllers.
    ref: Figure 5.5.1-1
    extends: SpacePacket
    abstract: true
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: true }
    fields:
      - { name: time, type: GirdTime, byte: 6, icd: Time Stamp, doc: When the data was collected. }

  BusHousekeeping:
    doc: Housekeeping whose content is set by a format table on board.
    ref: Tables B-2 to B-4
    erratum: *padded
    extends: BusPacket
    apids:
      508: { name: S/C ISC - FT 0, size: [17, 18], virtualChannels: [1, 2, 5], ref: Table B-2 }
      509: { name: S/C ISC - FT 1, size: [47, 48], virtualChannels: [1, 2, 5], ref: Table B-2 }
      510: { name: S/C ISC - FT 2, size: [29, 30], virtualChannels: [1, 2, 5], ref: Table B-2 }
      511: { name: S/C ISC - FT 3, size: [123, 124], virtualChannels: [1, 2, 5], ref: Table B-2 }
      512: { name: S/C ISC - FT 4, size: 120, virtualChannels: [1, 2, 5], ref: Table B-2 }
      513: { name: S/C ISC - FT 5, size: [121, 122], virtualChannels: [1, 2, 5], ref: Table B-2 }
      514..517: { name: Reserved - S/C ISC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      518: { name: S/C ISC - FT 11, size: [65, 66], virtualChannels: [2], ref: Table B-3A }
      519: { name: S/C ISC - FT 12, size: [123, 124], virtualChannels: [2], ref: Table B-3A }
      520: { name: S/C ISC - FT 13, size: 204, virtualChannels: [2], ref: Table B-3A }
      521: { name: S/C ISC - FT 14, size: [37, 38], virtualChannels: [2], ref: Table B-3A }
      522..635: { name: Reserved - S/C ISC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      637..662: { name: Reserved - S/C ISC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      663: { name: S/C PC - FT 0, size: 82, virtualChannels: [1, 2, 5], ref: Table B-2 }
      664: { name: S/C PC - FT 1, size: [175, 176], virtualChannels: [1, 2, 5], ref: Table B-2 }
      665: { name: S/C PC - FT 2, size: [169, 170], virtualChannels: [1, 2, 5], ref: Table B-2 }
      666: { name: S/C PC - FT 3, size: 176, virtualChannels: [1, 2, 5], ref: Table B-2 }
      667: { name: S/C PC - FT 4, size: [31, 32], virtualChannels: [1, 2, 5], ref: Table B-2 }
      668: { name: S/C PC - FT 5, size: 54, virtualChannels: [1, 2, 5], ref: Table B-2 }
      669: { name: S/C PC - FT 6, size: 192, virtualChannels: [1, 2, 5], ref: Table B-2 }
      670..672: { name: Reserved - S/C PC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      673: { name: S/C PC - FT 10, size: 18, virtualChannels: [2], ref: Table B-3A }
      675: { name: S/C PC - FT 12, size: [161, 162], virtualChannels: [2], ref: Table B-3A }
      676: { name: S/C PC - FT 13, size: 194, virtualChannels: [2], ref: Table B-3A }
      677: { name: S/C PC - FT 14, size: 174, virtualChannels: [2], ref: Table B-3A }
      678: { name: S/C PC - FT 11, size: [151, 152], virtualChannels: [2], ref: Table B-3A }
      679..790: { name: Reserved - S/C PC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      792..817: { name: Reserved - S/C PC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      818: { name: S/C GNCC - FT 0, size: 160, virtualChannels: [1, 2, 5], ref: Table B-2 }
      819: { name: S/C GNCC - FT 1, size: 82, virtualChannels: [1, 2, 5], ref: Table B-2 }
      820: { name: S/C GNCC - FT 2, size: [239, 240], virtualChannels: [1, 2, 5], ref: Table B-2 }
      821: { name: S/C GNCC - FT 3, size: 246, virtualChannels: [1, 2, 5], ref: Table B-2 }
      822: { name: S/C GNCC - FT 4, size: 162, virtualChannels: [1, 2, 5], ref: Table B-2 }
      823: { name: S/C GNCC - FT 5, size: [147, 148], virtualChannels: [1, 2, 5], ref: Table B-2 }
      824: { name: S/C GNCC - FT 6, size: 122, virtualChannels: [1, 2, 5], ref: Table B-2 }
      825: { name: S/C GNCC - FT 7, size: 252, virtualChannels: [1, 2, 5], ref: Table B-2 }
      826: { name: S/C GNCC - FT 8, size: 250, virtualChannels: [1, 2, 5], ref: Table B-2 }
      827: { name: S/C GNCC - FT 9, size: 250, virtualChannels: [1, 2, 5], ref: Table B-2 }
      828: { name: S/C GNCC - FT 10, size: 212, virtualChannels: [1, 2, 5], ref: Table B-2 }
      829: { name: S/C GNCC - FT 11, size: 142, virtualChannels: [1, 2, 5], ref: Table B-2 }
      830: { name: S/C GNCC - FT 12, size: 222, virtualChannels: [1, 2, 5], ref: Table B-2 }
      831: { name: S/C GNCC - FT 13, size: 186, virtualChannels: [1, 2, 5], ref: Table B-2 }
      832: { name: S/C GNCC - FT 14, size: 226, virtualChannels: [1, 2, 5], ref: Table B-2 }
      834..929: { name: Reserved - S/C GNCC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      931..932: { name: Reserved - S/C GNCC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      933: { name: S/C GNCC - FT 19, size: [155, 156], virtualChannels: [2], ref: Table B-3A }
      934..956: { name: Reserved - S/C GNCC, size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      973: { name: S/C CTC (On-line) - FT 0, size: 18, virtualChannels: [1, 2, 5], ref: Table B-2 }
      974: { name: S/C CTC (On-line) - FT 1, size: 168, virtualChannels: [1, 2, 5], ref: Table B-2 }
      975: { name: S/C CTC (On-line) - FT 2, size: [51, 52], virtualChannels: [1, 2, 5], ref: Table B-2 }
      976: { name: S/C CTC (On-line) - FT 3, size: [115, 116], virtualChannels: [1, 2, 5], ref: Table B-2 }
      977: { name: S/C CTC (On-line) - FT 4, size: [113, 114], virtualChannels: [1, 2, 5], ref: Table B-2 }
      978: { name: S/C CTC (On-line) - FT 5, size: 50, virtualChannels: [1, 2, 5], ref: Table B-2 }
      979: { name: S/C CTC (On-line) - FT 6, size: [16..256, 968], virtualChannels: [1, 2, 5], ref: Table B-2, erratum: "The ICD's 968 bytes are more than a bus packet can have, so any size that it can have is accepted too." }
      980..981: { name: Reserved - S/C CTC (On-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      982: { name: S/C CTC (On-line) - FT 9, size: [135, 136], virtualChannels: [2], ref: Table B-3A }
      983: { name: S/C CTC (On-line) - FT 10, size: 132, virtualChannels: [2], ref: Table B-3A }
      984: { name: S/C CTC (On-line) - FT 11, size: [153, 154], virtualChannels: [2], ref: Table B-3A }
      985: { name: S/C CTC (On-line) - FT 12, size: [149, 150], virtualChannels: [2], ref: Table B-3A }
      987..999: { name: Reserved - S/C CTC (On-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      1001..1100: { name: Reserved - S/C CTC (On-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      1102..1127: { name: Reserved - S/C CTC (On-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      1128: { name: S/C CTC (Off-line) - FT 13, size: 72, virtualChannels: [1, 2, 5], ref: Table B-2 }
      1129..1135: { name: Reserved - S/C CTC (Off-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
      1137..1147: { name: Reserved - S/C CTC (Off-line), size: 16..256, virtualChannels: [1, 2], ref: Table B-2 }
    fields:
      - { name: data, type: bytes, length: rest, byte: 14, doc: "The values that the format table asks for, and any fill byte." }

  MemoryDump:
    doc: Part of a region of a controller's memory. The logs, packet lists and format tables are read from these.
    ref: "5.5.2.1"
    erratum: Only its size marks a region's last packet, so a region of a multiple of 119 words looks as if it had lost that packet.
    extends: BusPacket
    apids:
      636: { name: S/C ISC Memory Dump, size: 20..256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      791: { name: S/C PC Memory Dump, size: 20..256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      930: { name: S/C GNCC Memory Dump, size: 20..256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      1101: { name: S/C CTC (On-line) Memory Dump, size: 20..256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      1136: { name: S/C CTC (Off-line) Memory Dump, size: 20..256, virtualChannels: [1, 2, 5], ref: Table B-2 }
    group: { name: MemoryRegion, data: words, address: address * 2, last: dataLength + 7 < 256 }
    fields:
      - { name: address, type: u32, byte: 14, doc: "The physical address of the first word, which counts 16-bit words." }
      - { name: words, type: u16, count: rest }

  TimeCorrelation:
    doc: The two master clocks when the TIE was armed, and when the next all-ones epoch of the TDRSS PN code arrived.
    ref: Table 5.5.3-1
    extends: BusPacket
    apids:
      1000: { name: S/C CTC (On-Line) - FT 14 GIRD/GIIS Times, size: 50, virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: girdWordsAtArming, type: u16, count: 4, byte: 14, icd: CDH_SS_TIEGRDARMTD1 to 4, doc: &girdWords "A 64-bit counter that resolves 476.8 ns. The ICD gives neither the order of its words nor their layout." }
      - { name: girdWordsAtEpoch, type: u16, count: 4, icd: CDH_SS_TIEGRDEPCHTD1 to 4, doc: *girdWords }
      - { name: vcduCounter, type: u32, icd: CDH_SS_TIEVCDUSQCTR, doc: The VCDU sequence counter at arming., erratum: "The ICD gives no word order. The high word is taken first, as the 1750A has it." }
      - { name: giisTimeAtArming, type: TieGiisTime, icd: "CDH_SS_TIEGISARMUS, MSL, MSM and DAY" }
      - { name: giisTimeAtEpoch, type: TieGiisTime, icd: "CDH_SS_TIEGISEPCHUS, MSL, MSM and DAY" }

  GbadOneSecond:
    doc: Orbit and attitude, for ground-based attitude determination (GBAD).
    ref: Table 5.5.4-1
    extends: BusPacket
    apids:
      957: { name: GBAD 1.0 Sec Packet, size: 126, virtualChannels: [3], ref: Table B-5 }
    fields:
      - { name: position, type: m1750a48, count: 3, byte: 14, unit: m, icd: sc_position_eci, doc: &inertial "X, Y and Z in the Earth-centred inertial frame." }
      - { name: velocity, type: m1750a48, count: 3, unit: m/s, icd: sc_velocity_eci, doc: *inertial }
      - { name: quaternion, type: m1750a48, count: 4, icd: ap_q_eci2body, doc: From the inertial frame to the body frame. The ICD does not say which element is the scalar. }
      - { name: bodyRates, type: m1750a32, count: 3, unit: rad/s, icd: body_rates, doc: "X, Y and Z in the body frame." }
      - { name: iru, type: IruData, icd: IRU_data_count }
      - { name: statusWord3, type: u16, doc: "The enable, on/off and direction bits of the magnetic torquers. The ICD does not place them." }
      - { name: primaryMagnetometer, type: u16, count: 3, icd: TAMcountsP, doc: "X, Y and Z, in raw counts.", erratum: *sign }
      - { name: redundantMagnetometer, type: u16, count: 3, icd: TAMcountsR, doc: "X, Y and Z, in raw counts.", erratum: "The order is the table's; the figure seems to have Z, X, Y. The counts are read as unsigned, which is unverified." }
      - { name: rateTimeSeconds, type: m1750a48, unit: s, icd: body_rate_time, doc: The whole seconds from 1958. }
      - { name: rateTimeFraction, type: m1750a48, unit: s, icd: body_rate_time }
      - name: rateTime
        derived: RateTime(floor(rateTimeSeconds), round((rateTimeSeconds - floor(rateTimeSeconds) + rateTimeFraction) * 1e9))
        doc: The time of the IRU data and the body rates.

  GbadFourSecond:
    doc: The Earth sensors, for ground-based attitude determination (GBAD).
    ref: Table 5.5.4-2
    extends: BusPacket
    apids:
      958: { name: GBAD 4.0 Sec Packet, size: 46, virtualChannels: [3], ref: Table B-5 }
    fields:
      - { name: earthSensors, type: EarthSensor, count: 4, byte: 14, icd: ESA1COUNTS to ESA4COUNTS }

  GbadEightSecond:
    doc: The Sun sensors, star trackers and attitude filter, for ground-based attitude determination (GBAD).
    ref: Table 5.5.4-3
    erratum: *padded
    extends: BusPacket
    apids:
      959: { name: GBAD 8.0 Sec Packet, size: [213, 214], virtualChannels: [3], ref: Table B-5 }
    fields:
      - { name: sunVector, type: m1750a32, count: 3, byte: 14, icd: Solar Ephemeris (css_sun1vec_sbf), doc: "X, Y and Z of the unit vector to the Sun, in the body frame." }
      - { name: primarySunSensors, type: u16, count: 4, icd: CSSCOUNTSP, doc: &sunSensors Raw currents of the coarse Sun sensors., erratum: *sign }
      - { name: redundantSunSensors, type: u16, count: 4, icd: CSSCOUNTSR, doc: *sunSensors, erratum: *sign }
      - { name: starTrackers, type: StarTracker, count: 2, icd: STAout 1 & 2 }
      - { name: gyroDriftBias, type: m1750a48, count: 3, unit: rad/s, icd: gyro_drift_bias, doc: "X, Y and Z, relative to the constant drift rates of the database." }
      - { name: quaternionUpdate, type: m1750a48, count: 4, icd: kf_q_sw, doc: The Kalman filter's incremental update of the attitude. }
      - name: torquerOnTime
        type: u8
        count: 3
        lsb: 0.1024
        unit: s
        icd: TDE On Time
        doc: How long each magnetic torquer was on, summed over 16 seconds.
        erratum: The values are in the order sent. The figure seems to label them Y, Z, X, which is unverified.
      - { name: statusWord2, type: u16, icd: GNCC Status Word 2 }
      - { name: gncMode, derived: statusWord2 >> 13, enum: GncMode, ref: Table 5.5.4-4 }

  # What a memory dump can hold, at addresses that the ICD does not give

  FaultLog:
    doc: A controller's level 1 or contingency fault log. Decode it from a slice of a memory dump.
    ref: Figure 5.5.2.2.1-1
    embedded: true
    size: 226
    fields:
      - { name: overflow, type: bool, doc: Whether the last entry has been overwritten. }
      - { spare: 3 }
      - { name: index, type: u4, icd: Log Index }
      - { name: totalCount, type: u8, icd: Total Fault Count, doc: &total Stops at 255 until the log is cleared. }
      - { name: entries, type: FaultEntry, count: 16 }

  ActivityLog:
    doc: A controller's activity log. Decode it from a slice of a memory dump.
    ref: Figure 5.5.2.2.2-1
    embedded: true
    size: 642
    fields:
      - { name: overflow, type: bool, doc: &wrapped Whether the log has wrapped around to its top. }
      - { spare: 1, erratum: "The figure gives 3 bits, which would leave too few for an index of up to 63." }
      - { name: index, type: u6, icd: Log Index, erratum: The figure gives no width. An index of up to 63 needs 6 bits. }
      - { name: totalCount, type: u8, icd: Total Activity Count, doc: *total }
      - { name: entries, type: ActivityEntry, count: 64 }

  TmonLog:
    doc: The log of the telemetry monitor. Decode it from a slice of a memory dump.
    ref: Figure 5.5.2.2.3-1
    embedded: true
    size: 752
    fields:
      - { name: overflow, type: bool, doc: *wrapped }
      - { name: index, type: u7, limits: { max: 74 }, icd: Log Index }
      - { name: totalCount, type: u8, icd: Total Activity Count, doc: *total }
      - { name: entries, type: TmonEntry, count: 75 }

  PacketList:
    doc: One of a controller's packet lists 0 to 3, which schedule its packets. Decode it from a slice of a memory dump.
    ref: Figure 5.5-1
    embedded: true
    size: 96
    fields:
      - { name: entries, type: PacketListEntry, count: 16 }

  GbadPacketList:
    doc: Packet list 4, which only the GN&C controller has. Decode it from a slice of a memory dump.
    ref: Figure 5.5-1
    embedded: true
    size: 120
    fields:
      - { name: entries, type: PacketListEntry, count: 20 }

  FormatTable:
    doc: What a controller puts in the packets of one APID.
    ref: Table 5.5-1
    erratum: The bit widths of Figures 5.5-2 and 5.5.2-1 are illegible. Those of the first two words follow from the values that they hold.
    abstract: true
    size: 516
    fields:
      - { name: isMemoryDump, type: bool, icd: Memory Dump Flag }
      - { spare: 7 }
      - { name: entryCount, type: u8, limits: { max: 128 }, icd: number of entries, doc: How many of the entries are in use. }
      - { spare: 5 }
      - { name: apid, type: u11 }

  StandardFormatTable:
    doc: The values of a housekeeping packet. Decode it from a slice of a memory dump.
    ref: Figure 5.5-2
    extends: FormatTable
    embedded: true
    when: { isMemoryDump: false }
    fields:
      - { name: entries, type: TelemetryRequest, count: 128, byte: 4 }

  DumpFormatTable:
    doc: The regions of a memory dump. Decode it from a slice of a memory dump.
    ref: Figure 5.5.2-1
    extends: FormatTable
    embedded: true
    when: { isMemoryDump: true }
    fields:
      - { name: entries, type: DumpRequest, count: 128, byte: 4 }

  # What each access type of a format table puts in a housekeeping packet

  ByteValue:
    doc: The high or low byte of a word.
    ref: Table 5.5-2
    embedded: true
    size: 1
    fields:
      - { name: value, type: u8 }

  WordValue:
    doc: A word, as a MIL-STD-1750A single-precision fixed-point number.
    ref: Table 5.5-2
    embedded: true
    size: 2
    fields:
      - { name: value, type: i16 }

  DoubleWordValue:
    doc: Two words, as a MIL-STD-1750A double-precision fixed-point number.
    ref: Table 5.5-2
    embedded: true
    size: 4
    fields:
      - { name: value, type: i32 }

  Float24Value:
    doc: A 32-bit MIL-STD-1750A float without its lowest mantissa byte.
    ref: Table 5.5-2
    embedded: true
    size: 3
    fields:
      - { name: value, type: m1750a24 }

  Float32Value:
    doc: A 32-bit MIL-STD-1750A float.
    ref: Table 5.5-2
    embedded: true
    size: 4
    fields:
      - { name: value, type: m1750a32 }

  Float40Value:
    doc: A 48-bit MIL-STD-1750A float without its lowest mantissa byte.
    ref: Table 5.5-2
    embedded: true
    size: 5
    fields:
      - { name: value, type: m1750a40 }

  Float48Value:
    doc: A 48-bit MIL-STD-1750A float.
    ref: Table 5.5-2
    embedded: true
    size: 6
    fields:
      - { name: value, type: m1750a48 }

  # The GIRD format

  GirdPacket:
    doc: The format of all instrument housekeeping, and of AIRS, AMSU-A and HSB science data.
    ref: Figure 5.6.1-1
    extends: SpacePacket
    abstract: true
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: true }
    fields:
      - { spare: 1, byte: 6 }
      - { name: quickLook, type: bool, default: false, icd: Quick Look Flag, doc: &quickLook Whether quick-look processing is asked for. }
      - { name: userFlags, type: u6, default: 0, doc: &userFlags Reserved for the instrument. }
      - { name: time, type: GirdTime, byte: 7, icd: Time Stamp }

  AirsHousekeeping:
    doc: AIRS housekeeping, two packets every 8 seconds.
    ref: "5.6.2.1"
    extends: GirdPacket
    apids:
      394: { name: "AIRS Standard Low-Rate 1553B Housekeeping Data Packet #1", size: 256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      395: { name: "AIRS Standard Low-Rate 1553B Housekeeping Data Packet #2", size: 256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      396: { name: "AIRS Flexible Low-Rate 1553B Housekeeping data - Packet #1", size: 256, virtualChannels: [1, 2, 5], ref: Table B-2 }
      397: { name: "AIRS Flexible Low-Rate 1553B Housekeeping Data - Packet #2", size: 256, virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: data, type: bytes, length: 239, byte: 15 }
      - { name: checksum, type: u16, erratum: "The ICD calls it arithmetic, but gives no rule. It is neither checked nor computed." }

  AirsScience:
    doc: AIRS science, calibration and high-rate engineering data.
    ref: "5.6.2.2"
    extends: GirdPacket
    apids:
      404: { name: AIRS Science Data - 90 scene footprint packets per scan cycle, size: 4286, virtualChannels: [35], ref: Table B-5 }
      405: { name: AIRS Calibration Data - 4 space look calibration packets per cycle, size: 4286, virtualChannels: [35], ref: Table B-5 }
      406: { name: AIRS Calibration Data - 1 radiometric calibration packet per cycle, size: 4286, virtualChannels: [35], ref: Table B-5 }
      407: { name: AIRS Calibration Data - 1 combined (Spectral +VIS/NIR) calibration packets per scan/orbit, size: 4286, virtualChannels: [35], ref: Table B-5 }
      414: { name: AIRS Standard High Rate Engineering Data Packet 1, size: 4286, virtualChannels: [35], ref: Table B-5 }
      415: { name: AIRS Standard High Rate Engineering Data Packet 2, size: 4286, virtualChannels: [35], ref: Table B-5 }
      416: { name: AIRS Flexible High Rate Engineering Data Packet 1, size: 4286, virtualChannels: [35], ref: Table B-5 }
      417: { name: AIRS Flexible High Rate Engineering Data Packet 2, size: 4286, virtualChannels: [35], ref: Table B-5 }
      418..419: { name: AIRS Not used - Reserved, size: 4286, virtualChannels: [35], ref: Table B-5 }
    fields:
      - { name: data, type: bytes, length: 4271, byte: 15, doc: &unplaced "Includes a 16-bit checksum, whose place and rule the ICD does not give." }

  AmsuPacket:
    doc: A packet of AMSU-A1 or AMSU-A2.
    ref: 5.6.4 and 5.6.5
    erratum: SatDump expects full-scan packets to be 6 bytes longer than Table B-5 says. Both sizes are accepted for every AMSU-A APID.
    extends: GirdPacket
    abstract: true
    trailer:
      - { name: padding, type: bytes, length: 6, doc: No useful data. The spacecraft adds it to make up for a length error in the instrument's firmware. }

  AmsuHousekeeping:
    doc: AMSU-A housekeeping. The APID tells the unit and its mode.
    ref: Table B-2
    extends: AmsuPacket
    apids:
      264: { name: AMSU-A1 Low Rate Housekeeping Data - No Mode, size: [162, 168], virtualChannels: [1, 2, 5], ref: Table B-2 }
      265: { name: AMSU-A1 Low Rate Housekeeping Data - Staring Mode, size: [162, 168], virtualChannels: [1, 2, 5], ref: Table B-2 }
      266: { name: AMSU-A1 Low Rate Housekeeping Data - Full Scan Mode, size: [162, 168], virtualChannels: [1, 2, 5], ref: Table B-2 }
      296: { name: AMSU-A2 Low Rate Housekeeping Data - No Mode, size: [88, 94], virtualChannels: [1, 2, 5], ref: Table B-2 }
      297: { name: AMSU-A2 Low Rate Housekeeping Data - Staring Mode, size: [88, 94], virtualChannels: [1, 2, 5], ref: Table B-2 }
      298: { name: AMSU-A2 Low Rate Housekeeping Data - Full Scan Mode, size: [88, 94], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: data, type: bytes, length: rest, byte: 15 }

  AmsuScience:
    doc: AMSU-A science and engineering data. A scan of AMSU-A1 takes two packets with the same time, of an odd APID and the next.
    ref: Table B-5
    extends: AmsuPacket
    apids:
      257: { name: AMSU-A1 No Mode Data, size: [162, 168], virtualChannels: [20], ref: Table B-5 }
      259: { name: "AMSU-A1 Packet 1 - Staring Mode Data - NADIR, Warm Calibration, Cold Calibration", size: [704, 710], virtualChannels: [20], ref: Table B-5 }
      260: { name: "AMSU-A1 Packet 2 - Staring Mode Data - NADIR, Warm Calibration, Cold Calibration", size: [492, 498], virtualChannels: [20], ref: Table B-5 }
      261: { name: AMSU-A1 Packet 1 - Full Scan Mode Science and Engineering Data, size: [704, 710], virtualChannels: [20], ref: Table B-5 }
      262: { name: AMSU-A1 Packet 2 - Full Scan Mode Science and Engineering Data, size: [612, 618], virtualChannels: [20], ref: Table B-5 }
      288: { name: AMSU-A2 No Mode Data, size: [88, 94], virtualChannels: [25], ref: Table B-5 }
      289: { name: AMSU-A2 Staring Mode Data, size: [326, 332], virtualChannels: [25], ref: Table B-5 }
      290: { name: AMSU-A2 Full Scan Mode Science and Engineering Data, size: [350, 356], virtualChannels: [25], ref: Table B-5 }
    fields:
      - { name: data, type: bytes, length: rest, byte: 15, doc: *unplaced }

  HsbHousekeeping:
    doc: HSB housekeeping, once a scan.
    ref: "5.6.6.2"
    erratum: *padded
    extends: GirdPacket
    apids:
      340: { name: HSB Low Rate Housekeeping Data, size: [67, 68], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: words, type: u16, count: 26, byte: 15 }

  HsbScience:
    doc: Half of an HSB scan.
    ref: "5.6.6.1"
    extends: GirdPacket
    apids:
      342: { name: HSB Science and Engineering Data, size: 665, virtualChannels: [45], ref: Table B-5 }
    group: { name: HsbScan, count: 2, data: minorFrames }
    fields:
      - { name: minorFrames, type: u16, count: [13, 25], byte: 15 }

  AmsrHousekeeping:
    doc: Eight minor frames of AMSR-E housekeeping, every 4 seconds. The named readings are the top 8 bits of 12, uncalibrated.
    ref: Figure 5.6.3.1-3
    erratum: *padded
    extends: GirdPacket
    apids:
      220: { name: AMSR-E Low Rate Housekeeping Data, size: [127, 128], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: minorFrames, type: AmsrMinorFrame, count: 8, byte: 15 }
      - name: firstMinorFrame
        derived: userFlags * 8 - 7
        if: { userFlags: 1..4 }
        doc: The number of the packet's first minor frame, in the cycle of 1 to 32.
        erratum: The ICD lists user flags 1 to 4, but their meaning is illegible. They are taken to number the cycle's four packets.
      - { name: adeAMotorCurrent, derived: "minorFrames[0].activeAnalog", ref: &active "Figure 5.6.3.1-2, note 4" }
      - { name: adeASpeed, derived: "minorFrames[1].activeAnalog", ref: *active }
      - { name: adeBMotorCurrent, derived: "minorFrames[2].activeAnalog", ref: *active }
      - { name: adeBSpeed, derived: "minorFrames[3].activeAnalog", ref: *active }
      - { name: mwaMotorCurrent, derived: "minorFrames[4].activeAnalog", ref: *active, erratum: "The ICD lists frames 5, 12, 21 and 29. The second must be 13." }
      - { name: mwaSpeed, derived: "minorFrames[5].activeAnalog", ref: *active, erratum: "The ICD lists frames 6, 13, 22 and 30. The second must be 14." }
      - { name: spcATemperature, derived: "minorFrames[0].passiveAnalog", ref: &passive "Figure 5.6.3.1-2, note 5" }
      - { name: spcBTemperature, derived: "minorFrames[1].passiveAnalog", ref: *passive }

  CeresHousekeeping:
    doc: CERES housekeeping, which the spacecraft wraps whole in a packet of its own.
    ref: "5.6.9.1"
    erratum: *padded
    extends: GirdPacket
    apids:
      140: { name: CERES +Y Aft Low Rate Housekeeping Data, size: [271, 272], virtualChannels: [1, 2, 5], ref: Table B-2 }
      156: { name: CERES -Y Fore Low Rate Housekeeping Data, size: [271, 272], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: packet, type: CeresInnerPacket, byte: 15 }

  CeresInnerPacket:
    doc: Housekeeping as CERES sends it, in the GIIS format without the byte of flags. The ICD does not give its APID.
    ref: "5.6.9.1"
    extends: SpacePacket
    embedded: true
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: true }
    size: 256
    fields:
      - { name: time, type: GiisTime, byte: 6, icd: Time Stamp }
      - { name: data, type: bytes, length: 242 }

  ModisHousekeeping:
    doc: MODIS housekeeping, once a second.
    ref: "5.6.8.1"
    erratum: *padded
    extends: GirdPacket
    apids:
      114: { name: MODIS Low Rate Housekeeping Data, size: [79, 80], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: words, type: u16, count: 32, byte: 15 }

  ModisDump:
    doc: A block of MODIS memory, repeated every second until the next dump command.
    ref: "5.6.8.4"
    erratum: *padded
    extends: GirdPacket
    apids:
      113: { name: MODIS Dump Data, size: [79, 80], virtualChannels: [1, 2, 5], ref: Table B-2 }
    fields:
      - { name: words, type: u16, count: 32, byte: 15, doc: "Only the command tells their address, and how many are valid." }

  # The AMSR-E science format

  AmsrScience:
    doc: A sixteenth of the science and engineering data of one AMSR-E revolution.
    ref: Figure 5.6.3.2-1
    extends: SpacePacket
    when: { version: 0, packetType: telemetry, hasSecondaryHeader: true }
    apids:
      402: { name: AMSR-E Science and Engineering Data, size: 1024, virtualChannels: [40], ref: Table B-5 }
    group: { name: AmsrScan, count: 16, data: data }
    fields:
      - { spare: 1, byte: 6 }
      - { name: quickLook, type: bool, default: false, icd: Quick Look Flag, doc: *quickLook }
      - { name: userFlags, type: u6, default: 0, doc: *userFlags }
      - { name: time, type: AmsrTime, byte: 7, icd: Time Stamp }
      - { name: data, type: bytes, length: 1008, byte: 16, doc: "The instrument data field, after the byte that belongs to the time." }

  # The GIIS format

  GiisPacket:
    doc: The header of MODIS and CERES science data, up to the seven user flags that each instrument defines.
    ref: Figure 5.6.7-1
    extends: SpacePacket
    abstract: true
    when: { version: 0, hasSecondaryHeader: true }
    fields:
      - { name: time, type: GiisTime, byte: 6, icd: Time Stamp }
      - { name: quickLook, type: bool, byte: 14, default: false, icd: Quick Look Flag, doc: *quickLook }

  CeresScience:
    doc: CERES data, every 6.6 seconds. Each packet is whole, although CERES flags it as a continuation.
    ref: "5.6.9.2"
    extends: GiisPacket
    when: { packetType: telemetry }
    apids:
      141: { name: CERES +Y Aft Science Data, size: 6994, virtualChannels: [10], ref: Table B-5 }
      142: { name: CERES +Y Aft Calibration Data, size: 6994, virtualChannels: [10], ref: Table B-5 }
      143: { name: CERES +Y Aft Diagnostic Data, size: 6994, virtualChannels: [10], ref: Table B-5 }
      144: { name: CERES +Y Aft Fixed Pattern, size: 6994, virtualChannels: [10], ref: Table B-5 }
      157: { name: CERES -Y Fore Science Data, size: 6994, virtualChannels: [15], ref: Table B-5 }
      158: { name: CERES -Y Fore Calibration Data, size: 6994, virtualChannels: [15], ref: Table B-5 }
      159: { name: CERES -Y Fore Diagnostic Data, size: 6994, virtualChannels: [15], ref: Table B-5 }
      160: { name: CERES -Y Fore Fixed Pattern, size: 6994, virtualChannels: [15], ref: Table B-5 }
    fields:
      - { name: userFlags, type: u7, default: 0, doc: *userFlags }
      - { name: data, type: bytes, length: 6979, byte: 15 }

  ModisTest:
    doc: MODIS test data, as long as a day or a night packet. Its type bit is 1, which CCSDS calls telecommand.
    ref: "5.6.8.3"
    extends: GiisPacket
    when: { packetType: telecommand }
    apids:
      127: { name: "MODIS Test Data, Day/Night Mode", size: [276, 642], virtualChannels: [30], ref: Table B-5 }
    fields:
      - { name: userFlags, type: u7, default: 0, doc: *userFlags }
      - { name: data, type: bytes, length: rest, byte: 15 }

  ModisPacket:
    doc: A MODIS packet of 12-bit words.
    ref: "5.6.8.2"
    erratum: The ICD leaves all after the quick-look flag undefined. These fields are those that NASA's OCSSW reads.
    extends: GiisPacket
    abstract: true
    when: { packetType: telemetry }
    apids:
      64: { name: MODIS science and engineering data, size: [276, 642], virtualChannels: [30], ref: Table B-5 }
    fields:
      - { name: content, type: u3, bit: 113, enum: ModisContent }
      - { name: scanCount, type: u3, doc: Counts scans modulo 8. }
      - { name: mirrorSide, type: u1, doc: The side of the scan mirror in use. }
      - { name: isCalibration, type: bool, byte: 15, doc: Whether the view is of a calibration target and not the Earth. }
      - { name: source, type: u11, doc: "The rest of the source identifier, which the frame and calibration fields take apart." }
      - { name: configuration, type: u10, doc: Focal-plane and analogue-electronics configuration. }
      - { name: scienceState, type: u1, enum: { 0: test, 1: normal } }
      - { name: scienceAbnormal, type: u1, enum: { 0: abnormal, 1: normal } }
    trailer:
      - { name: checksum, type: u12, checksum: modis-sum, covers: { from: 18 }, doc: Covers the words and not the headers. }

  ModisScience:
    doc: A MODIS view of the Earth or of a calibration target.
    extends: ModisPacket
    abstract: true
    fields:
      - { name: earthFrame, derived: source, if: { isCalibration: false }, doc: "The frame of the scan, from 1 to 1354." }
      - { name: calibrationTarget, derived: source >> 9, if: isCalibration, enum: ModisCalibrationTarget }
      - { name: calibrationMode, derived: (source >> 7) & 3, if: isCalibration, enum: ModisCalibrationMode }
      - { name: calibrationFrame, derived: source & 63, if: isCalibration }

  ModisDay:
    doc: Half of a day-mode or calibration frame. The first of a pair has fields of view 1 to 5, and the last 6 to 10.
    icd: Science Data/Day/Long
    ref: Table B-5
    erratum: The ICD says that these packets are unsegmented. They fly in pairs, flagged first and last.
    extends: ModisScience
    when: { content: day }
    size: 642
    group: { name: ModisFrame, count: 2 }
    fields:
      - { name: words, type: u12, byte: 18, count: 415, doc: "83 for each of 5 fields of view: 32 of the 250 m bands, 20 of the 500 m bands and 31 of the 1 km bands." }

  ModisNight:
    doc: A night-mode frame.
    icd: Science Data/Night/Short
    ref: Table B-5
    extends: ModisScience
    when: { content: night }
    size: 276
    fields:
      - { name: words, type: u12, byte: 18, count: 171, ref: "5.6.8.2.1", doc: "17 for each of 10 fields of view, then one of fill." }

  ModisEngineering:
    doc: Engineering data. Each of its two groups takes a pair of packets.
    icd: Engineering Data
    ref: Table B-5
    erratum: The ICD says that these packets are unsegmented. They fly in pairs, flagged first and last.
    extends: ModisPacket
    abstract: true
    size: 642
    group: { name: ModisEngineeringPair, count: 2 }
    fields:
      - { name: words, type: u12, byte: 18, count: 415, doc: "The whole data field, as the checksum sees it. The fields after it are views of the same bits." }

  ModisEngineering1First:
    extends: ModisEngineering
    when: { content: engineering1, sequenceFlags: first }
    fields:
      - { name: dcRestoreOffsets, type: bytes, length: 550, byte: 18, overlap: true }

  ModisEngineering1Last:
    extends: ModisEngineering
    when: { content: engineering1, sequenceFlags: last }
    fields:
      - { name: encoderTimes, type: u16, count: 78, byte: 18, overlap: true }
      - { name: sectorDefinitions, type: u16, count: 40, byte: 174, overlap: true }
      - { name: sectorActuals, type: u16, count: 24, byte: 254, overlap: true }
      - { name: engineeringData, type: bytes, length: 212, byte: 302, overlap: true }

  ModisEngineering2First:
    extends: ModisEngineering
    when: { content: engineering2, sequenceFlags: first }
    fields:
      - { name: currentHousekeeping, type: bytes, length: 64, byte: 18, overlap: true }
      - { name: priorHousekeeping, type: bytes, length: 64, byte: 82, overlap: true }
      - { name: ancillaryWords, type: u16, count: 64, byte: 146, overlap: true }
      - { name: parameters, type: bytes, length: 40, byte: 274, overlap: true }

  ModisEngineering2Last:
    extends: ModisEngineering
    when: { content: engineering2, sequenceFlags: last }
    fields:
      - { name: pvGains, type: bytes, length: 550, byte: 18, overlap: true, doc: Gains of the photovoltaic detectors. }
