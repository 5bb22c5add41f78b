epdwave_panel: 1
name: GDEW042T2
description: 4.2 inch, black and white; Waveshare 4.2inch (V1)
controller: uc8176
width: 400
height: 300

# The values of Waveshare's driver.
frame_rate: 50Hz
voltages: {gate: 16V, high: 11V, low: -11V, vcom: -1V}
registers:
  0x00: "bf"           # black and white, LUTs from registers
  0x06: "17 17 17"     # booster soft start
  0x50: "97"           # border and data polarity
  0x61: "01 90 01 2c"  # resolution
