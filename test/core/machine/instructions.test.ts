// Each instruction once or more, with its words, result and time worked by hand from chapter III.
import assert from 'node:assert/strict';
import { INSTRUCTIONS } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';

/**
 * A case is `source | words | before | after | microseconds`, run at #0100. State is written as
 * `R2=0005`, `200=1234` for memory, `V=1` for overflow and `PR=0300`. R1 is #01FE and R7 is #0200, so
 * `,2` and `,R7` both reach #0200. Whatever `after` does not name must not change.
 */
const FAMILIES = {
  'load and store': `
    LDM,2 #200       | E520 0200 | 200=1234          | R2=1234  | 2.4
    LDM,2 20,3       | E523 0014 | R3=FFF6 A=4321    | R2=4321  | 2.4
    LDM*,2 #200      | E528 0200 | 200=0300 300=0BAD | R2=0BAD  | 3.2
    LDM*,2 1,7       | E52F 0001 | 201=0300 300=0BAD | R2=0BAD  | 3.2
    LDI,2 -1         | ED20 FFFF |                   | R2=FFFF  | 1.6
    LDS,2,2          | F522      | 200=1234          | R2=1234  | 1.6
    LDX,2,7          | FD27      | 200=1234          | R2=1234  | 1.6
    LDX,2,0          | FD20      | R0=0200 200=1234  | R2=1234  | 1.6
    LDI,0 5          | ED00 0005 | R0=00FF           |          | 1.6
    STM,2 #200       | E620 0200 | R2=1234           | 200=1234 | 2.4
    STM,2 #FFFF,3    | E623 FFFF | R2=1234 R3=0003   | 2=1234   | 2.4
    STI,2            | EE20 0000 | R2=1234           | 101=1234 | 1.6
    STS,2,2          | F622      | R2=1234           | 200=1234 | 1.6
    STX,0,7          | FE07      | R0=00FF           | 200=00FF | 1.6
    TRR,2,3          | 6D23      | R3=1234           | R2=1234  | 0.8
    TRRB,0,3 #300    | 7D03 0300 | R3=0001           | PR=0300  | 1.6
    TRRB,2,3 #300    | 7D23 0300 | R2=0001           | R2=0000  | 1.6`,
  'bytes and files': `
    LBX,2,4     | AE24      | R2=FFFF R4=0200 R5=0002 201=ABCD | R2=00AB  | 2.0
    LBX,2,4     | AE24      | R4=0200 R5=FFFF 1FF=ABCD         | R2=00CD  | 2.0
    SBX,2,4     | AF24      | R2=1234 R4=0200 200=ABCD         | 200=34CD | 2.6
    SBX,2,4     | AF24      | R2=1234 R4=0200 R5=0001 200=ABCD | 200=AB34 | 2.6
    LFM,13 #200 | A4D0 0200 | 200=0001 201=0002 202=0003 203=0004 | R13=0001 R14=0002 R15=0003 | 4.6
    LFM,15 #200 | A4F0 0200 | 200=0001                   | R15=0001          | 3.4
    LFS,6,2     | B462      | 200=0001 201=0002 202=0003 | R6=0001 R7=0002   | 3.0
    LFX,7,7     | BC77      | 200=0001                   | R7=0001           | 2.6
    SFM,14 #200 | A5E0 0200 | R14=0001 R15=0002          | 200=0001 201=0002 | 4.2
    SFS,15,2    | B5F2      | R15=0002                   | 200=0002          | 3.0
    SFX,0,7     | BD07      | R0=0009 R8=0008            | 200=0009 201=01FE 207=0200 | 8.2`,
  'add and subtract': `
    ADM,2 #200       | E020 0200      | R2=7FFF 200=0001 | R2=8000 V=1      | 2.4
    ADI,2 -3         | E820 FFFD      | R2=0005          | R2=0002          | 1.6
    ADI,2 1          | E820 0001      | V=1              | R2=0001          | 1.6
    ADS,2,2          | F022           | R2=8000 200=FFFF | R2=7FFF V=1      | 1.6
    ADX,2,7          | F827           | R2=FFFF 200=0001 | R2=0000          | 1.6
    ADMM,2 #200      | C020 0200      | R2=4000 200=4000 | 200=8000 V=1     | 3.4
    ADMB,2 #200,#300 | C420 0200 0300 | R2=0002 200=0003 | 200=0005 PR=0300 | 4.2
    ADMB,2 0,7,#300  | C427 0000 0300 | R2=0002 200=FFFE | 200=0000         | 3.4
    ADSM,2,2         | D022           | R2=0002 200=0003 | 200=0005         | 2.6
    ADSB,2,2 #300    | D422 0300      | R2=0002 200=0003 | 200=0005 PR=0300 | 3.4
    ADXM,2,7         | D827           | R2=0002 200=0003 | 200=0005         | 2.6
    ADXB,2,7 #300    | DC27 0300      | R2=0002 200=FFFE | 200=0000         | 2.6
    ADR,2,3          | 6823           | R2=0002 R3=0003  | R2=0005          | 0.8
    ADRB,2,3 #300    | 7823 0300      | R2=0002 R3=0003  | R2=0005 PR=0300  | 1.6
    DAR,2,4          | 2224           | R3=FFFF R5=0001  | R2=0001 R3=0000  | 1.8
    DAR,2,4          | 2224           | R2=7FFF R3=FFFF R5=0001 | R2=8000 R3=0000 V=1 | 1.8
    SUM,2 #200       | E120 0200      | R2=8000 200=0001 | R2=7FFF V=1      | 2.4
    SUI,2 #8000      | E920 8000      |                  | R2=8000 V=1      | 1.6
    SUS,2,2          | F122           | R2=0002 200=0003 | R2=FFFF          | 1.6
    SUX,2,7          | F927           | R2=FFFF 200=8000 | R2=7FFF          | 1.6
    SUR,2,3          | 6923           | R2=0005 R3=0003  | R2=0002          | 0.8
    SURB,2,3 #300    | 7923 0300      | R2=0003 R3=0003  | R2=0000          | 1.6
    TTR,2,3          | 6F23           | R3=8000          | R2=8000 V=1      | 0.8
    TTRB,2,3 #300    | 7F23 0300      | R3=0001          | R2=FFFF PR=0300  | 1.6
    TRO,2            | 0E20           | R2=1234 V=1      | R2=8000 V=0      | 0.8
    TRO,2            | 0E20           | R2=1234          | R2=0000          | 0.8`,
  // The three largest products are those of page 3-10; the first divide is Appendix D's.
  'multiply and divide': `
    MPM,2 #200 | A020 0200 | R3=7FFF 200=7FFF         | R2=3FFF R3=0001 | 7.2
    MPS,2,2    | B022      | R3=7FFF 200=8000         | R2=C000 R3=8000 | 6.4
    MPX,2,7    | B827      | R3=8000 200=8000         | R2=4000 R3=0000 | 6.4
    MPR,3,4    | 2034      | R3=1234 R4=0100          | R3=3400         | 6.0
    DVM,2 #200 | A120 0200 | R2=0004 R3=E800 200=3C00 | R2=3800 R3=0014 | 12.2
    DVS,2,2    | B122      | R2=FFFF R3=FFF9 200=0002 | R2=FFFF R3=FFFD | 11.4
    DVX,2,7    | B927      | R3=0007 200=FFFE         | R2=0001 R3=FFFD | 11.4
    DVR,2,4    | 2124      | R3=7FFF R4=0001          |                 | 11.0
    DVR,2,4    | 2124      | R3=8000 R4=0001          | V=1             | 11.0
    DVR,2,4    | 2124      | R2=FFFF R3=8000 R4=0001  | V=1             | 11.0
    DVR,2,4    | 2124      |                          | V=1             | 11.0`,
  compare: `
    CRMB,2 #200,#300,#400 | C720 0200 0300 0400 | R2=0005 200=0005 | PR=0300 | 4.0
    CRMB,2 #200,#300,#400 | C720 0200 0300 0400 | R2=8000 200=7FFF | PR=0400 | 4.2
    CRMB,2 #200,#300,#400 | C720 0200 0300 0400 | R2=7FFF 200=8000 |         | 4.0
    CRSB,2,2 #300,#400    | D722 0300 0400      | R2=FFFF          | PR=0400 | 3.4
    CRXB,2,7 #300,#400    | DF27 0300 0400      |                  | PR=0300 | 3.2
    CBMB,0 #200,#300,#400 | 8700 0200 0300 0400 | 200=8001         | PR=0400 | 4.2
    CBSB,14,2 #300,#400   | 97E2 0300 0400      | 200=0002         | PR=0300 | 3.4
    CBXB,14,7 #300,#400   | 9FE7 0300 0400      | 200=0001         |         | 3.4`,
  logical: `
    ETM,2 #200       | E220 0200      | R2=00FF 200=0F0F | R2=00F0          | 2.4
    ETI,2 #0F0F      | EA20 0F0F      | R2=00FF          | R2=00F0          | 1.6
    ETS,2,2          | F222           | R2=00FF 200=0F0F | R2=00F0          | 1.6
    ETX,2,7          | FA27           | R2=00FF 200=0F0F | R2=00F0          | 1.6
    ETMM,2 #200      | C120 0200      | R2=00FF 200=0F0F | 200=0F00         | 3.4
    ETMB,2 #200,#300 | C520 0200 0300 | R2=00FF 200=0F0F | 200=0F00 PR=0300 | 4.6
    ETSM,2,2         | D122           | R2=00FF 200=0F0F | 200=0F00         | 2.6
    ETSB,2,2 #300    | D522 0300      | R2=00FF 200=000F | 200=0000         | 3.0
    ETXM,2,7         | D927           | R2=00FF 200=0F0F | 200=0F00         | 2.6
    ETXB,2,7 #300    | DD27 0300      | R2=00FF 200=0F0F | 200=0F00 PR=0300 | 3.8
    ETR,2,3          | 6A23           | R2=00FF R3=0F0F  | R2=00F0          | 0.8
    ETRB,2,3 #300    | 7A23 0300      | R2=00FF R3=0FFF  | R2=0000          | 1.6
    ORM,2 #200       | E320 0200      | R2=00FF 200=0F0F | R2=0FFF          | 2.4
    ORI,2 #0F0F      | EB20 0F0F      | R2=00FF          | R2=0FFF          | 1.6
    ORS,2,2          | F322           | R2=00FF 200=0F0F | R2=0FFF          | 1.6
    ORX,2,7          | FB27           | R2=00FF 200=0F0F | R2=0FFF          | 1.6
    ORMM,2 #200      | C220 0200      | R2=00FF 200=0F0F | 200=0FFF         | 3.4
    ORSM,2,2         | D222           | R2=00FF 200=0F0F | 200=0FFF         | 2.6
    ORXM,2,7         | DA27           | R2=00FF 200=0F0F | 200=0FFF         | 2.6
    ORR,2,3          | 6B23           | R2=00FF R3=0F0F  | R2=0FFF          | 0.8
    ORRB,2,3 #300    | 7B23 0300      | R3=0001          | R2=0001 PR=0300  | 1.6
    XOM,2 #200       | E420 0200      | R2=00FF 200=0F0F | R2=0FF0          | 2.4
    XOI,2 #0F0F      | EC20 0F0F      | R2=00FF          | R2=0FF0          | 1.6
    XOS,2,2          | F422           | R2=00FF 200=0F0F | R2=0FF0          | 1.6
    XOX,2,7          | FC27           | R2=00FF 200=0F0F | R2=0FF0          | 1.6
    XOR,2,3          | 6C23           | R2=00FF R3=0F0F  | R2=0FF0          | 0.8
    XORB,2,2 #300    | 7C22 0300      | R2=00FF          | R2=0000          | 1.6
    TOR,2,3          | 0D23           | R3=0F0F          | R2=F0F0          | 0.8
    TRMB,2 #200,#300 | C620 0200 0300 | R2=00FF 200=0F0F | PR=0300          | 3.6
    TRSB,2,2 #300    | D622 0300      | R2=00F0 200=0F0F |                  | 2.6
    TRXB,2,7 #300    | DE27 0300      | R2=8000 200=8000 | PR=0300          | 2.8
    TERB,2,3 #300    | 7E23 0300      | R2=0003 R3=0006  | PR=0300          | 1.6`,
  // Appendix G: 1 is 4060, 2 40A0, 3 40B0, 5 40E8, 6 40F0, 9 4124, 1/2 4020, -1 BFA0, -3 BF50.
  'floating point': `
    FAR,2,4     | 3024      | R2=40A0 R4=40B0  | R2=40E8                  | 12.6
    FAR,2,4     | 3024      | R4=4183          | R2=40B0                  | 12.6
    FSR,2,4     | 3124      | R2=40A0 R4=40B0  | R2=BFA0                  | 12.6
    FSR,2,2     | 3122      | R2=40B0 R3=1234  | R2=0000 R3=0000          | 12.6
    FMR,2,4     | 3224      | R2=BF50 R4=BF50  | R2=4124                  | 14.4
    FDR,2,4     | 3324      | R2=4060 R4=40B0  | R2=3FEA R3=AAAB          | 15.4
    FARD,4,8    | 3448      | R4=4060 R8=4060 R10=0002 | R4=40A0 R6=0001  | 17.4
    FSRD,4,8    | 3548      | R4=4060 R8=4060 R10=0001 | R4=C8E0          | 17.4
    FMRD,4,8    | 3648      | R4=40A0 R8=40B0  | R4=40F0                  | 20.8
    FDRD,4,8    | 3748      | R4=BFA0 R8=40B0  | R4=C015 R5=5555 R6=5555  | 21.8
    FAM,2 #200  | 3820 0200 | R2=4060 200=4060 201=0002 | R2=40A0 R3=0001 | 14.8
    FAM,2 #200  | 3820 0200 | R2=4060 200=4060 201=0001 | R2=40A0 R3=0001 | 14.8
    FSM,2 #200  | 3920 0200 | R2=40A0 200=40E8 | R2=BF50                  | 14.8
    FMM,2 #200  | 3A20 0200 | R2=40F0 200=4020 | R2=40B0                  | 16.6
    FDM*,2 #200 | 3B28 0200 | R2=40F0 200=0300 300=40A0 | R2=40B0         | 18.4
    FAMD,4 #200 | 3C40 0200 | 200=40B0 201=1234 202=5678 | R4=40B0 R5=1234 R6=5678 | 19.6
    FSMD,4 #200 | 3D40 0200 | 200=4060 202=0001 | R4=BF9F R5=FFFF R6=FFFF | 19.6
    FMMD,4 #200 | 3E40 0200 | R4=40B0 200=40B0 | R4=4124                  | 23.0
    FDMD,4 #200 | 3F40 0200 | R4=4060 200=40A0 | R4=4020                  | 24.0`,
  shift: `
    LAS,2,2  | 2F22 | R2=F001         | R2=C004             | 2.6
    LAS,2,1  | 2F21 | R2=4001         | R2=0002 V=1         | 2.4
    LAS,2,1  | 2F21 | R2=8001         | R2=8002 V=1         | 2.4
    RAS,2,15 | 2B2F | R2=8000         | R2=FFFF             | 4.8
    LAD,2,4  | 2E24 | R2=0123 R3=4567 | R2=1234 R3=5670     | 3.4
    LAD,2,4  | 2E24 | R2=0923 R3=4567 | R2=1234 R3=5670 V=1 | 3.4
    RAD,2,4  | 2A24 | R2=8123 R3=4567 | R2=F812 R3=3456     | 3.0
    LLS,2,4  | 2D24 | R2=1834         | R2=8340             | 3.0
    RLS,2,0  | 2920 | R2=8234         |                     | 2.0
    RLS,2,4  | 2924 | R2=8234         | R2=0823             | 2.6
    LLD,2,4  | 2C24 | R2=1923 R3=4567 | R2=9234 R3=5670     | 3.4
    RLD,2,4  | 2824 | R2=8123 R3=4567 | R2=0812 R3=3456     | 3.0
    LRS,2,3  | 0F23 | R3=8001         | R2=0003             | 0.8`,
  bit: `
    LBR,2,1          | 6521           | R2=FFFF  | R2=4000             | 0.8
    LBRB,2,15 #300   | 752F 0300      |          | R2=0001 PR=0300     | 1.6
    ABMM,1 #200      | 8010 0200      | 200=4000 | 200=8000 V=1        | 3.4
    ABMB,15 #200,#300| 84F0 0200 0300 | 200=FFFF | 200=0000            | 4.2
    ABSM,14,2        | 90E2           | 200=0003 | 200=0005            | 2.6
    ABSB,15,2 #300   | 94F2 0300      |          | 200=0001 PR=0300    | 3.4
    ABXM,0,7         | 9807           | 200=0001 | 200=8001            | 2.6
    ABXB,0,7 #300    | 9C07 0300      | 200=8000 | 200=0000 V=1        | 3.4
    ABR,2,15         | 602F           | R2=7FFF  | R2=8000 V=1         | 0.8
    ABRB,2,15 #300   | 702F 0300      | R2=FFFE  | R2=FFFF PR=0300     | 1.6
    SBR,2,0          | 6120           |          | R2=8000 V=1         | 0.8
    SBRB,2,15 #300   | 712F 0300      | R2=0001  | R2=0000             | 1.6
    ZBMM,0 #200      | 8100 0200      | 200=FFFF | 200=7FFF            | 3.4
    ZBMB,0 #200,#300 | 8500 0200 0300 | 200=8001 | 200=0001 PR=0300    | 4.6
    ZBSM,8,2         | 9182           | 200=FFFF | 200=FF7F            | 2.6
    ZBSB,8,2 #300    | 9582 0300      | 200=0080 | 200=0000            | 3.0
    ZBXM,8,7         | 9987           | 200=FFFF | 200=FF7F            | 2.6
    ZBXB,8,7 #300    | 9D87 0300      | 200=0001 | PR=0300             | 3.8
    ZBR,2,8          | 6228           | R2=00C1  | R2=0041             | 0.8
    ZBRB,2,8 #300    | 7228 0300      | R2=0080  | R2=0000             | 1.6
    OBMM,4 #200      | 8240 0200      | 200=0001 | 200=0801            | 3.4
    OBSM,4,2         | 9242           | 200=0800 |                     | 2.6
    OBXM,4,7         | 9A47           |          | 200=0800            | 2.6
    OBR,2,0          | 6320           | R2=0001  | R2=8001             | 0.8
    OBRB,2,0 #300    | 7320 0300      |          | R2=8000 PR=0300     | 1.6
    XBR,2,0          | 6420           | R2=8001  | R2=0001             | 0.8
    XBRB,2,0 #300    | 7420 0300      | R2=8000  | R2=0000             | 1.6
    TBMB,0 #200,#300 | 8600 0200 0300 | 200=8000 | PR=0300             | 3.6
    TBSB,0,2 #300    | 9602 0300      | 200=7FFF |                     | 2.6
    TBXB,0,7 #300    | 9E07 0300      | 200=8000 | PR=0300             | 2.6
    TBRB,2,8 #300    | 7628 0300      | R2=0080  | PR=0300             | 1.6
    GMR,2,3          | 6723           | R2=0001  | R2=F000             | 0.8
    GMRB,2,0 #300    | 7720 0300      |          | R2=8000 V=1 PR=0300 | 1.6`,
  'byte moves': `
    MUR,2,3 | 0B23 | R2=FFFF R3=1234 | R2=1200 | 0.8
    MLR,2,3 | 0C23 | R2=FFFF R3=1234 | R2=0034 | 0.8
    MBR,2,3 | 0823 | R2=FFFF R3=9234 | R2=0092 | 0.8
    MBL,2,3 | 0923 | R2=FFFF R3=1234 | R2=3400 | 0.8
    IBR,3,3 | 0A33 | R3=1234         | R3=3412 | 0.8`,
  'branch and control': `
    BLM,8 #300  | E780 0300 |          | R8=0102 PR=0300 | 1.6
    BLM,7 #10,7 | E777 0010 |          | R7=0102 PR=0112 | 1.6
    BLI,8       | EF80      |          | R8=0102         | 0.8
    BRU* 0,7    | E70F 0000 | 200=0300 | PR=0300         | 2.4
    HOP $+15    | F70F      |          | PR=010F         | 0.8
    HOP $       | F700      |          | PR=0100         | 0.8
    BRX,7       | FF07      |          | PR=0200         | 0.8
    HLT         | 0000      |          |                 | 0.8
    NOP         | 6600      |          |                 | 0.8
    SPR,31      | 021F      |          |                 | 0.8
    RMI         | 0100      |          |                 | 0.8`,
  // What these do to the latches is in interrupts.test.ts.
  interrupt: `
    SIE,31  | 265F |        |         | 1.2
    RIE,6   | 2746 |        |         | 1.2
    SIR,7   | 2687 |        |         | 1.2
    RIR,16  | 2790 |        |         | 1.2
    SIA,7   | 2607 |        |         | 1.2
    RIA,7   | 2707 |        |         | 1.2
    REX,255 | 23FF |        | PR=0100 | 0.8
    CAR     | 2400 | 0=0300 | PR=0300 | 1.8
    CIR     | 2500 | 0=0300 | PR=0300 | 1.8`,
  'input and output': `
    ISA,2,10 | 482A |         | R2=8080 | 2.0
    ISB,2,10 | 492A | R2=FFFF | R2=0000 | 2.0
    ISC,2,10 | 4A2A | R2=FFFF | R2=0000 | 2.0
    ISD,2,10 | 4B2A | R2=FFFF | R2=0000 | 2.0
    IDA,2,15 | 4C2F | R2=FFFF | R2=0000 | 2.0
    IDB,2,15 | 4D2F | R2=FFFF | R2=0000 | 2.0
    IDC,2,15 | 4E2F | R2=FFFF | R2=0000 | 2.0
    IDD,2,15 | 4F2F | R2=FFFF | R2=0000 | 2.0
    OCA,2,15 | 402F |         |         | 1.2
    OCB,2,15 | 412F |         |         | 1.2
    OCC,2,15 | 422F |         |         | 1.2
    OCD,2,15 | 432F |         |         | 1.2
    ODA,2,15 | 442F |         |         | 1.2
    ODB,2,15 | 452F |         |         | 1.2
    ODC,2,15 | 462F |         |         | 1.2
    ODD,2,15 | 472F |         |         | 1.2`,
};

const casesOf = (table) =>
  table
    .trim()
    .split('\n')
    .map((row) => row.split('|').map((cell) => cell.trim()));

function setState(machine, text) {
  for (const [, place, hex] of text.matchAll(/(\w+)=(\w+)/g)) {
    const word = parseInt(hex, 16);
    if (place === 'V') machine.apply({ kind: 'overflow', on: word === 1 });
    else if (place === 'PR') machine.apply({ kind: 'pr', address: word });
    else if (place.startsWith('R')) machine.set({ [place]: word });
    else machine.apply({ kind: 'memory', address: parseInt(place, 16), words: [word] });
  }
  return machine;
}

const stateOf = ({ processor, memory }) => ({
  pr: digits([processor.pr]),
  registers: digits(processor.registers.words),
  overflow: processor.registers.overflow,
  memory: digits(memory.words.subarray(0, 0x400)),
});

describe('instructions', () => {
  for (const [family, table] of Object.entries(FAMILIES)) {
    describe(family, () => {
      for (const [source, words, before, after, time] of casesOf(table)) {
        it(`${source} with ${before || 'zeros'}`, () => {
          const prepare = () => setState(new TestMachine(` ${source}`), `R1=01FE R7=0200 ${before}`);
          const machine = prepare();
          assert.equal(digits(machine.program.words.subarray(0x100)), words);
          machine.run({ instructions: 1 });
          const next = (0x100 + words.split(' ').length).toString(16);
          assert.deepEqual(stateOf(machine), stateOf(setState(prepare(), `PR=${next} ${after}`)));
          assert.equal(machine.time, Math.round(time * 1000));
        });
      }
    });
  }

  it('are all 183 covered above', () => {
    const covered = Object.values(FAMILIES).flatMap((table) =>
      casesOf(table).map(([source]) => /\w+/.exec(source)[0]),
    );
    assert.deepEqual(new Set(covered), new Set(INSTRUCTIONS.map((each) => each.mnemonic)));
    assert.equal(INSTRUCTIONS.length, 183);
  });

  describe('codes without a mnemonic', () => {
    const machineAt = (word) => new TestMachine(`GO DFC ${word},0\n END GO`);

    it('do nothing for the times on page 2-10', () => {
      const cases = {
        '#6E12': [1, 800],
        '#8312': [2, 2400],
        '#9312': [1, 1600],
        '#9B12': [1, 1600],
        '#C312': [2, 2400],
        '#D312': [1, 1600],
        '#DB12': [1, 1600],
        '#6612': [1, 800],
      };
      for (const [word, expected] of Object.entries(cases)) {
        const machine = machineAt(word);
        machine.run({ instructions: 1 });
        assert.deepEqual([machine.processor.pr - 0x100, machine.time], expected, word);
      }
    });

    it('trap to level 4 in the macro groups', () => {
      for (const word of [0x1000, 0x1fff, 0x5000, 0x5fff]) {
        const machine = machineAt(word);
        machine.run({ instructions: 1 });
        assert.equal(machine.interrupts.due, 4);
      }
    });

    it('otherwise stop the run and change nothing', () => {
      for (const word of [0x0300, 0x8800, 0xa200, 0xf710, 0xff10, 0x26c0]) {
        const machine = machineAt(word);
        const before = machine.snapshot();
        assert.deepEqual(machine.run(), { reason: 'undefined-instruction', word, address: 0x100 });
        assert.deepEqual(machine.snapshot(), before);
      }
    });
  });

  it('wrap from the last word of memory to the first', () => {
    const machine = new TestMachine(' ORG 0\n DFC 1234\n ORG #FFFF\nGO DFC #ED20\n END GO');
    machine.run({ instructions: 1 });
    assert.deepEqual([machine.register(2), machine.processor.pr], [1234, 1]);
  });
});
