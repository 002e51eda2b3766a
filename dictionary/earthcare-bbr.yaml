# yaml-language-server: $schema=schema.json
decom: 1
name: earthcare-bbr
doc: >-
  Science telemetry of the Broadband Radiometer on EarthCARE, format 3.13. BU is a binary unit, an uncalibrated count.
  A reference gives the row numbers of the raw table (3.1.1.1.4.4.3) and of the processed one (3.1.1.1.4.4.6), and in an array
  of structs those of the first item. In an ICD name, a stands for the acquisition, t for the telescope and n for any other number.
source:
  document: EC.ICD.ASD.BBR.00019
  revision: "4"
  title: BroadBand Radiometer - Level 0
  date: 21 October 2010
imports: [earthcare-cpr]

stream:
  counter: shared
  prefix:
    name: annotation
    type: Annotation
    optional: true
    doc: The header that the ground segment puts before each packet of an L0 data block.
    when: >-
      sensingTime.day >= 0 && sensingTime.day < 40000 && sensingTime.second <= 86400 && sensingTime.microsecond < 1000000 &&
      downlinkTime.second <= 86400 && downlinkTime.microsecond < 1000000 && (sensingTime.day > 0 || packetLength > 0)

times:
  AcquisitionTime:
    erratum: >-
      The ICD gives 16 bits of fine time and an accuracy of 16 us. The tick is 1/65536 s, as in CODA.
      The epoch and scale are taken to be those of the header's time, and are as unverified.
    format: cuc
    fineBits: 16
    epoch: 1980-01-06
    scale: gps

enums:
  RoicGain:
    doc: The gain of the read-out circuit, as a capacitance.
    0: 0.1PF
    1: 1PF
    2: 8PF
    3: 16PF
  SceMode: { 0: WAIT, 1: RUN, 2: SIMULATED_DATA }
  RawTelescope: { 0: NONE, 1: AFT, 2: NADIR, 3: FORE }

structs:
  TimeQuality:
    ref: 3.1.1.1.4.4.2 and 3.1.1.1.4.4.5
    size: 1
    fields:
      - { spare: 3 }
      - { name: timeType, type: u1, bit: 3, enum: { 0: ELAPSED, 1: OBT }, icd: Time type }
      - { name: syncSource, type: u1, bit: 4, enum: { 0: INTERNAL, 1: EXTERNAL }, icd: Sync. Source }
      - { name: syncMethod, type: u1, bit: 5, enum: { 0: PULSE_1HZ, 1: MIL_BUS }, icd: Ext. Sync. Source Detail, erratum: The CPR's ICD gives this bit the opposite meaning. Which is right is unknown. }
      - { name: syncStatus, type: u1, bit: 6, enum: { 0: NO_SYNC, 1: IN_SYNC }, icd: Sync. Status }
      - { name: syncEnabled, type: u1, bit: 7, enum: Enablement, icd: Sync. Enabled/Disabled }

  FormatVersion:
    size: 2
    fields:
      - { name: major, type: u8, default: 3 }
      - { name: minor, type: u8, default: 13 }

  AcquisitionStart:
    doc: When one acquisition began, and what the telescopes saw.
    size: 20
    fields:
      - { name: times, type: AcquisitionTime, count: 3, icd: TIME_ACQ_a_TELE_t, ref: "Raw 4-6, processed 4-6", doc: "When each telescope was told to start: aft, nadir, fore." }
      - { name: drumPosition, type: u16, icd: CAL_DRUM_POSITION_ACQ_a, ref: "Raw 7, processed 7", doc: The calibration drum's encoder at the aft telescope's time. }

  Pixels:
    doc: The asymptotic voltages of one detector's 30 pixels.
    size: 120
    fields:
      - { name: full, type: u16, count: 30, unit: BU, icd: I1_ACQ_a_TELE_t_PIXELS, ref: "Raw 87, processed 37", doc: Integrated over all 76 subsamples. }
      - { name: half, type: u16, count: 30, unit: BU, icd: I2_ACQ_a_TELE_t_PIXELS, ref: "Raw 88, processed 38", doc: Integrated over the first half of the subsamples., erratum: "The processed table has a second half for acquisition 2, and so on to an eighth half. That is taken as a slip." }

  Photodiodes:
    size: 6
    fields:
      - { name: red, type: u16, unit: BU, icd: R }
      - { name: green, type: u16, unit: BU, icd: G }
      - { name: blue, type: u16, unit: BU, icd: B }

  Acquisition:
    doc: What the three telescopes measured in one acquisition.
    size: 384
    fields:
      - { name: pixels, type: Pixels, count: 3, ref: "Raw 87-92, processed 37-42", doc: "Aft, nadir, fore." }
      - { name: photodiodes, type: Photodiodes, count: 3, icd: MPD_ACQ_a_TELE_t, ref: "Raw 93-101, processed 43-51", doc: "Aft, nadir, fore." }
      - { name: drumPhotodiodes, type: Photodiodes, icd: MPD_ACQ_a_CAL or SPARE_ACQ_a, ref: "Raw 102-104, processed 52-54", erratum: The raw table has photodiodes on the calibration drum here. The processed table says that they do not exist and that these words are spare. }

  BlackBodyTemperatures:
    doc: The two platinum resistance thermometers (PRTs) of a black body.
    size: 4
    fields:
      - { name: base, type: u16, unit: BU, icd: BASE, ref: "Raw 106, processed 182" }
      - { name: side, type: u16, unit: BU, icd: SIDE, ref: "Raw 107, processed 183" }

  DetectorVoltages:
    doc: The supplies of one detector's four DACs.
    erratum: The raw table numbers the DACs 1 to 4, and the processed table 0 to 3.
    size: 8
    fields:
      - { name: reference, type: u16, unit: BU, icd: VREF, ref: "Raw 126, processed 202" }
      - { name: bolometer, type: u16, unit: BU, icd: VBOLO, ref: "Raw 127, processed 203" }
      - { name: shunt, type: u16, unit: BU, icd: VSHUNT, ref: "Raw 128, processed 204" }
      - { name: thermo, type: u16, unit: BU, icd: VTHERMO, ref: "Raw 129, processed 205" }

  FocalPlaneTemperatures:
    doc: What the two unreleased pixels of a detector read.
    size: 4
    fields:
      - { name: pixel30, type: u16, unit: BU, icd: "30", ref: "Raw 138, processed 214" }
      - { name: pixel31, type: u16, unit: BU, icd: "31", ref: "Raw 139, processed 215" }

  FpgaSampling:
    erratum: Only the processed table places the two counts, as MS and LS. Those are read as the high and the low byte.
    size: 2
    fields:
      - { name: word, type: u16, doc: All 16 bits. }
      - { name: full, derived: word >> 8, limits: { min: 0, max: 127 }, icd: MS, doc: Samples in a full integration. }
      - { name: part, derived: word & 0xFF, limits: { min: 0, max: 127 }, icd: LS, doc: Samples in a part integration. }

  FpgaConfiguration:
    erratum: >-
      The ICD gives no widths, only MS and "LS as YYZZ". They are read as the high byte, and as the low byte's last four bits, two for each part.
      The four bits between count towards sceMode, so that a wider YY gives an unlisted code and not a wrong label.
    size: 2
    fields:
      - { name: word, type: u16, doc: All 16 bits. }
      - { name: roicGain, derived: word >> 8, enum: RoicGain, icd: MS }
      - { name: sceMode, derived: (word & 0xFF) >> 2, enum: SceMode, icd: YY }
      - { name: rawTelescope, derived: word & 3, enum: RawTelescope, icd: ZZ, doc: The telescope whose subsamples a raw packet holds. }

  PrtStatus:
    erratum: >-
      The ICD does not say from which end it numbers these bits, nor which bit is which PRT. Bit 0 is taken as the most significant,
      as in its header tables. A word with any bit of 0x0303 set points to the other numbering.
    size: 2
    fields:
      - { name: word, type: u16, doc: All 16 bits. }
      - { name: inUse, derived: word >> 10, icd: Bits 0-5, doc: Which PRT of each pair is used. }
      - { name: validity, derived: (word >> 2) & 0x3F, icd: bits 8-13, doc: The PRT validity table. }

  Housekeeping:
    ref: "Raw 105-240, processed 181-316"
    erratum: The ICD gives BU as the unit of every row but the delimiters. It is left off counters, versions and flags.
    size: 268
    fields:
      - { name: delimiter2, type: u16, const: 0x55AA, icd: DELIMITER_2, ref: "Raw 105, processed 181" }
      - { name: blackBodies, type: BlackBodyTemperatures, count: 4, icd: BB_n_PRT, ref: "Raw 106-113, processed 182-189", doc: Black bodies 1 to 4. }
      - { name: telescope1PrtA, type: u16, unit: BU, icd: TELE_1_PRT_A, ref: "Raw 114, processed 190", doc: "Baseplate temperature, by PRT A of the aft telescope." }
      - { name: telescope1PrtB, type: u16, unit: BU, icd: TELE_1_PRT_B, ref: "Raw 115, processed 191", doc: Baseplate temperature., erratum: "Named as PRT B of the aft telescope, but described as PRT A of the nadir one. CODA follows the description." }
      - { name: telescope2PrtA, type: u16, unit: BU, icd: TELE_2_PRT_A, ref: "Raw 116, processed 192", doc: Baseplate temperature., erratum: "Named as PRT A of the nadir telescope, but described as PRT A of the fore one. CODA follows the description." }
      - { name: telescope2PrtB, type: u16, unit: BU, icd: TELE_2_PRT_B, ref: "Raw 117, processed 193", doc: Baseplate temperature., erratum: "Named as PRT B of the nadir telescope, but described as PRT B of the aft one. CODA follows the description." }
      - { name: telescope3PrtA, type: u16, unit: BU, icd: TELE_3_PRT_A, ref: "Raw 118, processed 194", doc: Baseplate temperature., erratum: "Named as PRT A of the fore telescope, but described as PRT B of the nadir one. CODA follows the description." }
      - { name: telescope3PrtB, type: u16, unit: BU, icd: TELE_3_PRT_B, ref: "Raw 119, processed 195", doc: "Baseplate temperature, by PRT B of the fore telescope." }
      - { name: taPlus12Voltage, type: u16, unit: BU, icd: VMON_TA_P_12, ref: "Raw 120, processed 196", doc: The +12 V rail. }
      - { name: taMinus12Voltage, type: u16, unit: BU, icd: VMON_TA_M_12, ref: "Raw 121, processed 197", doc: The -12 V rail. }
      - { name: taPlus5Voltage, type: u16, unit: BU, icd: VMON_TA_P_5, ref: "Raw 122, processed 198", doc: The +5 V rail. }
      - { name: taPlus3v3Voltage, type: u16, unit: BU, icd: VMON_TA_P_3_3, ref: "Raw 123, processed 199", doc: The +3.3 V rail. }
      - { name: taPlus1v5Voltage, type: u16, unit: BU, icd: VMON_TA_P_1_5, ref: "Raw 124, processed 200", doc: The +1.5 V rail. }
      - { name: sceTemperature, type: u16, unit: BU, icd: THERM_TA_SCE, ref: "Raw 125, processed 201", doc: Processor board., erratum: The raw table calls it a spare channel. }
      - { name: detectorVoltages, type: DetectorVoltages, count: 3, icd: VMON_DET_t, ref: "Raw 126-137, processed 202-213", doc: "Aft, nadir, fore." }
      - { name: focalPlanes, type: FocalPlaneTemperatures, count: 3, icd: TELE_t_PIX, ref: "Raw 138-143, processed 214-219", doc: "Aft, nadir, fore." }
      - { name: telescopePrtCurrent, type: u16, unit: BU, icd: IMON_TELE_PRT, ref: "Raw 144, processed 220" }
      - { name: blackBodyPrtCurrent, type: u16, unit: BU, icd: IMON_BB_PRT, ref: "Raw 145, processed 221" }
      - { name: spareHousekeeping, type: u16, count: 4, unit: BU, icd: SPARE_HK_n, ref: "Raw 146-149, processed 222-225", doc: Numbered 52 to 55., erratum: CODA reads the last two as the ID of the ROIC's waveform table and a housekeeping counter. }
      - { name: commandCount, type: u16, icd: COMMAND_COUNTER, ref: "Raw 150, processed 226", doc: Commands to the FPGA., erratum: The raw table calls it a spare. }
      - { name: testId, type: u16, icd: TEST_ID, ref: "Raw 151, processed 227", erratum: The raw table calls it a spare. }
      - { name: latchUpFlags, type: u16, icd: FLAG_ADC_ROIC_LATCHUP, ref: "Raw 152, processed 228", doc: Latch-ups of the ADCs and ROICs., erratum: The ICD does not say whether this is a count or a set of bits. }
      - { name: fpgaErrorFlags, type: u16, icd: FLAG_FPGA_ERROR, ref: "Raw 153, processed 229", erratum: The ICD does not define the bits. }
      - { name: fpgaSampling, type: FpgaSampling, icd: FPGA_SAMPLING, ref: "Raw 154, processed 230" }
      - { name: fpgaConfiguration, type: FpgaConfiguration, icd: FPGA_CONFIGURATION, ref: "Raw 155, processed 231" }
      - { name: lutVersion, type: u16, icd: LUT_VERSION_NUMBER, ref: "Raw 156, processed 232", doc: "Of the signal processing's look-up table.", erratum: CODA names it a checksum. }
      - { name: fpgaVersion, type: u16, icd: FPGA_VERSION_NUMBER, ref: "Raw 157, processed 233" }
      - { name: delimiter3, type: u16, const: 0x5555, icd: DELIMITER_3, ref: "Raw 158, processed 234" }
      - { name: cdmWindingTemperature, type: u16, unit: BU, icd: THERM_MA1_CDM_WINDING, ref: "Raw 159, processed 235" }
      - { name: ctmWindingTemperature, type: u16, unit: BU, icd: THERM_MA2_CTM_WINDING, ref: "Raw 160, processed 236" }
      - { name: ctmEncoderTemperature, type: u16, unit: BU, icd: THERM_MA3_CTM_ENCODER, ref: "Raw 161, processed 237" }
      - { name: maRadiatorTemperature, type: u16, unit: BU, icd: THERM_MA4_MA_RADIATOR, ref: "Raw 162, processed 238" }
      - { name: maThermostatTemperature, type: u16, unit: BU, icd: THERM_MA5_MA_TSTATS, ref: "Raw 163, processed 239" }
      - { name: cdmEncoderTemperature, type: u16, unit: BU, icd: THERM_MA6_CDM_ENCODER, ref: "Raw 164, processed 240" }
      - { name: foreTelescopeTemperature, type: u16, unit: BU, icd: THERM_TA1_FORE_TSCOPE, ref: "Raw 165, processed 241", doc: Baseplate. }
      - { name: nadirTelescopeTemperature, type: u16, unit: BU, icd: THERM_TA2_NADIR_TSCOPE, ref: "Raw 166, processed 242", doc: Baseplate. }
      - { name: aftTelescopeTemperature, type: u16, unit: BU, icd: THERM_TA3_AFT_TSCOPE, ref: "Raw 167, processed 243", doc: Baseplate. }
      - { name: fixedOpticsTemperature, type: u16, unit: BU, icd: THERM_TA4_FOA_BASEPLATE, ref: "Raw 168, processed 244", doc: Baseplate. }
      - { name: aftBaffleTemperature, type: u16, unit: BU, icd: THERM_TA5_AFT_BAFFLE, ref: "Raw 169, processed 245" }
      - { name: drumTemperature1, type: u16, unit: BU, icd: THERM_TA6_CALDRUM_1, ref: "Raw 170, processed 246", doc: Calibration drum. }
      - { name: drumTemperature2, type: u16, unit: BU, icd: THERM_TA7_CALDRUM_2, ref: "Raw 171, processed 247", doc: Calibration drum. }
      - { name: visCalTemperature1, type: u16, unit: BU, icd: THERM_TA8_VISCAL_1, ref: "Raw 172, processed 248" }
      - { name: visCalTemperature2, type: u16, unit: BU, icd: THERM_TA9_VISCAL_2, ref: "Raw 173, processed 249" }
      - { name: radiatorTemperature1, type: u16, unit: BU, icd: THERM_TA10_RADIATOR_1, ref: "Raw 174, processed 250", doc: Main radiator. }
      - { name: radiatorTemperature2, type: u16, unit: BU, icd: THERM_TA11_RADIATOR_2, ref: "Raw 175, processed 251", doc: Main radiator. }
      - { name: minusXPanelTemperature, type: u16, unit: BU, icd: THERM_TA12_MX_PANEL, ref: "Raw 176, processed 252", doc: Inside. }
      - { name: plusYPanelTemperature, type: u16, unit: BU, icd: THERM_TA13_PY_PANEL, ref: "Raw 177, processed 253", doc: Inside. }
      - { name: minusYPanelTemperature, type: u16, unit: BU, icd: THERM_TA14_MY_PANEL, ref: "Raw 178, processed 254", doc: Inside. }
      - { name: plusZPanelTemperature, type: u16, unit: BU, icd: THERM_TA15_PZ_PANEL, ref: "Raw 179, processed 255", doc: Inside. }
      - { name: decontaminationPlateTemperature, type: u16, unit: BU, icd: THERM_TA16_DECON_PLATE, ref: "Raw 180, processed 256", doc: At the chopper. }
      - { name: icuAnalogueTemperature, type: u16, unit: BU, icd: THERM_ICU_AAM, ref: "Raw 181, processed 257", doc: Analogue acquisition module. }
      - { name: icuProcessorTemperature, type: u16, unit: BU, icd: THERM_ICU_ICP, ref: "Raw 182, processed 258" }
      - { name: icuChassisTemperature, type: u16, unit: BU, icd: THERM_ICU_CHASSIS, ref: "Raw 183, processed 259" }
      - { name: icuPowerTemperatures, type: u16, count: 3, unit: BU, icd: THERM_ICU_PDM_n, ref: "Raw 184-186, processed 260-262", doc: "Power and drive module, at three places." }
      - { name: icuSpareTemperatures, type: u16, count: 4, unit: BU, icd: THERM_ICU_SPARE_n, ref: "Raw 187-190, processed 263-266" }
      - { name: icuPlus12Voltage, type: u16, unit: BU, icd: VMON_ICU_P_12, ref: "Raw 191, processed 267", doc: The +12 V supply. }
      - { name: icuPlus5Voltage, type: u16, unit: BU, icd: VMON_ICU_P_5, ref: "Raw 192, processed 268", doc: The +5 V supply., erratum: CODA has a -5 V supply here. }
      - { name: minus12Voltage, type: u16, unit: BU, icd: VMON_M_12, ref: "Raw 193, processed 269", doc: The -12 V supply. }
      - { name: plus3v3Voltage, type: u16, unit: BU, icd: VMON_P_3_3, ref: "Raw 194, processed 270", doc: The +3.3 V supply. }
      - { name: icuSpareVoltage, type: u16, unit: BU, icd: VMON_ICU_SPARE, ref: "Raw 195, processed 271" }
      - { name: icuReferenceVoltages, type: u16, count: 2, unit: BU, icd: VMON_ICU_REF_n, ref: "Raw 196-197, processed 272-273", doc: "The ADC's two references." }
      - { name: ctmCurrent, type: u16, unit: BU, icd: IMON_CTM, ref: "Raw 198, processed 274", doc: Motor. }
      - { name: cdmCurrent, type: u16, unit: BU, icd: IMON_CDM, ref: "Raw 199, processed 275", doc: Motor. }
      - { name: heaterCurrent, type: u16, unit: BU, icd: IMON_HTR, ref: "Raw 200, processed 276" }
      - { name: cdmEncoderVoltage, type: u16, unit: BU, icd: VMON_ENC_CDM, ref: "Raw 201, processed 277" }
      - { name: ctmEncoderVoltage, type: u16, unit: BU, icd: VMON_ENC_CTM, ref: "Raw 202, processed 278" }
      - { name: icuPlus24Voltage, type: u16, unit: BU, icd: VMON_ICU_P_24, ref: "Raw 203, processed 279", doc: "The motors' 24 V rail." }
      - { name: icuPlus20Voltage, type: u16, unit: BU, icd: VMON_ICU_P_20, ref: "Raw 204, processed 280", doc: "The heaters' 20 V rail." }
      - { name: spareAdc, type: u16, count: 10, unit: BU, icd: BP_SPARE_ADCn, ref: "Raw 205-214, processed 281-290" }
      - { name: spareIcu, type: u16, count: 8, unit: BU, icd: SPARE_ICU_n, ref: "Raw 215-222, processed 291-298" }
      - { name: prtAverage, type: u16, unit: BU, icd: PRT_AVERAGE_VALUE, ref: "Raw 223, processed 299", doc: "What the telescopes' thermal control acts on." }
      - { name: prtStatus, type: PrtStatus, icd: PRT_STATUS, ref: "Raw 224, processed 300" }
      - { name: heaterSetpoints, type: u8, count: 4, unit: BU, icd: BBn_PWM, ref: "Raw 225-228, processed 301-304", doc: The voltage settings of black bodies 1 to 4. }
      - { name: software, type: u16, count: 12, unit: BU, icd: SW_HK_n, ref: "Raw 229-240, processed 305-316", doc: Defined by the flight software. }

packets:
  BbrPacket:
    doc: The headers of both BBR packets.
    ref: 3.1.1.1.4.4.2 and 3.1.1.1.4.4.5
    extends: PusPacket
    abstract: true
    when: { service: 230, subtype: [1, 65] }
    fields:
      - { name: timeQuality, type: TimeQuality, byte: 17, icd: Time_Quality, ref: 3.1.1.1.4.4.2 and 3.1.1.1.4.4.5 }
      - { name: stateVectorQuality, type: StateVectorQuality, byte: 18, icd: stateVectorQuality, ref: "Raw 1, processed 1", erratum: "The ICD gives these 32 bits no parts. They come from the spacecraft, so the CPR's layout is used." }
      - { name: formatVersion, type: FormatVersion, byte: 22, icd: ISPFormatVersion, ref: "Raw 2, processed 2", doc: Every version is decoded with the layout of 3.13. }

  ProcessedData:
    doc: Eight acquisitions, as the instrument sends them in its nominal mode.
    icd: BBRProcessedISP
    ref: 3.1.1.1.4.4.6
    erratum: &header >-
      The ICD gives both packets subtype 1, but CODA gives the raw one 65, so either is accepted and the APID decides.
      The header's fine time counts 1/16777216 s as in CODA, not the ICD's 1/16777215 s; they differ by under 60 ns.
      The ICD states the shared sequence counter for its simulator only. The table references of the header are to the CPR's ICD.
    extends: BbrPacket
    apids:
      0x48C: { name: BBR processed, ref: "3.1.1.1.4.4.4: PID 0x48, PCAT 12" }
    size: 3530
    fields:
      - { name: delimiter0, type: u16, byte: 24, const: 0xAAAA, icd: DELIMITER_0, ref: Processed 3 }
      - { name: starts, type: AcquisitionStart, count: 8, ref: Processed 4-35 }
      - { name: delimiter1, type: u16, const: 0xAA55, icd: DELIMITER_1, ref: Processed 36 }
      - { name: acquisitions, type: Acquisition, count: 8, ref: Processed 37-180 }
      - { name: housekeeping, type: Housekeeping, ref: Processed 181-316 }

  RawData:
    doc: One acquisition, with the subsamples of one detector. Eight of these stand for one processed packet.
    icd: BBRRawISP
    ref: 3.1.1.1.4.4.3
    erratum: *header
    extends: BbrPacket
    apids:
      0x48D: { name: BBR raw, ref: "3.1.1.1.4.4.1: PID 0x48, PCAT 13" }
    size: 4446
    fields:
      - { name: delimiter0, type: u12, byte: 24, const: 0xAAA, icd: DELIMITER_0, ref: Raw 3 }
      - { name: acquisitionNumber, type: u4, limits: { min: 1, max: 8 }, icd: N, ref: Raw 3, doc: The last digit of the delimiter. }
      - { name: start, type: AcquisitionStart, ref: Raw 4-7 }
      - { name: delimiter1, type: u16, const: 0xAA55, icd: DELIMITER_1, ref: Raw 8 }
      - { name: subsamples, type: u12, count: [78, 32], unit: BU, icd: RAW_n, ref: Raw 9-86, doc: "Detector voltages, 32 for each subsample, the earliest subsample first.", erratum: "The table has 78 subsamples, but describes the integrals as over 76. It does not say which two are left out." }
      - { name: acquisition, type: Acquisition, ref: Raw 87-104 }
      - { name: housekeeping, type: Housekeeping, ref: Raw 105-240 }
