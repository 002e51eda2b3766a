# yaml-language-server: $schema=schema.json
# The ICD numbers bytes from 1 at the DLE, so each `byte` of a packet is one less than the ICD's.
decom: 1
name: epop
doc: Level 0 science packets of the e-POP instruments on CASSIOPE. Values without a unit are uncalibrated counts.
source:
  document: ePOP-5024
  revision: A

stream:
  prefix:
    name: wrapper
    type: Wrapper
    optional: true
    doc: The header that the spacecraft's data handling unit puts before each packet.
    when: dataLength >= 9 && (uncompressedLength == dataLength || uncompressedLength == dataLength - 9)
    apid: apid
    counter: sequenceCount

anchors:
  - &inaccurate The ICD says that it is inaccurate and must not be used.
  - &kelvin { type: u16, lsb: 0.1221, unit: K }
  - &volts { type: u16, lsb: 1/100, unit: V }
  - &adc 0..4095
  - &floatOrder The ICD gives no byte order for these floats. Big-endian is unverified.
  - &scienceData 8
  - &measurement { name: Measurement, same: measurementId, data: *scienceData }
  - &image { name: FaiExposure, count: 10, data: *scienceData }
  - &undefined { name: data, type: bytes, length: rest, doc: The ICD does not define these bytes. }
  - &segment { name: data, type: bytes, length: rest, byte: 8, icd: Science Data }
  - &pixelCounts { name: pixelCounts, type: u16, count: 64, doc: "Counts in pixels 1 to 64. The ICD's table has pixel 61 at column 8, row 5." }
  - &tofCounts { name: tofCounts, type: u16, count: 1024, doc: "Counts in time-of-flight bins 1 to 1024, of 40 ns each." }
  - &compressedTofCounts { name: compressedTofCounts, type: u16, count: 416, doc: "Counts in time-of-flight bins 1 to 128 singly, 129 to 384 in twos, and 385 to 1024 in fours." }

times:
  SpacecraftTime:
    doc: Seconds from the SMEX epoch, on a clock that is stepped at leap seconds.
    ref: Section 1
    erratum: The ICD does not mention leap seconds; the e-POP data handbook does. The clock was 1 s off from 2017-01-01 to 2017-04-22, which is not corrected.
    format: cuc
    fineBits: 16
    tick: 9e-5
    epoch: 1968-05-24
    scale: utc

enums:
  Instrument: { 0x35: GAP, 0x65: FAI, 0x95: IRM, 0xA5: MGF, 0xC5: NMS, 0xE5: RRI, 0xF5: SEI }
  OnOff: { 0: off, 1: on }
  FaiMode:
    2: { label: lowResolution, doc: 64 x 70 pixels. }
    3: { label: mediumResolution, doc: 128 x 140 pixels. }
    4: { label: highResolution, doc: 256 x 280 pixels. }
    5: { label: overscan, doc: High resolution with overscan; 264 x 320 pixels. }
    7: { label: ramp, doc: A ramp in place of an image; 256 x 256 pixels. }
  GapType:
    erratum: The codes up to 9 are unreadable in the ICD, and follow from the order of its rows.
    0: uploadFailed
    1: message
    2: receiver0
    3: receiver1
    4: receiver2
    5: receiver3
    6: receiver4
    7: memoryDump
    8: echo
    9: attitude
    255: uploadPassed
  IrmMode: { 0x09: dumpRam, 0x0C: calibration, 0x0F: housekeeping, 0x12: AM, 0x15: EM, 0x18: REM, 0x1B: TM, 0x1E: CTM, 0x21: FHM, 0x24: FCM, 0x27: CMM, 0x2A: idle }
  SeiMode: { 0x09: dumpRam, 0x0C: calibration, 0x0F: housekeeping, 0x12: normal, 0x15: hiRes, 0x18: integration, 0x1B: analog }

structs:
  Wrapper:
    icd: CCSDS transfer frame header
    ref: Section 1
    size: 16
    fields:
      - { name: version, type: u3, const: 0, icd: Version }
      - { name: packetType, type: u1, const: 0, icd: Type }
      - { name: secondaryFlag, type: u1, const: 1, icd: Secondary Flag }
      - { name: apid, type: u11, icd: Apid, erratum: The ICD lists no values. The packet's PID names the instrument. }
      - { name: groupFlags, type: u2, byte: 2, const: 3, icd: Group Flags }
      - { name: sequenceCount, type: u14, icd: Apid Count }
      - { name: dataLength, type: u16, byte: 4, icd: Data Length, doc: 9 more than the bytes that were received. }
      - { name: uncompressedLength, type: u16, byte: 6, icd: Uncompressed Data Length, erratum: "The ICD says that it should equal the data length. That is accepted with or without the 9." }
      - { name: dataCrc, type: u16, byte: 8, default: 0, icd: Data CRC, doc: 0 if the packet reached the data handling unit intact. }
      - { name: time, type: SpacecraftTime, byte: 10, icd: "Coarse Time, Fine Time", doc: When the packet arrived there. It is the best estimate of when the data was taken. }

  FaiCamera:
    doc: The settings and housekeeping of one exposure.
    ref: Section 4, FAI header packet data format
    erratum: The ICD gives no byte order. That of the packet's header, big-endian, is assumed.
    size: 64
    fields:
      - { name: sync, type: string, length: 3, const: FAI, icd: Sync word }
      - { name: source, type: u8, enum: { 0: FAI_SI, 1: FAI_SV }, icd: Source }
      - { name: visibleMode, type: u4, enum: FaiMode, icd: Instrument Mode }
      - { name: infraredMode, type: u4, enum: FaiMode, icd: Instrument Mode }
      - { name: gpsStatus, type: u8, icd: GPS Status }
      - { name: gpsWeek, type: u16, icd: GPS Week, doc: *inaccurate }
      - { name: gpsSeconds, type: u32, icd: GPS Sec, doc: *inaccurate }
      - { name: ppsCounter, type: u32, icd: PPS Counter, doc: At the start of the exposure. }
      - { name: exposureStart, type: u32, unit: ms, icd: Exposure start, doc: On the instrument's own clock. }
      - { name: exposureEnd, type: u32, unit: ms, icd: Exposure end, doc: On the instrument's own clock. }
      - { name: softwareVersion, type: u8, icd: FSW version }
      - { name: softwareEprom, type: u8, icd: FSW_EPROM }
      - { name: rows, type: u16, icd: NROWS }
      - { name: columns, type: u16, icd: NCOLS }
      - { name: verticalBinning, type: u8, icd: VBIN }
      - { name: horizontalBinning, type: u8, icd: HBIN }
      - { name: verticalPreskip, type: u8, icd: VSKIP }
      - { name: horizontalPreskip, type: u8, icd: HSKIP }
      - { name: exposureTime, type: u16, icd: EXPTIME, erratum: The ICD gives no unit. }
      - { name: cycleTime, type: u32, icd: CYCTIME, erratum: The ICD gives no unit. }
      - { name: infraredSetpoint, <<: *kelvin, icd: TEC_SET0 }
      - { name: visibleSetpoint, <<: *kelvin, icd: TEC_SET1 }
      - { name: infraredTemperature, <<: *kelvin, icd: TCCD0 }
      - { name: visibleTemperature, <<: *kelvin, icd: TCCD1 }
      - { name: infraredCoolerCurrent, type: u16, unit: mA, icd: ITEC0 }
      - { name: visibleCoolerCurrent, type: u16, unit: mA, icd: ITEC1 }
      - { name: plus3v3, <<: *volts, icd: VM0 }
      - { name: minus12v, type: u16, icd: VM1, doc: This monitor is disabled. }
      - { name: plus12v, <<: *volts, icd: VM2 }
      - { name: plus24v, <<: *volts, icd: VM3 }
      - { name: exposureCount, type: u16, icd: EXP_COUNT }
      - { name: edacErrors, type: u16, icd: EDAC }

  IrmMonitors:
    doc: 12-bit counts, typically within 20% of 0x800.
    ref: Section 6, IRM ADC channel lists
    erratum: The ICD's prose ends them at byte 44, and its tables at 46. The tables are followed.
    size: 38
    fields:
      - { name: plus3v3, type: u16, icd: 3.3 V monitor }
      - { name: current3v3, type: u16, icd: 3.3 V current monitor }
      - { name: plus5v, type: u16, icd: 5 V monitor }
      - { name: current5v, type: u16, icd: 5 V current monitor }
      - { name: plus2v5, type: u16, icd: 2.5 V monitor }
      - { name: current2v5, type: u16, icd: 2.5 V current monitor }
      - { name: plus12v, type: u16, icd: 12 V monitor }
      - { name: minus12v, type: u16, icd: -12 V monitor }
      - { name: mcpFrontVoltage, type: u16, byte: 16, icd: VMCPF_MON }
      - { name: mcpBackVoltage, type: u16, icd: VMCPB_MON }
      - { name: vsa, type: u16, icd: VSA_MON, doc: "The inner dome's voltage, which selects the energy range." }
      - { name: vdPlus, type: u16, icd: VD+ }
      - { name: vdMinus, type: u16, icd: VD- }
      - { name: mcpFrontCurrent, type: u16, byte: 26, icd: I_VMCPF }
      - { name: mcpBackCurrent, type: u16, icd: I_VMCPB }
      - { name: ves, type: u16, icd: VES }
      - { name: skinCurrent, type: u16, icd: I_SKIN }
      - { name: temperature, type: u16, icd: IRM_TEMP_RTN }
      - { name: anodeCurrent, type: u16, icd: I_ANODE }

  IrmEvent:
    doc: One detected ion.
    ref: Section 6, The Pixel Data
    erratum: The ICD numbers pixels by column in its table and by row in this word, so no pixel number is given.
    size: 2
    fields:
      - { name: row, type: u3, bias: 1, doc: "The ring, from 1 at the centre to 8." }
      - { name: column, type: u3, bias: 1, doc: "The spoke, from 1 opposite the nadir notch to 8." }
      - { name: timeOfFlight, type: u10, lsb: 40, unit: ns, icd: ToF }
      - { name: tofBin, derived: raw(timeOfFlight) + 1, doc: "The time-of-flight bin, from 1 to 1024." }

  RriChannel:
    doc: The settings of one receiver channel.
    ref: Section 9, sync packet
    erratum: The ICD gives no codes or scales, so these are raw numbers.
    size: 16
    fields:
      - { name: sweep, type: u8, icd: SWEEP }
      - { name: bandwidth, type: u8, icd: BANDWIDTH }
      - { name: startFrequency, type: u32, icd: F1 }
      - { name: endFrequency, type: u32, icd: F2 }
      - { name: frequencyStep, type: u32, icd: ΔF }
      - { name: dwell, type: u16, icd: DWELL }

  SeiMonitors:
    doc: 12-bit counts, typically within 20% of 0x800.
    ref: Section 10, SEI ADC channel lists
    size: 38
    fields:
      - { name: plus3v3, type: u16, icd: 3.3 V monitor }
      - { name: current3v3, type: u16, icd: 3.3 V current monitor }
      - { name: plus5v, type: u16, icd: 5 V monitor }
      - { name: current5v, type: u16, icd: 5 V current monitor }
      - { spare: 32 }
      - { name: plus12v, type: u16, icd: 12 V monitor }
      - { name: minus12v, type: u16, icd: -12 V monitor }
      - { name: skinVoltage, type: u16, byte: 16, icd: Vskin_MON }
      - { name: innerVoltage, type: u16, icd: Vinner_MON }
      - { name: mcpFrontVoltage, type: u16, icd: VCPF_MON }
      - { name: mcpBackVoltage, type: u16, icd: VCPB_mon }
      - { name: phosphorVoltage, type: u16, icd: Vphos_mon }
      - { name: skinCurrent, type: u16, byte: 26, icd: Iskin_mon }
      - { name: temperature, type: u16, icd: SEI_temp_mon }
      - { name: mcpFrontCurrent, type: u16, icd: Imcpf_mon }
      - { name: mcpBackCurrent, type: u16, icd: Imcpb_mon }
      - { name: phosphorCurrent, type: u16, icd: Iphos_mon }
      - { spare: 16 }

packets:
  EpopPacket:
    doc: The packet that every instrument sends.
    ref: Section 2
    erratum: The ICD gives 32750 bytes as the limit both of a packet and of its data. The larger reading is accepted.
    abstract: true
    framing:
      size: length
      apid: pid
      expected: length >= 10 && length <= 32760
      typical: (pid & 15) == 5 && (length & 1) == 0
    fields:
      - { name: dle, type: u8, const: 0x10, icd: DLE }
      - { name: stx, type: u8, const: 0x02, icd: STX }
      - { name: pid, type: u8, enum: Instrument, icd: PID }
      - { name: length, type: u16, byte: 3, icd: Length, doc: The whole packet's bytes. }
      - { spare: 16, byte: 5 }
      - { name: measurementId, type: u8, byte: 7, default: 0, icd: MeasID, doc: Counts measurements modulo 256. The segments of one measurement share it. }
    trailer:
      - { name: crc, type: u16, checksum: crc16-ccitt, doc: Covers the packet and not its wrapper. }

  NoData:
    doc: A packet of any instrument that has no science data.
    extends: EpopPacket
    when: { length: 10, pid: [GAP, FAI, IRM, MGF, NMS, RRI, SEI] }
    size: 10

  SciencePacket:
    doc: A packet that has science data.
    extends: EpopPacket
    abstract: true
    when: length > 10

  FaiPacket:
    doc: A packet of the auroral imager. An exposure is a header, eight image packets and a trailer.
    ref: Section 4
    erratum: Nothing in a packet states its type, so the header and the trailer are known by their size and text.
    extends: SciencePacket
    abstract: true
    when: { pid: FAI }

  FaiHeader:
    extends: FaiPacket
    when: { length: 138, camera.sync: FAI }
    size: 138
    group: { <<: *image, first: "true", last: "false" }
    fields:
      - { name: camera, type: FaiCamera, byte: 8 }
      - { spare: 512, icd: Zero-fill to 128 bytes }

  FaiImage:
    doc: An eighth of an image. Its sizes are those of the five camera modes.
    extends: FaiPacket
    fallback: true
    size: [1130, 4490, 16394, 17930, 21130]
    group: { <<: *image, first: "false", last: "false" }
    fields:
      - name: pixels
        type: u16
        byte: 8
        count: rest
        doc: In the order of the CCD's readout, bottom to top and left to right.
        erratum: Big-endian is inferred from the ICD's listing little-endian pixels as a change in level 1.

  FaiTrailer:
    ref: Section 4, FAI trailer packet data format
    extends: FaiPacket
    when: { length: 18, marker: 0x00454E44 }
    size: 18
    group: { <<: *image, first: "false", last: "true" }
    fields:
      - { name: exposureCount, type: u16, byte: 8, icd: Exposure count }
      - { spare: 16 }
      - { name: marker, type: u32, icd: Trailer, doc: A zero byte and `END`. }

  FaiLevel1Header:
    doc: The header of a level 1 image. In a file it follows the wrapper, with no DLE, STX or CRC.
    ref: Section 4, Level 1
    erratum: The ICD does not say whether it is still filled to 128 bytes. Both sizes are accepted.
    embedded: true
    size: [102, 128]
    fields:
      - { name: camera, type: FaiCamera }
      - { name: version, type: u8, byte: 64, icd: Level 1 version number }
      - { name: position, type: f32, count: 3, byte: 65, unit: m, doc: "X, Y and Z in J2000 GEI coordinates.", erratum: *floatOrder }
      - { name: velocity, type: f32, count: 3, byte: 77, unit: m/s, doc: "X, Y and Z in J2000 GEI coordinates.", erratum: *floatOrder }
      - { name: yaw, type: f32, byte: 89, unit: deg, doc: From nadir pointing., erratum: *floatOrder }
      - { name: pitch, type: f32, byte: 93, unit: deg, doc: From nadir pointing., erratum: *floatOrder }
      - { name: roll, type: f32, byte: 97, unit: deg, doc: From nadir pointing., erratum: *floatOrder }
      - { name: attitudeAccuracy, type: u8, byte: 101, enum: { 1: low, 2: high }, icd: Attitude solution accuracy }

  GapPacket:
    doc: A packet of the GPS experiment.
    ref: Section 5
    extends: SciencePacket
    abstract: true
    when: { pid: GAP }
    group: *measurement

  GapTyped:
    doc: A GAP packet that starts with a type.
    extends: GapPacket
    abstract: true
    when: { zero: 0 }
    fields:
      - { name: packetType, type: u8, byte: 8, enum: GapType, icd: Packet type }
      - { name: zero, type: u8, icd: Spare }

  GapReceiverData:
    icd: GPS receiver data
    extends: GapTyped
    when: { packetType: 2..6 }
    fields:
      - { name: receiver, derived: packetType - 2, doc: "The receiver's number, from 0 to 4." }
      - { name: data, type: bytes, length: rest, byte: 10, doc: "A piece of the receiver's output, which the `novatel` dictionary decodes." }

  GapUploadFailed: { icd: GAP FSW image upload failed, extends: GapTyped, when: { packetType: uploadFailed }, fields: [*undefined] }
  GapMessage: { icd: GAP message, extends: GapTyped, when: { packetType: message }, fields: [*undefined] }
  GapMemoryDump: { icd: GAP memory dump, extends: GapTyped, when: { packetType: memoryDump }, fields: [*undefined] }
  GapEcho: { icd: GAP echo, extends: GapTyped, when: { packetType: echo }, fields: [*undefined] }
  GapAttitude: { icd: Attitude solution data, extends: GapTyped, when: { packetType: attitude }, fields: [*undefined] }
  GapUploadPassed: { icd: GAP FSW image upload pass, extends: GapTyped, when: { packetType: uploadPassed }, fields: [*undefined] }

  GapSegment:
    doc: GAP data that does not start with a listed type and a zero, such as a later segment of a long measurement.
    extends: GapPacket
    fallback: true
    fields: [*segment]

  IrmPacket:
    doc: A packet of the ion mass spectrometer.
    ref: Section 6
    extends: SciencePacket
    abstract: true
    when: { pid: IRM }
    group: *measurement

  IrmMonitored:
    doc: An IRM packet that starts with monitors and a mode. That each monitor fits 12 bits tells it from a later segment.
    extends: IrmPacket
    abstract: true
    when:
      monitors.plus3v3: *adc
      monitors.current3v3: *adc
      monitors.plus5v: *adc
      monitors.current5v: *adc
      monitors.plus2v5: *adc
      monitors.current2v5: *adc
      monitors.plus12v: *adc
      monitors.minus12v: *adc
      monitors.mcpFrontVoltage: *adc
      monitors.mcpBackVoltage: *adc
      monitors.vsa: *adc
      monitors.vdPlus: *adc
      monitors.vdMinus: *adc
      monitors.mcpFrontCurrent: *adc
      monitors.mcpBackCurrent: *adc
      monitors.ves: *adc
      monitors.skinCurrent: *adc
      monitors.temperature: *adc
      monitors.anodeCurrent: *adc
    fields:
      - { name: monitors, type: IrmMonitors, byte: 8 }
      - { name: mode, type: u8, byte: 46, enum: IrmMode, icd: Instrument mode }

  IrmSampled:
    doc: An IRM packet with the whole header and the fast current samples.
    ref: Section 6, Format for IRM AM Mode
    erratum: The ICD's prose puts the samples at bytes 45 to 84 and the data at 101. Its tables are followed.
    extends: IrmMonitored
    abstract: true
    fields:
      - { name: subMode, type: u8, byte: 47, icd: Instrument sub-mode }
      - { name: gatePeriods, type: u16, byte: 48, icd: Number of ToF gate open periods }
      - { name: setDelay, type: u8, byte: 50, icd: Set_delay }
      - { name: highVoltage, type: u8, byte: 51, enum: OnOff, icd: HV state flag }
      - { name: gateCycles, type: u8, byte: 52, icd: Number of cycles the ToF gate is open }
      - &gpsStatus { name: gpsStatus, type: u8, byte: 53, icd: GPS Time Status }
      - &gpsWeek { name: gpsWeek, type: u16, byte: 54, icd: GPS week number, doc: *inaccurate }
      - &gpsMilliseconds { name: gpsMilliseconds, type: u32, byte: 56, icd: GPS milliseconds, doc: *inaccurate }
      - &interpolationClock { name: interpolationClock, type: u16, byte: 60, icd: interpolation clock, doc: *inaccurate }
      - { name: sampleCount, type: u16, byte: 62, icd: Number of Iskin/Ianode sample pairs }
      - { name: skinCurrents, type: u16, byte: 64, count: sampleCount, icd: Iskin, doc: 12-bit samples at 1 kHz. }
      - { name: anodeCurrents, type: u16, count: sampleCount, icd: Ianode, doc: 12-bit samples at 1 kHz. }

  IrmHousekeeping:
    erratum: The ICD says "header data only". The samples are taken to be part of the header, as in every other mode.
    extends: IrmSampled
    when: { mode: housekeeping }

  IrmAm:
    doc: Addressed mode, with a word for each ion.
    extends: IrmSampled
    when: { mode: AM }
    fields:
      - { name: hitCount, type: u16, icd: HIT counter, doc: The ions of the last measurement. It need not be the number of events in this packet. }
      - { name: detectCount, type: u16, icd: Detect Counter }
      - { name: events, type: IrmEvent, count: rest, icd: pixel data }

  IrmEm: { doc: A histogram by pixel., extends: IrmSampled, when: { mode: EM }, fields: [*pixelCounts] }
  IrmRem:
    doc: A histogram by row.
    extends: IrmSampled
    when: { mode: REM }
    fields:
      - { name: rowCounts, type: u16, count: 8, doc: "Counts in rows 1 to 8, from the centre outward." }
  IrmTm: { doc: A histogram by time of flight., extends: IrmSampled, when: { mode: TM }, fields: [*tofCounts] }
  IrmCtm: { doc: A compressed histogram by time of flight., extends: IrmSampled, when: { mode: CTM }, fields: [*compressedTofCounts] }
  IrmFhm:
    doc: The histograms of EM and TM.
    erratum: The ICD's table ends pixel 64 two bytes late. Its total of 2178 has the same slip.
    extends: IrmSampled
    when: { mode: FHM }
    fields: [*pixelCounts, *tofCounts]
  IrmFcm: { doc: The histograms of EM and CTM., extends: IrmSampled, when: { mode: FCM }, fields: [*pixelCounts, *compressedTofCounts] }

  IrmOtherMode:
    doc: A mode whose data the ICD does not define.
    extends: IrmMonitored
    when: { mode: [dumpRam, calibration, CMM, idle] }
    fields: [*undefined]

  IrmSegment:
    doc: IRM data that does not start with monitors and a listed mode, such as a later segment of a long measurement.
    extends: IrmPacket
    fallback: true
    fields: [*segment]

  IrmAmContinuation:
    doc: The `data` of an `IrmSegment` that continues an addressed-mode measurement.
    ref: Sections 2 and 6
    erratum: The ICD does not show a later segment. It is taken to be more events, with no header.
    embedded: true
    fields:
      - { name: events, type: IrmEvent, count: rest, icd: pixel data }

  Mgf:
    doc: A packet of the magnetometer. The ICD leaves its layout to another document.
    ref: Section 7
    extends: SciencePacket
    when: { pid: MGF }
    group: *measurement
    fields: [*segment]

  Nms:
    doc: A packet of the neutral mass spectrometer. The ICD leaves its layout to a later revision.
    ref: Section 8
    extends: SciencePacket
    when: { pid: NMS }
    group: *measurement
    fields: [*segment]

  RriPacket:
    doc: A packet of the radio receiver.
    ref: Section 9
    extends: SciencePacket
    abstract: true
    when: { pid: RRI }
    size: 256
    fields:
      - { name: softwareVersion, derived: measurementId, icd: FSW Version, doc: RRI sends this in place of a measurement ID. }
      - { name: packetCounter, type: u24, byte: 8, icd: COUNTER, erratum: "The ICD's prose says 4 bytes, but its figure shows 3, and only 3 let the data start at byte 23." }
      - { name: gpsStatus, type: u8, icd: GPS STATUS }
      - { name: gpsWeek, type: u16, icd: GPS WEEK }
      - { name: gpsMilliseconds, type: u32, icd: GPS SECOND, doc: *inaccurate }
      - { name: clockCounter, type: u32, icd: MICROSECOND COUNTER, doc: "Ticks of 80 MHz, from 200 million below 0xFFFFFFFF. It is read once in four packets." }
      - { name: clockNanoseconds, derived: (clockCounter - (0xFFFFFFFF - 200000000)) * 12.5, unit: ns, doc: "The time since the counter was reset, by the last reading or pulse per second." }

  RriCustom:
    doc: A routine science packet. The last sync packet's data format says what the streams are.
    extends: RriPacket
    fallback: true
    fields:
      - name: samples
        type: u16
        byte: 22
        count: [29, 4]
        icd: DATA
        doc: 29 samples of the four output streams, as `samples[sample][stream]`.
        erratum: The ICD says 32 bits each, but only 16 fit. Their sign and scale are unknown, so they are unsigned counts.

  RriTest:
    doc: A test-mode packet, in which each stream counts from 1 to 29.
    erratum: Nothing else marks it, so it is known by samples 1, 2, 15 and 29 of all four streams.
    extends: RriCustom
    fallback: true
    when: >-
      samples[0][0] == 1 && samples[0][1] == 1 && samples[0][2] == 1 && samples[0][3] == 1 &&
      samples[1][0] == 2 && samples[1][1] == 2 && samples[1][2] == 2 && samples[1][3] == 2 &&
      samples[14][0] == 15 && samples[14][1] == 15 && samples[14][2] == 15 && samples[14][3] == 15 &&
      samples[28][0] == 29 && samples[28][1] == 29 && samples[28][2] == 29 && samples[28][3] == 29

  RriSync:
    doc: The instrument's settings. Four are sent at the start of a stream, and of each sweep.
    erratum: The ICD gives no codes for the gains, the switch or the data format, so they are raw numbers.
    extends: RriPacket
    when: { sync: RRISYNC }
    fields:
      - { name: sync, type: string, length: 7, byte: 22 }
      - { name: packetNumber, type: u8, byte: 29, limits: { min: 1, max: 8 }, icd: Science Packet number }
      - { name: gains, type: u16, count: 4, byte: 30, icd: GAIN 1 to GAIN 4 }
      - { spare: 8, byte: 38 }
      - { name: switchK1, type: u8, byte: 39, icd: SWITCH K1 }
      - { name: channelA, type: RriChannel, byte: 40 }
      - { name: channelB, type: RriChannel, byte: 56 }
      - { name: dataFormat, type: u16, byte: 72, icd: DATA FORMAT }
      - { spare: 1440, byte: 74, icd: Zero Filled }

  SeiPacket:
    doc: A packet of the suprathermal electron imager.
    ref: Section 10
    extends: SciencePacket
    abstract: true
    when: { pid: SEI }
    group: *measurement

  SeiMonitored:
    doc: An SEI packet that starts with monitors and a mode. That each monitor fits 12 bits tells it from a later segment.
    extends: SeiPacket
    abstract: true
    when:
      monitors.plus3v3: *adc
      monitors.current3v3: *adc
      monitors.plus5v: *adc
      monitors.current5v: *adc
      monitors.plus12v: *adc
      monitors.minus12v: *adc
      monitors.skinVoltage: *adc
      monitors.innerVoltage: *adc
      monitors.mcpFrontVoltage: *adc
      monitors.mcpBackVoltage: *adc
      monitors.phosphorVoltage: *adc
      monitors.skinCurrent: *adc
      monitors.temperature: *adc
      monitors.mcpFrontCurrent: *adc
      monitors.mcpBackCurrent: *adc
      monitors.phosphorCurrent: *adc
    fields:
      - { name: monitors, type: SeiMonitors, byte: 8 }
      - { name: mode, type: u8, byte: 46, enum: SeiMode, icd: Instrument mode }

  SeiSampled:
    doc: An SEI packet with the whole header and the fast current samples.
    ref: Section 10, Format for SEI Normal Mode
    extends: SeiMonitored
    abstract: true
    fields:
      - { name: softwareVersion, type: u8, byte: 47, icd: SEI FSW Version }
      - { name: detectionMode, type: u8, byte: 48, enum: { 0: SEI, 1: SII }, icd: Instrument Detection Mode }
      - { name: summationFactor, type: u8, byte: 49, icd: Summation factor, doc: The images that integration mode adds up. }
      - { name: setDelay, type: u8, byte: 50, icd: Set_delay }
      - { name: highVoltage, type: u8, byte: 51, enum: OnOff, icd: HV state flag }
      - { spare: 8, byte: 52 }
      - *gpsStatus
      - *gpsWeek
      - *gpsMilliseconds
      - *interpolationClock
      - { name: sampleCount, type: u16, byte: 62, icd: Number of Iskin/Iphos sample pairs }
      - { name: skinCurrents, type: u16, byte: 64, count: sampleCount, icd: Iskin, doc: 12-bit samples at 400 Hz. }

  SeiHousekeeping: { doc: Skin currents alone., extends: SeiSampled, when: { mode: housekeeping } }

  SeiAnalog:
    doc: Skin and phosphor currents.
    extends: SeiSampled
    when: { mode: analog }
    fields:
      - &phosphorCurrents { name: phosphorCurrents, type: u16, count: sampleCount, icd: Iphos, doc: 12-bit samples at 400 Hz. }

  SeiImage:
    doc: An SEI packet with an image, cropped to a circle by the ICD's lookup tables.
    extends: SeiSampled
    abstract: true
    fields:
      - *phosphorCurrents
      - { name: cornerPixels, type: u8, count: 4, icd: CCD corner pixels, doc: "The mean of each corner, for dark-current and temperature compensation." }
      - { spare: 208 }

  SeiHiRes:
    extends: SeiImage
    when: { mode: hiRes }
    fields:
      - { name: pixels, type: u8, count: 3024, doc: The cells of a 64 x 64 image that the crop keeps. }

  SeiNormal:
    erratum: &twoMore The ICD's prose has 756 pixels, and its table two bytes more. Both sizes are accepted, and the two bytes are taken to come last.
    extends: SeiImage
    when: { mode: normal }
    fields:
      - { name: pixels, type: u8, count: 756, doc: The cells of a 32 x 32 image that the crop keeps. }
      - { name: pad, type: u16, if: length == 854 + 4 * sampleCount }

  SeiIntegration:
    erratum: *twoMore
    extends: SeiImage
    when: { mode: integration }
    fields:
      - { name: pixels, type: u16, count: 756, doc: "The cells of a 32 x 32 image that the crop keeps, each summed over `summationFactor` images." }
      - { name: pad, type: u16, if: length == 1610 + 4 * sampleCount }

  SeiOtherMode:
    doc: A mode whose data the ICD does not define.
    extends: SeiMonitored
    when: { mode: [dumpRam, calibration] }
    fields: [*undefined]

  SeiSegment:
    doc: SEI data that does not start with monitors and a listed mode, such as a later segment of a long measurement.
    extends: SeiPacket
    fallback: true
    fields: [*segment]
