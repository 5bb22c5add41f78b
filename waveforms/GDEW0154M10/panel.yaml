epdwave_panel: 1
name: GDEW0154M10
description: 1.54 inch, black and white, wide temperature
controller: uc8151d
width: 152
height: 152
temperature: [-20C, 60C]

# The values of GxEPD2, which took its voltages from one panel's factory OTP.
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V, red: 3V, vcom: -1V}
registers:
  0x00: "3f"        # black and white, LUTs from registers
  0x06: "17 17 17"  # booster soft start
  0x50: "97"        # border and data polarity
  0x61: "98 00 98"  # resolution
