/* Two invented waveforms for a five-table UltraChip controller, named as drivers name them. */
#ifndef T1
#define T1 12
#endif

const unsigned char EPD_lut_vcomDC[44] = {0x00, T1, T1, 0, 0, 1};
const unsigned char EPD_lut_ww[] = {0x60, T1, T1, 0, 0, 1};
const unsigned char EPD_lut_bw[] = {0x20, T1, T1, 0, 0, 1};
const unsigned char EPD_lut_bb[] = {0x90, T1, T1, 0, 0, 1};
const unsigned char EPD_lut_wb[] = {0x10, T1, T1, 0, 0, 1};

#ifdef SMALL
#define T2 4
#else
#define T2 6
#endif

const unsigned char lut_20_LUTC_partial[] = {0x00, T2, 0, 0, 0, 1};
const unsigned char lut_21_LUTWW_partial[] = {0x00, T2, 0, 0, 0, 1};
const unsigned char lut_22_LUTKW_partial[] = {0x80, T2, 0, 0, 0, 1};
const unsigned char lut_23_LUTWK_partial[] = {0x40, T2, 0, 0, 0, 1};
const unsigned char lut_24_LUTKK_partial[] = {0x00, T2, 0, 0, 0, 1};
