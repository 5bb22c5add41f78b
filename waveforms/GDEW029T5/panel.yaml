epdwave_panel: 1
name: GDEW029T5
description: 2.9 inch, black and white
controller: uc8151c
width: 128
height: 296

# The values of GxEPD2's driver.
frame_rate: 100Hz
voltages: {gate: 16V, high: 11V, low: -11V, red: 3V, vcom: -0.5V}
registers:
  0x00: "bf 0d"     # black and white, LUTs from registers
  0x06: "17 17 17"  # booster soft start
  0x50: "97"        # border and data polarity
  0x61: "80 01 28"  # resolution
