# yaml-language-server: $schema=schema.json
decom: 1
name: aqua
doc: Telemetry of the EOS Aqua spacecraft.
source:
  document: EOS PM-1 Spacecraft to EOS Ground System ICD
  revision: A
  date: March 2002
imports: [ccsds]

times:
  GiisTime:
    doc: Day-segmented UTC.
    ref: Figure 5.6.7-1
    erratum: The ICD gives the epoch as 1938. Flight data counts from 1958.
    format: cds
    microsecondBits: 16
    epoch: 1958-01-01
    scale: utc

checksums:
  modis-sum:
    erratum: The ICD says only that there is a 12-bit checksum. This rule is that of NASA's OCSSW, and holds on flight data.
    wordBits: 12
    shift: 4

enums:
  ModisContent: { 0: day, 1: night, 2: engineering1, 4: engineering2 }
  ModisCalibrationTarget: { 0: solarDiffuser, 1: srca, 2: blackbody, 3: space }
  ModisCalibrationMode: { 0: radiometric, 1: spatial, 2: spectral, 3: none }

packets:
  GiisPacket:
    doc: The header of MODIS and CERES science data, up to the seven user flags that each instrument defines.
    ref: Figure 5.6.7-1
    extends: SpacePacket
    abstract: true
    when: { version: 0, hasSecondaryHeader: true }
    fields:
      - { name: time, type: GiisTime, byte: 6, icd: Time Stamp }
      - { name: quickLook, type: bool, byte: 14, default: false, icd: Quick Look Flag, doc: Whether quick-look processing is asked for. }

  ModisPacket:
    doc: A MODIS packet of 12-bit words.
    ref: "5.6.8.2"
    erratum: The ICD leaves all after the quick-look flag undefined. These fields are those that NASA's OCSSW reads.
    extends: GiisPacket
    abstract: true
    apids:
      64: { name: MODIS science and engineering data, virtualChannels: [30], ref: Table B-5 }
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
