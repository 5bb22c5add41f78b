epdwave_panel: 1
name: GDEW0154M09
description: 1.54 inch, black and white; M5Stack CoreInk
controller: jd79653
width: 200
height: 200

# The values of GxEPD2's driver.
frame_rate: 50Hz
voltages: {gate: 16V, high: 12V, low: -12V, vcom: -1V}
registers:
  0x00: "ff 0e"     # black and white, LUTs from registers
  0x4d: "55"        # in no datasheet
  0xaa: "0f"        # in no datasheet
  0xe9: "02"        # in no datasheet
  0xb6: "11"        # in no datasheet
  0xf3: "0a"        # in no datasheet
  0x06: "c7 0c 0c"  # booster soft start
  0x50: "97"        # border and data polarity
  0x60: "00"        # gate and source non-overlap
  0x61: "c8 00 c8"  # resolution
  0xe3: "00"        # power saving
