epdwave_panel: 1
name: SE0420NQ04
description: 4.2 inch, black and white; OPM042A2
controller: uc8276
width: 400
height: 300

# The values of GxEPD2's driver.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 3V, vcom: -0.1V}
registers:
  0x00: "3f ca"        # black and white, LUTs from registers
  0x06: "e7 e7 3d"     # booster soft start
  0x50: "b7"           # border and data polarity
  0x60: "22"           # gate and source non-overlap
  0x61: "01 90 01 2c"  # resolution
  0xe3: "88"           # power saving
